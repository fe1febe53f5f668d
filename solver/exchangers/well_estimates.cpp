#include "exchangers/well_estimates.hpp"

namespace teplo {
namespace {

/// However little is pumped, the ground within this many radii of the well counts.
constexpr double least_radii = 20;

}  // namespace

double thermal_radius(const Case& spec, const ExchangerSpec& exchanger) {
  const Bore& well = exchanger.lines()[0];
  // A day's water is what the pump can move, or less if it throttles to its load.
  double held = 0;
  Interval range{0, 0};
  const double end = std::min(spec.timing.duration, 2 * year);
  for (int days = 0; days * day < end; ++days) {
    const Step step{days * day, std::min(end, (days + 1) * day)};
    double flow = exchanger.flow.mean(step);
    double power = exchanger.drive.value.mean(step);
    if (exchanger.drive.kind == Drive::Kind::plant && spec.plant) {
      for (const Load* load : spec.plant->all<Load>()) power -= load->sense() * load->demand.mean(step);
      for (const Collector* collector : spec.plant->all<Collector>())
        power += collector->area * collector->absorbed.mean(step) / 2;
    }
    if (exchanger.temperature_change > 0)
      flow = std::min(std::abs(flow), std::abs(power) / exchanger.capacity_rate(1) / exchanger.temperature_change);
    held += (exchanger.reverses_to_discharge && power < 0 ? -flow : flow) * step.length();
    range = {std::min(range.from, held), std::max(range.to, held)};
  }
  const double capacity = spec.ground.bodies[spec.ground.layer_at(well.at(0.5)[depth_axis])].material.heat_capacity;
  return std::max(least_radii * well.radius,
                  std::sqrt(exchanger.capacity_rate(range.length()) / (pi * well.length() * capacity)));
}

double buoyant_rise(const Case& spec, Interval depths, Interval temperatures) {
  const GroundSpec& ground = spec.ground;
  const double own = ground.undisturbed(depths.middle());
  const auto difference = [&](double temperature) {
    return std::abs(Buoyancy().excess_density(std::clamp(temperature, 0.0, 100.0), own));
  };
  // The water of a tilting front goes both ways, so the geometric mean of the two conductivities stands for them.
  const double conductivity = ground.layer_mean(depths, [&](int layer) {
    return ground.bodies[layer].permeability() * std::sqrt(ground.bodies[layer].vertical_permeation);
  });
  const double velocity = conductivity * std::max(difference(temperatures.from), difference(temperatures.to));
  const double capacity = ground.bodies[ground.layer_at(depths.middle())].material.heat_capacity;
  return velocity * groundwater_capacity / capacity * std::min(spec.timing.duration, year / 4) / depths.length();
}

}  // namespace teplo
