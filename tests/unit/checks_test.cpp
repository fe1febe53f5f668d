#include "catch.hpp"
#include "input/read_case.hpp"
#include "lumped/models.hpp"
#include "simulate.hpp"
#include "simulation/run_columns.hpp"
#include "simulation/summary.hpp"
#include "simulation/warnings.hpp"
#include "spatial/step_checks.hpp"

namespace teplo {
namespace {

/// Of a run whose temperatures have changed by 20 K, so that the tolerance is 0.1 K.
std::string verdict(const Flaws& flaws) {
  StepChecks checks(0.005);
  checks.record(flaws, 20, 3 * day);
  checks.record({}, 20, 4 * day);
  return checks.warnings().empty() ? "" : checks.warnings()[0];
}

TEST_CASE("each check fails a step, and is warned of if that step has to stand") {
  const StepChecks checks(0.005);
  CHECK(checks.strain({0.09, 0.019, 0.49, 0.49}, 20) < 1);
  CHECK(verdict({0.09, 0.09, 0.9, 0.49}).empty());
  for (const Flaws& flaws : {Flaws{.consistency = 0.11}, Flaws{.bounds = 0.021}, Flaws{.coupling = 0.51}})
    CHECK(checks.strain(flaws, 20) > 1);
  CHECK_THAT(verdict({.consistency = 0.11}), Contains("on day 3, a cell's enthalpy and its temperature disagreed"));
  CHECK_THAT(verdict({.bounds = 0.11}), Contains("left the range"));
  CHECK_THAT(verdict({.coupling = 1.1}), Contains("the exchangers and the field disagreed"));
  CHECK_THAT(verdict({.step = 0.6}), Contains("fixed time.ground_step"));
}

TEST_CASE("the bounds are those of all that the store has met, and of the step at hand") {
  StepChecks checks(0.005);
  checks.widen({10, 12});
  CHECK(checks.excursion({9, 12}, {11, 11}) == 1);
  CHECK(checks.excursion({10, 42}, {40, 40}) == 2);
  CHECK(checks.excursion({10, 42}, {infinity, infinity}) == 0);
}

TEST_CASE("wells are given shorter steps while their water changes fast") {
  const std::string well = R"(
time: {duration: 4 d, step: 1 d}
mesh: {geometry: axisymmetric}
ground: {temperature: 10, layers: [{material: sand, hydraulic_conductivity: 1.0e-4}]}
exchangers: {well: {type: aquifer, warm: [0, 0], screen: [10, 20], flow: 1, drive: {inlet_temperature: 20}}}
)";
  const Outcome run = simulate(well);
  CHECK(run.summary.at("/ground_steps") > 10);
  CHECK(run.summary.at("/checks/coupling") < 5.01 * run.summary.at("/checks/tolerance"));
}

TEST_CASE("a field with nothing in it is solved again when its step is cut short") {
  const Outcome run = simulate(R"(
time: {duration: 3 yr, step: 788400}
mesh: {geometry: section}
room: {temperature: 20, convection: 6.678}
regions:
  tank: {box: {x: [-1.957, 1.957], depth: [2.246, 3.894]}, material: water, temperature: 44.792, wall: {material: concrete, thickness: 0.176}}
probes: {near: {x: 0.9785, depth: 2.7404}}
output: {series: 7884000}
)");
  CHECK(run.summary.at("/checks/shortened_steps") > 0);
  CHECK(run.last("probe.near") == Approx(20).margin(0.01));
}

TEST_CASE("heat that the books lose is measured, and warned of") {
  const Case spec = parse_case(R"(
time: {duration: 1 d, step: 1 h}
ground: {temperature: 10, layers: [{material: sand}]}
exchangers:
  well:
    {type: boreholes, layout: {positions: [[0, 0]]}, length: 100, flow: 0.3,
     pipe: {type: plain, outer_radius: 0.02, wall: 0.003, conductivity: 0.4}}
plant: {building: {heating: 2 kW}, heat_pump: {cop: 4, heat_output: 3 kW}}
)");
  const LumpedStore lumped = make_single_node(spec);
  Stepper stepper(spec, *lumped.store);
  Taken taken = stepper.last();
  Recorder recorder(spec, *lumped.store, run_columns(spec, *lumped.store, taken));
  recorder.begin(std::nullopt);
  // A tenth of what the store gave is not booked, and the plant books all of its own.
  while (!stepper.finished()) {
    taken = stepper.advance();
    taken.powers[0] *= 0.9;
    recorder.record(taken.step);
  }
  const double error = store_balance_error(spec, recorder, lumped.store->balance());
  CHECK(error == Approx(0.1 / 0.9).epsilon(0.01));
  CHECK(plant_balance_error(spec, recorder, stepper.plant().value()) == Approx(150.0 / 1925));
  CHECK(balance_warnings({{"energy_balance_error", error}, {"water_balance_error", 1e-3}}).size() == 2);
  CHECK(balance_warnings({{"energy_balance_error", 1e-9}}).empty());
}

}  // namespace
}  // namespace teplo
