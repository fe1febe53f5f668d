// Closing a step of the field, and checking it before it is kept.

#include "spatial/spatial_store.hpp"

namespace teplo {

bool SpatialStore::must_close() const {
  if (step_.end >= planned_.end - time_slack) return true;
  // A sliver left before a landing would cost several steps to grow out of.
  const bool sliver_left = spec_.timing.landing(planned_.start) - step_.end < (step_.end - planned_.start) / 2;
  const double allowed = StepChecks::coupling_tolerances * spec_.timing.tolerance * scale_;
  return std::max(surprise_, water_ ? water_->surprise() : 0) > (sliver_left ? 2 : 1) * allowed;
}

Flaws SpatialStore::conclude(bool with_last) {
  concluded_ = {planned_.start, with_last ? step_.end : step_.start};
  double coupling = 0;
  if (solves_twice()) {
    concluded_powers_.clear();
    for (const Exchanger& exchanger : exchangers_) {
      for (double& each : concluded_powers_.emplace_back(exchanger.sleeves().heat(with_last)))
        each /= concluded_.length();
    }
    for (FieldTank& tank : tanks_) tank.conclude(concluded_.length(), with_last);
    load_field(true, concluded_.length());
    const std::vector<double>& far = undisturbed_.trial(concluded_.end);
    if (water_) water_->conclude(concluded_, with_last);
    field_.trial(concluded_.end, far,
                 concluded_.end < planned_.end - time_slack ? Field::Trial::fresh : Field::Trial::again);
    for (std::size_t e = 0; e < exchangers_.size() && with_last; ++e)
      coupling = std::max(coupling, host_mismatch(exchangers_[e], field_));
    for (std::size_t t = 0; t < tanks_.size() && with_last; ++t) coupling = std::max(coupling, tanks_[t].mismatch());
    if (water_) coupling = std::max(coupling, water_->mismatch(far));
  } else if (concluded_.end < planned_.end - time_slack) {
    field_.trial(concluded_.end, undisturbed_.trial(concluded_.end));
  }
  const Field::Survey& survey = field_.survey();
  checks_.count_refinements(survey.refinements);
  checks_.widen(field_.boundaries().range());
  return {survey.inconsistency, checks_.excursion(survey.temperatures, fed_temperatures()), coupling};
}

void SpatialStore::close() {
  powers_.swap(concluded_powers_);
  const double step_error = field_.commit(shallowest());
  undisturbed_.commit();
  if (water_) water_->commit(undisturbed_.profile());
  compartments_.count_losses();
  for (FieldTank& tank : tanks_) tank.close();
  meet_ice();
  // Solves aim for no better consistency than is allowed, so that says nothing of the step's length.
  clock_.taken(concluded_, concluded_.end < planned_.end - time_slack,
               checks_.strain({.bounds = flaws_.bounds, .coupling = flaws_.coupling}, scale()));
  scale_ = std::max({scale(), largest_change(&PortState::wall), water_ ? water_->injected_change() : 0});
  const Timing& timing = spec_.timing;
  const double shown = std::min(timing.series.after(concluded_.start), timing.fields.after(concluded_.start));
  if (!clock_.automatic() && shown <= concluded_.end + time_slack) flaws_.step = step_error;
  checks_.record(flaws_, scale_, concluded_.end);
  ++ground_steps_;
  open_ = false;
}

/// What the feeds of this step, and the boundaries of tanks, drive the store toward.
Interval SpatialStore::fed_temperatures() const {
  Interval range{infinity, -infinity};
  for (const Feed& feed : feeds_) {
    if (feed.flow == 0 && feed.wall_power == 0) continue;
    const double toward = feed.flow != 0 ? feed.inlet : std::copysign(infinity, feed.wall_power);
    range = {std::min(range.from, toward), std::max(range.to, toward)};
  }
  for (const FieldTank& tank : tanks_) range = range.joined(tank.exposed_to());
  return range;
}

Interval SpatialStore::port_temperatures() const {
  Interval range{infinity, -infinity};
  for (int number = 0; number < std::ssize(first_walls_); ++number) {
    const PortState state = port(number);
    const auto [low, high] = std::minmax({state.inlet, state.outlet, state.wall});
    range = range.joined({low, high});
  }
  for (const FieldTank& tank : tanks_) range = range.joined(tank.tank().range());
  return range;
}

/// Of cells and pipes as they stand, and those that reactions drive toward.
Interval SpatialStore::held_temperatures() const {
  std::array<double, 2> most{-infinity, -infinity};
  const auto hold = [&](double value) { most = {std::max(most[0], -value), std::max(most[1], value)}; };
  for (const double end : {field_.survey().temperatures.from, field_.survey().temperatures.to}) hold(end);
  for (const Exchanger& exchanger : exchangers_) {
    for (const double end : {exchanger.port().inlet, exchanger.port().outlet}) hold(end);
    for (std::size_t i = 0; i < exchanger.sleeves().size(); ++i) {
      hold(exchanger.fluid_temperature(i));
      hold(exchanger.wall_temperature(i));
    }
  }
  for (const FieldTank& tank : tanks_) {
    for (const double end : {tank.tank().extremes().from, tank.tank().extremes().to}) hold(end);
  }
  for (const Body& body : spec_.ground.bodies) {
    if (body.material.reaction) hold(body.material.reaction->temperature);
  }
  comm_.max(most);
  return {-most[0], most[1]};
}

bool SpatialStore::stands() {
  if (!std::all_of(tanks_.begin(), tanks_.end(), [](FieldTank& tank) { return tank.tank().stands(); })) return false;
  closing_ = must_close();
  flaws_ = closing_ ? conclude(true) : Flaws{};
  for (const FieldTank& tank : tanks_) flaws_.consistency = std::max(flaws_.consistency, tank.tank().unsolved());
  const Interval fed = fed_temperatures();
  const Interval beyond = field_.boundaries().range();
  flaws_.bounds =
      std::max(flaws_.bounds,
               checks_.excursion(port_temperatures(), {std::min(fed.from, beyond.from), std::max(fed.to, beyond.to)}));
  if (checks_.strain(flaws_, scale()) <= 1) return true;
  const bool first = step_.start < planned_.start + time_slack;
  if (first && !clock_.shorten(step_) && !field_.forget_steps()) {
    checks_.concede(flaws_);
    return true;
  }
  checks_.count_shortening();
  open_ = false;
  if (first) return false;
  // The sleeves' earlier steps stand, so the field's ends with them, and can no longer be shortened.
  flaws_ = conclude(false);
  if (checks_.strain({.bounds = flaws_.bounds}, scale()) > 1 && field_.forget_steps()) flaws_ = conclude(false);
  close();
  clock_.shorten({planned_.start, step_.end});
  return false;
}

}  // namespace teplo
