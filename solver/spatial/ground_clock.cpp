#include "spatial/ground_clock.hpp"

#include <algorithm>
#include <cmath>

namespace teplo {
namespace {

constexpr double fastest_growth = 2;
/// After a failed check, steps grow back until they use this share of what it allows, and then only slowly.
constexpr double safe_strain = 0.8;
constexpr double slowest_growth = 1.02;
/// After a sudden start, temperatures follow the logarithm of time, so steps stay under this share of it by default.
constexpr double share_of_time = 0.2;
/// A step may be this much longer than wanted, to spare one before a landing.
constexpr double stretch = 0.3;
/// Steps of this share of the first output's time are not worth shortening.
constexpr double shortest_share = 1e-3;
/// A check that steps this much shorter than the shortest do not meet is not met by any.
constexpr double last_resort = 1.0 / 256;

double shortest_step(const Timing& timing, bool hourly) {
  if (timing.step > 0) return hourly ? std::min(timing.step, hour) : timing.shortest_part(timing.step);
  return std::clamp(shortest_share * std::min(timing.series.after(0), timing.landing(0)), 0.01, hour);
}

}  // namespace

GroundClock::GroundClock(const Timing& timing, bool hourly)
    : timing_(timing), shortest_(shortest_step(timing, hourly)), wanted_(shortest_) {}

double GroundClock::propose(double now, double longest) const {
  longest = std::min(longest, limit_);
  if (automatic() && wanted_ < timing_.step) longest = std::min(longest, wanted_);
  double end = freely(now);
  if (end - now <= longest) return end;
  if (timing_.step > 0) {
    const double next = Schedule{timing_.step}.after(now);
    if (next - now <= longest) return timing_.step * std::floor((now + longest + time_slack) / timing_.step);
    end = std::min(end, next);
  }
  return now + (end - now) / std::ceil((end - now) / longest - 1e-9);
}

double GroundClock::freely(double now) const {
  double landing = timing_.landing(now);
  if (!automatic()) return std::min(landing, Schedule{timing_.ground_step}.after(now));
  // Rows closer than a step are interpolated.
  if (timing_.series.interval >= wanted_) landing = std::min(landing, timing_.series.after(now));
  const double steps = std::ceil((landing - now) / wanted_ - (wanted_ > 4 * shortest_ ? stretch : 1e-6));
  if (steps <= 1) return landing;
  const double end = now + (landing - now) / steps;
  if (timing_.step == 0) return end;
  return std::min(landing, std::max(Schedule{timing_.step}.after(now), timing_.step * std::round(end / timing_.step)));
}

bool GroundClock::accept(Step step, double error) {
  const double ideal = step.length() * std::max(0.2, 0.9 / std::sqrt(error));
  const bool accepted = error <= 2 || std::min(wanted_, step.length()) <= shortest_ * 1.01;
  // A step that a landing cut short says little about a longer one.
  const double most = std::max(fastest_growth * step.length(), std::min(wanted_, 2.9 * step.length()));
  wanted_ =
      std::max(shortest_, std::min({accepted ? most : wanted_ / 2, ideal,
                                    share_of_time * std::sqrt(timing_.tolerance / default_tolerance) * step.end}));
  return accepted;
}

bool GroundClock::bear(Step step, double error, double flushes) {
  return (error <= 2 && flushes <= 1) || step.length() <= 2 * shortest_ || !shorten(step);
}

bool GroundClock::shorten(Step failed) {
  if (failed.length() < 2 * std::max(last_resort * shortest_, 100 * time_slack)) return false;
  limit_ = failed.length() / 2;
  return true;
}

void GroundClock::taken(Step step, bool cut_short, double strain) {
  const double grown = fastest_growth * step.length();
  limit_ *= std::clamp(safe_strain / strain, slowest_growth, fastest_growth);
  if (cut_short && !automatic()) limit_ = std::min(limit_, grown);
  if (cut_short) wanted_ = std::max(shortest_, std::min(wanted_, grown));
}

void GroundClock::sync(Archive& archive) { archive.scalars("ground.clock", wanted_, limit_); }

}  // namespace teplo
