#include "spatial/ground_clock.hpp"

#include <algorithm>
#include <cmath>

namespace teplo {
namespace {

constexpr double fastest_growth = 2;
/// After a sudden start, temperatures follow the logarithm of time, so steps stay under this share of it by default.
constexpr double share_of_time = 0.2;
/// A step may be this much longer than wanted, to spare one before a landing.
constexpr double stretch = 0.3;
/// Steps of this share of the first output's time are not worth shortening.
constexpr double shortest_share = 1e-3;

}  // namespace

GroundClock::GroundClock(const Timing& timing)
    : timing_(timing),
      shortest_(timing.step > 0
                    ? timing.step
                    : std::clamp(shortest_share * std::min(timing.series.after(0), timing.landing(0)), 0.01, hour)),
      wanted_(shortest_) {}

double GroundClock::propose(double now, double longest) const {
  double end = freely(now);
  if (end - now <= longest) return end;
  if (timing_.step > 0) {
    const double next = Schedule{timing_.step}.after(now);
    if (next - now <= longest) return timing_.step * std::floor((now + longest + time_slack) / timing_.step);
    end = std::min(end, next);
  }
  return now + (end - now) / std::ceil((end - now) / longest);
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

void GroundClock::taken(Step step, bool cut_short) {
  if (cut_short) wanted_ = std::max(shortest_, std::min(wanted_, fastest_growth * step.length()));
}

}  // namespace teplo
