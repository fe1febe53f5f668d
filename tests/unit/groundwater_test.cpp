#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "catch.hpp"
#include "simulate.hpp"
#include "time/calendar.hpp"

namespace teplo {
namespace {

using std::numbers::pi;

constexpr double water = 4.18e6;

constexpr const char* stream = R"(
time: {duration: 200 d}
materials: {sand: {conductivity: 2, heat_capacity: 2.6e6}}
mesh: {geometry: plan}
ground: {layers: [{material: sand}], temperature: 0}
exchangers:
  well: {type: boreholes, layout: {positions: [[0, 0]]}, length: 1, radius: 0.06, drive: {wall_power: 40}}
output: {series: 100 d}
)";

/// The moving line source at a radius, without its factor for the direction.
double moving_line(double conductivity, double speed, double radius, double time) {
  const double reduced = water * speed / (2 * conductivity) * radius;
  const double end = std::log(4 * conductivity / 2.6e6 * time / (radius * radius));
  constexpr double step = 0.005;
  double sum = 0;
  for (int i = 0; end - i * step > -6; ++i) {
    const double ratio = std::exp(end - (i + 0.5) * step);
    sum += step * std::exp(-1 / ratio - reduced * reduced * ratio / 4);
  }
  return 40 / (4 * pi * conductivity) * sum;
}

void check_plume(double speed, double angle, double dispersivity, Settings settings = {}) {
  CAPTURE(speed, angle, dispersivity);
  const double conductivity = 2 + dispersivity * water * speed;
  const double drift = water * speed / (2 * conductivity);
  settings.push_back(fmt::format("ground.layers.0={{material: sand, darcy_velocity: [{}, {}], dispersivity: {}}}",
                                 speed * std::cos(angle), speed * std::sin(angle), dispersivity));
  settings.push_back(fmt::format("probes={{plume: {{x: {}, y: {}}}}}", 4 * std::cos(angle), 4 * std::sin(angle)));
  const Outcome run = simulate(stream, settings);
  CHECK(run.last("well.wall_temperature") ==
        Approx(std::cyl_bessel_i(0, drift * 0.06) * moving_line(conductivity, speed, 0.06, 200 * day)).epsilon(0.02));
  CHECK(run.last("probe.plume") ==
        Approx(std::exp(drift * 4) * moving_line(conductivity, speed, 4, 200 * day)).epsilon(0.04));
  CHECK(run.summary.at("/water_balance_error") < 1e-6);
}

TEST_CASE("wall and plume follow the moving line source, along the grid and across it") {
  for (const double speed : {1e-8, 3e-7, 3e-6}) {
    for (const double angle : {0.0, pi / 4, 3.6}) check_plume(speed, angle, 0);
  }
}

TEST_CASE("dispersion spreads a plume as conduction does") { check_plume(1e-6, 0, 0.5); }

TEST_CASE("heat leaves freely downstream") { check_plume(1e-6, 0, 0, {"mesh.x={to: 6}"}); }

constexpr double heat_speed = 1.5e-6 * water / 2.6e6, diffusivity = 2 / 2.6e6;

constexpr const char* channel = R"(
time: {duration: 100 d}
materials: {sand: {conductivity: 2, heat_capacity: 2.6e6}}
mesh: {geometry: plan, x: {from: 0, to: 40, cells: 200}, y: [0, 1]}
ground: {layers: [{material: sand, darcy_velocity: [1.5e-6, 0]}], temperature: 0}
boundaries: {all: adiabatic, x_min: {temperature: 10}}
probes: {p: {x: 22, y: 0.5}}
output: {series: 1 d}
)";

TEST_CASE("a front follows Ogata and Banks' solution") {
  const double reach = 2 * std::sqrt(diffusivity * 100 * day), travelled = heat_speed * 100 * day;
  const double exact = 5 * (std::erfc((22 - travelled) / reach) +
                            std::exp(heat_speed * 22 / diffusivity) * std::erfc((22 + travelled) / reach));
  CHECK(simulate(channel).last("probe.p") == Approx(exact).margin(0.05));
}

TEST_CASE("a wave is carried at second order") {
  const double frequency = 2 * pi / (50 * day);
  save_curve("wave.csv", 50 * day, 4000, [&](double time) { return std::sin(frequency * time); });
  const std::complex<double> decay =
      (heat_speed - std::sqrt(std::complex(heat_speed * heat_speed, 4 * frequency * diffusivity))) / (2 * diffusivity);
  const auto worst_error = [&](int cells) {
    const Outcome run =
        simulate(channel, {"time.duration=250 d", "probes.p.x=8", fmt::format("mesh.x.cells={}", cells),
                           fmt::format("time.ground_step={} h", 1200 / cells),
                           "boundaries.x_min.temperature={file: wave.csv, time: time, column: value, repeat: true}"});
    double worst = 0;
    for (int days = 200; days <= 250; ++days)
      worst = std::max(worst, std::abs(run["probe.p"][days] -
                                       std::exp(8.0 * decay + std::complex(0.0, frequency * days * day)).imag()));
    return worst;
  };
  CHECK(worst_error(100) / worst_error(200) == Approx(4).margin(0.5));
}

TEST_CASE("a front that cells cannot resolve stays within its bounds") {
  const Outcome run = simulate(channel, {"ground.layers.0.darcy_velocity=[3.0e-5, 0]", "mesh.x.cells=40",
                                         "time.duration=10 d", "output.series=2 h"});
  CHECK(std::is_sorted(run["probe.p"].begin(), run["probe.p"].end(), [](double a, double b) { return a < b - 1e-3; }));
  CHECK(run.last("probe.p") == Approx(10).margin(1e-3));
}

TEST_CASE("the steps of a front follow its width, and not the cells that it crosses") {
  const auto run = [](int cells) {
    return simulate(channel, {"ground.layers.0.darcy_velocity=[1.5e-5, 0]", fmt::format("mesh.x.cells={}", cells),
                              "time.duration=12 d", "output.series=12 h"});
  };
  const Outcome coarse = run(400), fine = run(3200);
  CHECK(fine.summary.at("/ground_steps") < 1.5 * coarse.summary.at("/ground_steps"));
  for (int row = 16; row <= 24; ++row) {
    // Ogata and Banks' second term shifts the front by diffusivity over speed.
    const double time = row * day / 2, travelled = 10 * heat_speed * time + diffusivity / (10 * heat_speed);
    CHECK(fine["probe.p"][row] ==
          Approx(5 * std::erfc((22 - travelled) / (2 * std::sqrt(diffusivity * time)))).margin(0.15));
  }
}

TEST_CASE("a steady plume takes long steps however fast its water is") {
  const Outcome run =
      simulate(stream, {"ground.layers.0.darcy_velocity=[1 m/d, 0]", "time.duration=10 yr", "output.series=1 yr"});
  // At the cells' Courant number of 1 it would take 25,000.
  CHECK(run.summary.at("/ground_steps") < 400);
  const double reduced = water / day / (2 * 2) * 0.06;
  CHECK(run.last("well.wall_temperature") ==
        Approx(40 / (2 * pi * 2) * std::cyl_bessel_i(0, reduced) * std::cyl_bessel_k(0, reduced)).epsilon(0.03));
}

TEST_CASE("a steady store loses to the water all that it is given") {
  const Outcome run = simulate(stream, {"ground.layers.0.darcy_velocity=[5e-6, 3e-6]", "output.series=1 d",
                                        "exchangers.well.layout={rectangle: [3, 3], spacing: 6}"});
  for (std::size_t row = 100; row < run["time"].size(); ++row)
    REQUIRE(run["well.loss"][row] == Approx(40).epsilon(0.01));
}

TEST_CASE("a given step is shortened where a front would cross too much in it") {
  const Settings fast{"ground.layers.0.darcy_velocity=[5e-6, 0]", "time.duration=40 d", "output.series=10 d"};
  Settings given = fast;
  given.emplace_back("time.ground_step=10 d");
  CHECK(simulate(channel, given)["probe.p"][3] == Approx(simulate(channel, fast)["probe.p"][3]).margin(0.25));
}

TEST_CASE("a wall or a plug of ice stops the water") {
  const auto arrives = [](const std::string& region) {
    return simulate(channel,
                    {"regions={plug: {box: {x: [10, 14], y: [0, 1]}, " + region + "}}", "boundaries.x_min=adiabatic",
                     "materials.wet={conductivity: 0.01, heat_capacity: 2.6e6, freezing: {temperature: 20, "
                     "latent_heat: 1.0e8}}",
                     "regions.warm={box: {x: [16, 18], y: [0, 1]}, material: sand, hydraulic_conductivity: 1.0e-4, "
                     "temperature: 10}",
                     "probes.p.x=37"})
        .last("probe.p");
  };
  CHECK(arrives("material: sand, hydraulic_conductivity: 1.0e-4") > 1);
  CHECK(arrives("material: sand") < 1e-3);
  CHECK(arrives("material: wet, hydraulic_conductivity: 1.0e-4") < 1e-3);
}

constexpr const char* aquifer = R"(
time: {duration: 100 d}
materials:
  sand: {conductivity: 2, heat_capacity: 2.6e6}
  clay: {conductivity: 1.5, heat_capacity: 2.2e6}
mesh: {geometry: axisymmetric}
ground:
  layers: [{material: clay, thickness: 30}, {material: sand, thickness: 0.5, hydraulic_conductivity: 1.0e-3}, {material: clay}]
  temperature: 10
exchangers:
  wells: {type: aquifer, warm: [0, 0], screen: [30, 30.5], flow: 1, drive: {inlet_temperature: 20}}
output: {series: 10 d}
)";

TEST_CASE("injection follows Lauwerier's radial solution, and the head Thiem's") {
  const Outcome run = simulate(
      aquifer,
      {"mesh.r={to: 200}", "probes={20: {r: 20, depth: 30.25}, 35: {r: 35, depth: 30.25}, 50: {r: 50, depth: 30.25}}"});
  for (const int radius : {20, 35, 50}) {
    const double area = pi * radius * radius;
    const double since = 100 * day - area * 0.5 * 2.6e6 / 4180;
    const double exact = 10 * std::erfc(area * std::sqrt(1.5 * 2.2e6) / (4180 * std::sqrt(since)));
    CHECK(run.last(fmt::format("probe.{}", radius)) - 10 == Approx(exact).margin(0.2));
  }
  const double head = 1e-3 / (2 * pi * 5e-4) * std::log(200 / 0.25);
  CHECK(run.last("wells.warm_head") == Approx(head).epsilon(0.01));
  CHECK(run.last("wells.pump_power") == Approx(9.81 * head / 0.5).epsilon(0.01));
  CHECK(run.summary.at("/water_balance_error") < 1e-6);
}

const Settings doublet{"mesh={geometry: plan}", "time.step=1 d",
                       "ground.layers=[{material: sand, hydraulic_conductivity: 1.0e-4}]",
                       "exchangers.wells={type: aquifer, warm: [-15, -10], cold: [15, 10], screen: [0, 20], flow: 2, "
                       "temperature_change: 5, drive: {power: {file: seasons.csv, step: 50 d}}}"};

TEST_CASE("a doublet has Thiem's head, reverses, and recovers as much in both models") {
  save("seasons.csv", "power\n20900\n-20900\n");
  std::vector<double> efficiencies;
  for (const char* model : {"spatial", "single-node"}) {
    CAPTURE(model);
    const Outcome run = simulate(aquifer, doublet, model);
    CHECK(run["wells.flow"][3] == Approx(1));
    CHECK(run["wells.flow"][8] == Approx(-1));
    CHECK(run["wells.inlet_temperature"][3] - run["wells.outlet_temperature"][3] == Approx(5));
    CHECK(run["wells.warm_head"][3] ==
          Approx(1e-3 / (2 * pi * 2e-3) * std::log(std::hypot(30, 20) / 0.25)).epsilon(0.01));
    CHECK(run["wells.cold_head"][3] == Approx(-run["wells.warm_head"][3]).epsilon(0.001));
    efficiencies.push_back(run.summary.at("/years/0/exchangers/wells/warm_recovery_efficiency"));
  }
  CHECK(efficiencies[0] < 1);
  CHECK(efficiencies[1] == Approx(efficiencies[0]).epsilon(0.05));
}

TEST_CASE("wells under an hourly load give the same water in steps of days as of hours") {
  std::string load = "power\n";
  for (int hours = 0; hours < 2400; ++hours)
    load += fmt::format("{}\n", (hours < 1200 ? 1 : -1) * (hours % 24 < 12 ? 30000 : hours % 24 < 18 ? -8000 : 0));
  save("days.csv", load);
  Settings settings = doublet;
  settings.insert(settings.end(),
                  {"exchangers.wells.drive.power={file: days.csv, step: 1 h}", "time.step=1 h", "output.series=7 h",
                   "mesh={geometry: plan, x: {from: -90, to: 90, cells: 60}, y: {from: -90, to: 90, cells: 60}}"});
  const Outcome run = simulate(aquifer, settings);
  settings.emplace_back("time.ground_step=1 h");
  const Outcome hourly = simulate(aquifer, settings);
  CHECK(run.summary.at("/ground_steps") < hourly.summary.at("/ground_steps") / 8);
  double worst = 0;
  for (std::size_t row = 180; row < run["time"].size(); ++row)
    worst = std::max(worst, std::abs(run["wells.outlet_temperature"][row] - hourly["wells.outlet_temperature"][row]));
  CHECK(worst < 5 * run.summary.at("/checks/tolerance"));
}

TEST_CASE("hot water in a permeable aquifer is warned of") {
  const Settings brief{"time.duration=2 d", "output.series=1 d", "ground.layers.1.hydraulic_conductivity=1.0e-4"};
  CHECK(simulate(aquifer, brief).warnings == "[]");
  Settings hot = brief;
  hot.emplace_back("exchangers.wells.drive.inlet_temperature=90");
  CHECK(simulate(aquifer, hot).warnings.find("buoyancy") != std::string::npos);
}

TEST_CASE("a pipe in a permeable region feels the flow through it") {
  const auto run = [](const char* region) {
    return simulate(stream, {"time.duration=10 d", "output.series=10 d", "ground.layers.0.darcy_velocity=[5e-6, 0]",
                             fmt::format("regions.pit={}", region)});
  };
  const auto wall = [](double speed) {
    const double reduced = water * speed / (2 * 2) * 0.06;
    return 40 / (2 * pi * 2) * std::cyl_bessel_i(0, reduced) * std::cyl_bessel_k(0, reduced);
  };
  const Outcome same = run("{box: {x: [-2, 2], y: [-2, 2]}, material: sand, hydraulic_conductivity: 1e-4}");
  CHECK(same.last("well.wall_temperature") == Approx(wall(5e-6)).epsilon(0.01));
  CHECK(same.warnings == "[]");
  // A cylinder that is three times as permeable draws in half as much water again.
  const Outcome gravel = run("{cylinder: {radius: 0.6}, material: sand, hydraulic_conductivity: 3e-4}");
  CHECK(gravel.last("well.wall_temperature") == Approx(wall(7.5e-6)).epsilon(0.03));
}

/// Benchmark TH1 of InterFrost (Kurylyk and others, Advances in Water Resources 70, 172, 2014).
constexpr const char* thawing = R"(
time: {duration: 20 d}
materials:
  soil: {conductivity: 1.839, heat_capacity: 3.201e6, freezing: {latent_heat: 1.67e8, conductivity: 2.619, heat_capacity: 2.169e6}}
mesh: {geometry: plan, x: {from: 0, to: 0.4, cells: 80}, y: [0, 1]}
ground: {layers: [{material: soil, darcy_velocity: [0, 0]}], temperature: -0.002}
boundaries: {all: adiabatic, x_min: {temperature: 1}}
)";

TEST_CASE("water that ice does not hold back thaws the ground as Lunardini's solution says") {
  for (const double metres_a_year : {10, 100}) {
    // The heat that reaches the front at X is that of the steady profile: L dX/dt = c v ΔT / (1 - exp(-X / length)).
    const double carried = water * metres_a_year / year;
    const double length = 1.839 / carried;
    const double front = root_between(
        0, 1, [&](double x) { return x + length * std::expm1(-x / length) - carried / 1.67e8 * 20 * day; });
    const Outcome run = simulate(thawing, {fmt::format("ground.layers.0.darcy_velocity=[{} m/yr, 0]", metres_a_year),
                                           "ground.layers.0.ice_impedance=0"});
    CHECK(0.4 - run.last("frozen_volume") == Approx(front).epsilon(0.01));
  }
}

TEST_CASE("half-frozen ground passes the share of the water that its impedance says") {
  // A wave of the temperature would travel with the water, so the heat that it brings in measures the flow.
  const auto gained = [](double impedance, double speed) {
    const Outcome run =
        simulate(thawing, {"materials.soil.freezing={latent_heat: 1e6, range: 200}", "ground.temperature=-100",
                           "boundaries.x_min.temperature=-99.9", "time.duration=1 d", "probes={p: {x: 0.25, y: 0.5}}",
                           fmt::format("ground.layers.0.darcy_velocity=[{}, 0]", speed),
                           fmt::format("ground.layers.0.ice_impedance={}", impedance)});
    return run.last("probe.p") + 100;
  };
  CHECK(gained(2, 2e-5) == Approx(gained(0, 2e-6)).epsilon(0.01));
  CHECK(gained(2, 2e-6) < 0.8 * gained(0, 2e-6));
  CHECK_THAT(complaint(thawing, {"ground.layers.0.ice_impedance=2"}), Contains("no effect"));
}

}  // namespace
}  // namespace teplo
