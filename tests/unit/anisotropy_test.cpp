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

/// Ground that conducts and passes a quarter as well in depth is ground of twice the depths that does not. A flow and a
/// power are then spread over twice the height, and the weight of the water drives it half as far.
TEST_CASE("bedded ground matches its rescaled twin without bedding") {
  const auto run = [](double stretch, const std::string& rock, const std::string& sand) {
    return simulate(fmt::format(R"(
time: {{duration: 60 d, step: 1 d}}
materials:
  rock: {{conductivity: 2, heat_capacity: 2.4e6}}
  sand: {{conductivity: 3, heat_capacity: 2.6e6}}
mesh: {{geometry: axisymmetric, r: {{from: 0, to: 60, cells: 40, grading: 6}}, depth: {{from: 0, to: {4}, cells: 30}}}}
ground:
  temperature: 10
  buoyancy: {{expansion: {0}}}
  layers:
    - {{material: rock, thickness: {1}{5}}}
    - {{material: sand, thickness: {1}, hydraulic_conductivity: 4e-4{6}}}
    - {{material: rock{5}}}
exchangers:
  wells: {{type: aquifer, warm: [0, 0], screen: [{1}, {2}], flow: {3}, drive: {{inlet_temperature: 50}}}}
probes: {{above: {{r: 8, depth: {7}}}, top: {{r: 20, depth: {8}}}, foot: {{r: 8, depth: {9}}}}}
)",
                                4e-4 / stretch, 5 * stretch, 10 * stretch, 0.5 * stretch, 15 * stretch, rock, sand,
                                4 * stretch, 5.75 * stretch, 9.25 * stretch));
  };
  const Outcome bedded =
      run(1, ", vertical_conductivity: 0.5", ", vertical_conductivity: 0.75, vertical_hydraulic_conductivity: 1e-4");
  const Outcome twin = run(2, "", "");
  for (const char* probe : {"probe.above", "probe.top", "probe.foot"}) {
    CHECK(bedded.last(probe) > 15);
    CHECK(bedded.last(probe) == Approx(twin.last(probe)).margin(0.02));
  }
}

/// The rise around a line of `length` that gives 40 W/m, in endless ground that conducts `across` and `upright`.
double finite_line(double across, double upright, double tilt, double length, std::array<double, 3> point,
                   double time) {
  constexpr int parts = 4000;
  double sum = 0;
  for (int i = 0; i < parts; ++i) {
    const double along = length * ((i + 0.5) / parts - 0.5);
    const double reduced =
        std::hypot((point[0] - along * std::sin(tilt)) / std::sqrt(across), point[1] / std::sqrt(across),
                   (point[2] - along * std::cos(tilt)) / std::sqrt(upright));
    sum += std::erfc(reduced / std::sqrt(4 * time / 2.5e6)) / reduced * length / parts;
  }
  return 40 * sum / (4 * pi * across * std::sqrt(upright));
}

TEST_CASE("a pipe at any tilt in bedded ground follows the finite line source") {
  const double degrees = GENERATE(0, 30, 45, 46, 90);
  CAPTURE(degrees);
  const double tilt = degrees * pi / 180;
  const Outcome run = simulate(fmt::format(R"(
time: {{duration: 30 d}}
materials: {{rock: {{conductivity: 2, heat_capacity: 2.5e6}}}}
ground: {{temperature: 0, layers: [{{material: rock, vertical_conductivity: 0.5}}]}}
exchangers:
  bore: {{type: boreholes, layout: {{positions: [[0, 0]]}}, length: 10, buried_depth: 8, tilt: {}, radius: 0.06,
          drive: {{wall_power: 400}}}}
)",
                                           degrees > 0 ? fmt::format("{}, azimuth: 90", degrees) : "0"));
  // The mean over the wall is the rise at the mean half-axis of the ellipse that the wall is to the heat.
  const double radius =
      0.06 * (1 + std::sqrt(2 / (2 * std::pow(std::cos(tilt), 2) + 0.5 * std::pow(std::sin(tilt), 2)))) / 2;
  double mean = 0;
  for (int i = 0; i < 100; ++i) {
    const double along = 10 * ((i + 0.5) / 100 - 0.5);
    mean += finite_line(2, 0.5, tilt, 10, {along * std::sin(tilt), radius, along * std::cos(tilt)}, 30 * day) / 100;
  }
  CHECK(run.last("bore.wall_temperature") == Approx(mean).epsilon(0.025));
}

TEST_CASE("probes close to a pipe see the bedding") {
  const Outcome run = simulate(R"(
time: {duration: 30 d}
materials: {rock: {conductivity: 2, heat_capacity: 2.5e6}}
mesh: {geometry: section}
ground: {temperature: 0, layers: [{material: rock, vertical_conductivity: 0.5}]}
exchangers:
  pipe: {type: horizontal, layout: {pipes: 1, spacing: 1}, length: 1, buried_depth: 8, radius: 0.02, drive: {wall_power: 40}}
probes: {beside: {x: 0.15, depth: 8}, below: {x: 0, depth: 8.1}}
)");
  CHECK(run.last("probe.beside") == Approx(finite_line(2, 0.5, pi / 2, 20, {0, 0.15, 0}, 30 * day)).epsilon(0.02));
  CHECK(run.last("probe.below") == Approx(finite_line(2, 0.5, pi / 2, 20, {0, 0, 0.1}, 30 * day)).epsilon(0.02));
}

/// The steady moving line source of 40 W/m, for conductivities along and across a flow.
double steady_plume(double along, double across, double speed, double x, double y) {
  const double drift = water * speed / (2 * along);
  return 40 / (2 * pi * std::sqrt(along * across)) * std::exp(drift * x) *
         std::cyl_bessel_k(0, drift * std::hypot(x, y * std::sqrt(along / across)));
}

double steady_wall(double along, double across, double speed, double radius) {
  double mean = 0;
  for (int i = 0; i < 100; ++i)
    mean += steady_plume(along, across, speed, radius * std::cos(pi * i / 50), radius * std::sin(pi * i / 50)) / 100;
  return mean;
}

TEST_CASE("a plume disperses more along its flow than across it, at any angle to the grid") {
  const double speed = GENERATE(2e-6, 1e-5);
  const double degrees = GENERATE(0, 45, 200);
  CAPTURE(speed, degrees);
  const double c = std::cos(degrees * pi / 180), s = std::sin(degrees * pi / 180);
  const Outcome run = simulate(fmt::format(R"(
time: {{duration: 400 d}}
materials: {{sand: {{conductivity: 2, heat_capacity: 2.6e6}}}}
mesh: {{geometry: plan}}
ground: {{layers: [{{material: sand, darcy_velocity: [{}, {}], dispersivity: 1, transverse_dispersivity: 0.1}}], temperature: 0}}
exchangers:
  bore: {{type: boreholes, layout: {{positions: [[0, 0]]}}, length: 1, radius: 0.06, drive: {{wall_power: 40}}}}
probes: {{ridge: {{x: {}, y: {}}}, flank: {{x: {}, y: {}}}}}
)",
                                           speed * c, speed * s, 6 * c, 6 * s, 6 * c - 2 * s, 6 * s + 2 * c));
  const double along = 2 + water * speed, across = 2 + 0.1 * water * speed;
  CHECK(run.last("probe.ridge") == Approx(steady_plume(along, across, speed, 6, 0)).epsilon(0.02));
  CHECK(run.last("probe.flank") == Approx(steady_plume(along, across, speed, 6, 2)).epsilon(0.02));
  CHECK(run.last("bore.wall_temperature") == Approx(steady_wall(along, across, speed, 0.06)).epsilon(0.03));
}

TEST_CASE("a level pipe feels the part of a flow that crosses it, and what that disperses") {
  const Outcome run = simulate(R"(
time: {duration: 60 d}
materials: {sand: {conductivity: 2, heat_capacity: 2.5e6}}
ground:
  temperature: 0
  layers: [{material: sand, darcy_velocity: [6e-6, 8e-6], dispersivity: 0.5, transverse_dispersivity: 0.2, vertical_dispersivity: 0.02}]
exchangers:
  pipe: {type: horizontal, layout: {pipes: 1, spacing: 1}, length: 60, buried_depth: 5, radius: 0.02, drive: {wall_power: 2400}}
)");
  const double along = 2 + water * 1e-5 * (0.5 * 0.36 + 0.2 * 0.64), upright = 2 + water * 1e-5 * 0.02;
  CHECK(run.last("pipe.wall_temperature") == Approx(steady_wall(along, upright, 6e-6, 0.02)).epsilon(0.03));
}

TEST_CASE("oblique dispersion keeps its bounds beside a region that has none") {
  const Outcome run = simulate(R"(
time: {duration: 10 d}
mesh: {geometry: plan}
ground: {temperature: 10, layers: [{material: sand, darcy_velocity: [1e-5, 7e-6], dispersivity: 2, transverse_dispersivity: 0.2}]}
regions: {patch: {box: {x: [-5, 5], y: [-5, 5]}, material: sand, hydraulic_conductivity: 1e-4, temperature: 30}}
)");
  CHECK(run.summary.at("/checks/bounds") < 0.25 * run.summary.at("/checks/tolerance"));
  CHECK_THAT(run.warnings, Contains("disperses nothing"));
}

TEST_CASE("a geothermal flux crosses bedding by its vertical conductivity") {
  const Outcome run = simulate(R"(
time: {duration: 50 yr}
mesh: {geometry: section, x: [0, 1], depth: {from: 0, to: 40, cells: 20}}
ground: {temperature: 10, heat_flux: 0.06, layers: [{material: granite, thickness: 10, vertical_conductivity: 1}, {material: granite, vertical_conductivity: 2}]}
boundaries: {sides: adiabatic}
probes: {p: {x: 0.5, depth: 20}}
)");
  CHECK(run.last("probe.p") == Approx(10 + 0.6 + 0.3).margin(1e-4));
}

}  // namespace
}  // namespace teplo
