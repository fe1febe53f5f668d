#include "simulation/warnings.hpp"

#include <fmt/format.h>

#include <set>

#include "exchangers/bore_estimates.hpp"
#include "exchangers/flow_sharing.hpp"
#include "exchangers/hydraulics.hpp"
#include "exchangers/well_estimates.hpp"

namespace teplo {
namespace {

using Warnings = std::vector<std::string>;

constexpr double water_boils = 100;  // °C at one atmosphere; glycol adds a few kelvin
constexpr double spirit_boils = 80;  // ethanol in water, at its strongest
/// A liquid circuit is designed for 3 to 10 K, 0.5 to 2 m/s and a bar or two. Far beyond that a flow is likely a slip.
constexpr double widest_change = 25;     // K
constexpr double fastest_liquid = 5;     // m/s
constexpr double highest_drop = 10e5;    // Pa
constexpr double lightest_liquid = 500;  // kg/m³

/// Buoyancy is warned of from this share of a permeable height, of at least so many m, in a season.
constexpr double felt_rise = 0.5;
constexpr double least_convecting = 1;

void warn_of_temperatures(const ExchangerSpec& exchanger, const Recorder& recorder, Warnings& warnings) {
  const std::string& name = exchanger.name;
  const Interval inlet = recorder.range(ColumnName::of_exchanger(name, "inlet_temperature"));
  const Interval outlet = recorder.range(ColumnName::of_exchanger(name, "outlet_temperature"));
  const double coldest = std::min(inlet.from, outlet.from);
  const double hottest = std::max(inlet.to, outlet.to);
  if (const double frozen_seconds = recorder.total(ColumnName::of_exchanger(name, "below_freezing"));
      frozen_seconds > 0) {
    warnings.push_back(
        fmt::format("{}: the fluid was below its freezing point of {:.1f} °C for {:.3g} h, down to {:.1f} °C. It was "
                    "treated as liquid; a real one would freeze.",
                    name, exchanger.fluid.freezing_point.value_or(0), frozen_seconds / hour, coldest));
  } else if (coldest < -50) {
    warnings.push_back(
        fmt::format("{}: the temperature fell to {:.0f} °C. The store cannot give this load.", name, coldest));
  }
  if (hottest > boiling_point(exchanger.fluid, exchanger.reference)) {
    warnings.push_back(fmt::format(
        "{}: the fluid reached {:.0f} °C. It was treated as liquid; a real one would boil unless under pressure.", name,
        hottest));
  }
}

/// The most that buoyancy would move the heat of bores in a layer, unless its own flow takes that away sooner.
double rise_beside_bores(const Case& spec, const ExchangerSpec& exchanger, Interval walls) {
  Interval reached{infinity, -infinity};
  for (const Bore& bore : exchanger.bores()) reached = reached.joined(bore.span(depth_axis));
  double most = 0;
  for (int layer = 0; layer < spec.ground.layers; ++layer) {
    const Body& body = spec.ground.bodies[layer];
    const Interval own = spec.ground.layer_depths(layer);
    const Interval depths{std::max(own.from, reached.from), std::min(own.to, reached.to)};
    if (depths.length() < least_convecting || body.permeability() == 0) continue;
    const double share = buoyant_rise(spec, depths, walls);
    const double carried =
        body.speed() * groundwater_capacity / body.material.heat_capacity * std::min(spec.timing.duration, year / 4);
    if (share * depths.length() > carried) most = std::max(most, share);
  }
  return most;
}

void warn_of_buoyancy(const Case& spec, const ExchangerSpec& exchanger, const Recorder& recorder, Warnings& warnings) {
  const bool plan = spec.mesh.geometry == Geometry::plan;
  if (spec.ground.buoyancy && spec.ground.buoyancy->expansion != 0.0 && !plan) return;
  const auto range = [&](const char* column) {
    return recorder.range(ColumnName::of_exchanger(exchanger.name, column));
  };
  const auto* wells = exchanger.as<Wells>();
  const double share = wells != nullptr ? buoyant_rise(spec, wells->depths(),
                                                       range("inlet_temperature").joined(range("outlet_temperature")))
                                        : rise_beside_bores(spec, exchanger, range("wall_temperature"));
  if (share <= felt_rise) return;
  warnings.push_back(
      fmt::format("{}: in a season, buoyancy would move the heat by about {:.1f} times the height of {}. It is left "
                  "out, so {}. Set "
                  "ground.buoyancy: true{}.",
                  exchanger.name, share, wells != nullptr ? "the screen" : "a permeable layer",
                  wells != nullptr ? "the recovery is too high" : "too little heat leaves the pipes' surroundings",
                  plan ? ", in a geometry with depth" : ""));
}

void warn_of_flow(const ExchangerSpec& exchanger, const Recorder& recorder, Warnings& warnings) {
  if (!exchanger.piped() || exchanger.reference.density < lightest_liquid) return;
  const std::string& name = exchanger.name;
  const Interval inlet = recorder.range(ColumnName::of_exchanger(name, "inlet_temperature"));
  const Interval outlet = recorder.range(ColumnName::of_exchanger(name, "outlet_temperature"));
  const double change = std::max(inlet.to - outlet.to, outlet.from - inlet.from);
  const std::string advice = fmt::format("The flow, {:.3g} kg/s, is that through all {} of its {} together.",
                                         exchanger.nominal_flow, exchanger.strings(), exchanger.strings_are());
  // Under a given inlet temperature, a wide change is how any start looks.
  if (exchanger.drive.kind != Drive::Kind::inlet_temperature && change > widest_change) {
    warnings.push_back(fmt::format("{}: inlet and outlet were {:.0f} K apart, so its flow looks far too small. {}",
                                   name, change, advice));
  }
  const double in_shortest = FlowSharing(exchanger).weights(exchanger.nominal_flow, inlet.middle()).front();
  const double speed = tube_speed(exchanger, exchanger.nominal_flow / exchanger.strings() * in_shortest);
  if (const double drop = recorder.range(ColumnName::of_exchanger(name, "pressure_drop")).to;
      speed > fastest_liquid || drop > highest_drop) {
    warnings.push_back(
        fmt::format("{}: the fluid ran at {:.2g} m/s and lost {:.3g} bar, so its flow looks far too large. {}", name,
                    speed, drop / 1e5, advice));
  }
}

/// The harmonic mean of the flow, weighted by the heat that it carried.
double working_flow(const ExchangerSpec& exchanger, const Recorder& recorder) {
  const auto total = [&](const char* key) { return recorder.total(ColumnName::of_exchanger(exchanger.name, key)); };
  const double per_flow = total("power_per_flow");
  return per_flow > 0 ? (total("charged") + total("drawn")) / per_flow : exchanger.nominal_flow;
}

void warn_of_store(const Case& spec, const Compartment& compartment, const Recorder& recorder, Warnings& warnings) {
  if (const double ice = recorder.range(ColumnName::of_store(compartment.name, "ice_fraction")).to;
      ice > compartment.ice_limit.value_or(infinity))
    warnings.push_back(fmt::format("{}: the ice fraction reached {:.3f}, above its limit of {:g}.", compartment.name,
                                   ice, compartment.ice_limit.value_or(0)));
  const bool water = compartment.body && spec.ground.bodies[*compartment.body].material.liquid.value_or(Liquid{}).water;
  if (const double hottest = recorder.range(ColumnName::of_store(compartment.name, "mean_temperature")).to;
      water && hottest > water_boils)
    warnings.push_back(fmt::format("{}: its water reached {:.0f} °C. It was treated as liquid; real water would boil.",
                                   compartment.name, hottest));
}

void warn_of_namesakes(const Columns& columns, Warnings& warnings) {
  std::set<std::string> names;
  for (const Columns::Declared& column : columns.all) {
    if (!column.written || names.insert(column.name).second) continue;
    return warnings.push_back(fmt::format(
        "series.csv has two columns named {}, and a reader may take either. Rename the exchanger, region or probe.",
        column.name));
  }
}

}  // namespace

double boiling_point(const Fluid& fluid, const FluidProperties& properties) {
  if (fluid.name == "ethanol") return spirit_boils;
  if (properties.density * properties.specific_heat > 3e6) return water_boils;
  return fluid.freezing_point ? 1.5 * water_boils : infinity;
}

Warnings run_warnings(const Case& spec, const Recorder& recorder) {
  Warnings warnings;
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    const std::string& name = exchanger.name;
    warn_of_temperatures(exchanger, recorder, warnings);
    warn_of_buoyancy(spec, exchanger, recorder, warnings);
    warn_of_flow(exchanger, recorder, warnings);
    for (const std::string& warning : channel_warnings(spec, exchanger, working_flow(exchanger, recorder)))
      warnings.push_back(warning);
    if (const double unmet = recorder.total(ColumnName::of_exchanger(name, "unmet")); unmet > 0)
      warnings.push_back(fmt::format("{}: its inlet limits left {:.4g} kWh of the load unmet.", name, unmet / 3.6e6));
  }
  for (const Compartment& compartment : spec.compartments) warn_of_store(spec, compartment, recorder, warnings);
  for (const std::string& warning : spec.plant ? plant_warnings(*spec.plant, recorder) : Warnings())
    warnings.push_back(warning);
  warn_of_namesakes(recorder.columns(), warnings);
  return warnings;
}

Warnings balance_warnings(const Json& summary) {
  // Rounding leaves a hundredth of this at most.
  constexpr double most_error = 1e-5;
  Warnings warnings;
  for (const char* key : {"energy_balance_error", "plant_energy_balance_error", "water_balance_error"}) {
    if (const double error = summary.value(key, 0.0); !(error <= most_error))
      warnings.push_back(
          fmt::format("{} is {:.2g}: this much was made or lost, which is a fault of teplo's.", key, error));
  }
  return warnings;
}

}  // namespace teplo
