#include "simulation/step_clock.hpp"

namespace teplo {
namespace {

constexpr double first_step = 1;  // s
/// A step need not be shorter than this share of the time since the start, or of a load's row.
constexpr double least_share = 0.02;
/// Errors of backward Euler add up over about 1 / tolerance steps, so each may have its square, times this.
constexpr double allowance = 4;
constexpr double least_scale = 0.5;

}  // namespace

StepClock::StepClock(const Case& spec)
    : timing_(&spec.timing),
      has_ports_(!spec.exchangers.empty()),
      wanted_(has_ports_ ? first_step : infinity),
      scale_(least_scale) {
  for (const ExchangerSpec& exchanger : spec.exchangers)
    loads_.insert(loads_.end(), {exchanger.flow, exchanger.drive.value});
  if (spec.plant)
    loads_.insert(loads_.end(),
                  {spec.plant->building.heating, spec.plant->building.cooling, spec.plant->building.hot_water});
  if (spec.plant && spec.plant->solar) loads_.push_back(spec.plant->solar->air);
  std::erase_if(loads_, [](const Series& load) { return load.constant(); });
}

double StepClock::shortest() const {
  double span = now_;
  for (const Series& load : loads_) {
    const Step row = load.row_after(now_);
    span = std::min(span, std::max(now_ - row.start, std::min(row.length(), day)));
  }
  return std::max(first_step, least_share * span);
}

Step StepClock::propose(double horizon) const {
  double end = std::min({horizon, timing_->landing(now_), timing_->series.after(now_)});
  if (timing_->step > 0) {
    const double next = Schedule{timing_->step}.after(now_);
    return {now_, next < end - time_slack ? next : end};
  }
  for (const Series& load : loads_) end = load.row_after(now_).end < end - time_slack ? load.row_after(now_).end : end;
  const double steps = std::ceil((end - now_) / std::max(wanted_, shortest()) - 1e-6);
  return {now_, steps <= 1 ? end : now_ + (end - now_) / steps};
}

bool StepClock::accept(Step step, std::span<const PortState> before, std::span<const PortState> after) {
  if (timing_->step == 0 && has_ports_) {
    rates_.resize(2 * after.size());
    std::vector<double> rates;
    double bend = 0;
    for (std::size_t port = 0; port < after.size(); ++port) {
      for (const auto value : {&PortState::outlet, &PortState::wall}) {
        const std::size_t i = rates.size();
        if (first_.size() == i) first_.push_back(before[port].*value);
        rates.push_back((after[port].*value - before[port].*value) / step.length());
        bend = std::max(
            bend, std::abs(rates[i] - rates_[i]) * step.length() * step.length() / (step.length() + last_length_));
        scale_ = std::max(scale_, std::abs(after[port].*value - first_[i]));
      }
    }
    const double error = bend / (allowance * timing_->tolerance * timing_->tolerance * scale_);
    wanted_ = std::min(std::max(2 * step.length(), wanted_), step.length() * std::max(0.2, 0.9 / std::sqrt(error)));
    if (error > 2 && step.length() > 1.01 * shortest()) return false;
    rates_ = rates;
    last_length_ = step.length();
  }
  now_ = step.end;
  return true;
}

void StepClock::sync(Archive& archive) {
  archive.scalars("clock", now_, wanted_, last_length_, scale_);
  archive.shared("clock.first", first_);
  archive.shared("clock.rates", rates_);
}

}  // namespace teplo
