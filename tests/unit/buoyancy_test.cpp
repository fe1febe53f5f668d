#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "catch.hpp"
#include "simulate.hpp"
#include "time/calendar.hpp"

namespace teplo {
namespace {

using std::numbers::pi;

constexpr double water = 4.18e6;

/// A closed square of sand, 4 K warmer at its floor, with a slightly warmer strip in one half.
constexpr const char* heated_layer = R"(
time: {duration: 12 yr}
materials: {sand: {conductivity: 2, heat_capacity: 2.6e6}}
mesh: {geometry: section, x: {from: 0, to: 10, cells: 20}, depth: {from: 0, to: 10, cells: 20}}
ground:
  layers: [{material: sand, hydraulic_conductivity: 1.0e-3}]
  temperature: 10
  gradient: 0.4
  buoyancy: {expansion: 0, viscosity: constant}
boundaries: {sides: adiabatic}
regions: {seed: {box: {x: [0, 5], depth: [4.5, 5.5]}, material: sand, hydraulic_conductivity: 1.0e-3, temperature: 12.01}}
probes: {p: {x: 0.25, depth: 5}}
output: {series: 1 yr}
)";

std::string expansion_for(double rayleigh) {
  return fmt::format("ground.buoyancy.expansion={}", rayleigh * 2 / (1e-3 * 4 * 10 * water));
}

/// Of the roll that fills the square, in 1/s.
double growth_rate(double rayleigh, Settings settings = {}) {
  settings.push_back(expansion_for(rayleigh));
  const Outcome run = simulate(heated_layer, settings);
  CHECK(run.summary.at("/water_balance_error") < 1e-5);
  return std::log((run["probe.p"][12] - 12) / (run["probe.p"][6] - 12)) / (6 * year);
}

TEST_CASE("a porous layer that is heated from below turns over at a Rayleigh number of 4 pi squared") {
  const double critical = 4 * pi * pi;
  CHECK(growth_rate(0.97 * critical) < 0);
  CHECK(growth_rate(1.03 * critical) > 0);
  // Automatic steps do not follow the rate of a roll that is weaker than the tolerance.
  const Settings monthly{"time.ground_step=30 d"};
  const double below = growth_rate(0.97 * critical, monthly), above = growth_rate(1.03 * critical, monthly);
  CHECK(0.97 + 0.06 * below / (below - above) == Approx(1).margin(0.01));
  // Horton, Rogers and Lapwood's rate is (Ra / 2 - 2 pi²) times diffusivity over height squared.
  CHECK(above - below == Approx(0.03 * critical * 2 / 2.6e6 / 100).epsilon(0.03));
}

TEST_CASE("bedding delays that as Epherre's formula says") {
  // With level over vertical conductivity h, the roll of a square sets in at 2 pi² (1 + h), on the level conductivity.
  const Settings bedded{"ground.layers.0.vertical_hydraulic_conductivity=0.5e-3",
                        "regions.seed.hydraulic_conductivity=0.8e-3"};
  CHECK(growth_rate(0.96 * 6 * pi * pi, bedded) < 0);
  CHECK(growth_rate(1.02 * 6 * pi * pi, bedded) > 0);
}

TEST_CASE("a layer that is warm on top stays at rest in steps of any length") {
  const Outcome run =
      simulate(heated_layer, {"ground.gradient=-0.4", "regions.seed.temperature=8.5", expansion_for(800)});
  CHECK(run.last("probe.p") == Approx(8).margin(0.01));
}

constexpr const char* well = R"(
time: {duration: 40 d, step: 1 d}
materials:
  sand: {conductivity: 2.4, heat_capacity: 2.6e6}
  clay: {conductivity: 1.5, heat_capacity: 2.4e6}
mesh: {geometry: axisymmetric}
ground:
  temperature: 11
  layers: [{material: clay, thickness: 25}, {material: sand, thickness: 10, hydraulic_conductivity: 1.0e-4}, {material: clay}]
exchangers:
  wells: {type: aquifer, warm: [0, 0], screen: [25, 35], flow: 1, drive: {inlet_temperature: 60}}
probes: {top: {r: 13, depth: 26}, foot: {r: 13, depth: 34}}
output: {series: 10 d}
)";

TEST_CASE("warm water rises as cold water sinks, and the warning names the key") {
  const std::string straight = "ground.buoyancy={expansion: 3e-4, viscosity: constant}";
  const Outcome warm = simulate(well, {straight, "ground.temperature=35"});
  const Outcome cold =
      simulate(well, {straight, "ground.temperature=35", "exchangers.wells.drive.inlet_temperature=10"});
  CHECK(warm.last("probe.top") > warm.last("probe.foot") + 5);
  CHECK(warm.last("probe.top") - 35 == Approx(35 - cold.last("probe.foot")).margin(0.1));
  CHECK(warm.warnings == "[]");
  const Outcome without = simulate(well);
  CHECK(without.last("probe.top") == Approx(without.last("probe.foot")).margin(0.1));
  CHECK_THAT(without.warnings, Contains("ground.buoyancy: true"));
}

TEST_CASE("a warm bubble lowers a well's head as Thiem's formula for two zones says") {
  // Water is 1.271 mPa s at 11 °C, and 0.4665 at 60 °C.
  const Outcome run = simulate(
      well, {"mesh={geometry: plan, x: {from: -150, to: 150}, y: {from: -150, to: 150}}", "probes=null",
             "ground.layers=[{material: sand, hydraulic_conductivity: 1.0e-4}]", "ground.buoyancy={expansion: 0}"});
  const double bubble = std::sqrt(1e-3 * 40 * day * water / 2.6e6 / (pi * 10));
  // A square acts as a circle of 1.0787 times its half width.
  const double logarithms = std::log(1.0787 * 150 / bubble) + 0.4665 / 1.271 * std::log(bubble / 0.25);
  CHECK(run.last("wells.warm_head") == Approx(1e-3 / (2 * pi * 1e-3) * logarithms).epsilon(0.02));
}

TEST_CASE("hot boreholes in gravel are warned of, and lose more with buoyancy") {
  const Settings gravel{
      "exchangers={bore: {type: boreholes, layout: {positions: [[0, 0]]}, length: 10, buried_depth: 25, "
      "radius: 0.075, drive: {wall_power: 800}}}",
      "ground.layers.1.hydraulic_conductivity=3.0e-3", "time.duration=200 d"};
  const Outcome still = simulate(well, gravel);
  CHECK_THAT(still.warnings, Contains("ground.buoyancy: true"));
  Settings rising = gravel;
  rising.emplace_back("ground.buoyancy=true");
  CHECK(simulate(well, rising).last("bore.wall_temperature") < still.last("bore.wall_temperature") - 2);
}

TEST_CASE("buoyancy needs something that lets water through") {
  CHECK_THAT(complaint(heated_layer, {"regions=null", "ground.layers=[{material: sand}]"}),
             Contains("nothing lets water through"));
}

}  // namespace
}  // namespace teplo
