#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "catch.hpp"
#include "simulate.hpp"
#include "time/calendar.hpp"

namespace teplo {
namespace {

using std::numbers::pi;

const std::string slab = R"(
time: {duration: 1 yr}
materials:
  wet: {conductivity: 1.6, heat_capacity: 2.8e6, freezing: {latent_heat: 1.2e8, conductivity: 2.5, heat_capacity: 1.9e6}}
mesh: {geometry: section, x: [0, 1]}
ground: {layers: [{material: wet}], temperature: 4}
boundaries: {all: adiabatic, top: {temperature: -10}}
)";

struct Phase {
  double conductivity, capacity, difference;  // the last from the freezing point, in K
  double diffusivity() const { return conductivity / capacity; }
};

double neumann_front(Phase near, Phase far, double time) {
  const double speed = root_between(1e-7, 1e-3, [&](double s) {
    const auto flux = [&](Phase phase, double (*profile)(double)) {
      const double u = s / std::sqrt(phase.diffusivity());
      return phase.conductivity * phase.difference * std::exp(-u * u) / std::sqrt(pi * phase.diffusivity()) /
             profile(u);
    };
    return 1.2e8 * s - flux(near, std::erf) + flux(far, std::erfc);
  });
  return 2 * speed * std::sqrt(time);
}

TEST_CASE("a sharp front follows Neumann's solution with steps from a minute to a month") {
  for (const auto& [step, duration] :
       {std::pair{60.0, 3 * day}, {hour, 60 * day}, {day, year}, {30 * day, 900 * day}}) {
    CAPTURE(step);
    const std::string time = fmt::format("time={{duration: {}, step: {}, ground_step: {}}}", duration, step, step);
    CHECK(simulate(slab, {time}).last("frozen_volume") ==
          Approx(neumann_front({2.5, 1.9e6, 10}, {1.6, 2.8e6, 4}, duration)).epsilon(0.015));
    const Outcome melt = simulate(slab, {time, "ground.temperature=-4", "boundaries.top.temperature=10"});
    CHECK(melt["frozen_volume"][0] - melt.last("frozen_volume") ==
          Approx(neumann_front({1.6, 2.8e6, 10}, {2.5, 1.9e6, 4}, duration)).epsilon(0.015));
  }
}

TEST_CASE("a mixture settles within its freezing range where its enthalpy says") {
  const Outcome run =
      simulate(slab, {"materials.wet.freezing={latent_heat: 1.2e8, range: 4}", "mesh.depth={to: 1, cells: 10}",
                      "boundaries={all: adiabatic}", "time.duration=20 yr", "probes={p: {x: 0.5, depth: 0.2}}",
                      "regions={cold: {box: {x: [0, 1], depth: [0, 0.5]}, material: wet, temperature: -10}}"});
  const double expected = (0.5 * 2.8e6 * (4 - 10) - 0.5 * 1.2e8) / (2.8e6 + 1.2e8 / 4);
  CHECK(run.last("probe.p") == Approx(expected).margin(0.002));
  CHECK(run.last("frozen_volume") == Approx(-expected / 4).margin(0.001));
}

TEST_CASE("ice around a borehole follows the line sink") {
  const Outcome run = simulate(slab, {"mesh={geometry: plan}", "boundaries=null", "time.duration=200 d",
                                      "exchangers={well: {type: boreholes, layout: {positions: [[0, 0]]}, length: 1, "
                                      "radius: 0.03, drive: {wall_power: -60}}}"});
  const double frozen = 2.5 / 1.9e6;
  const double thawed = 1.6 / 2.8e6;
  const double square = root_between(1e-12, 1e-6, [&](double s) {
    return 1.2e8 * s - 60 / (4 * pi) * std::exp(-s / frozen) -
           1.6 * 4 * std::exp(-s / thawed) / std::expint(-s / thawed);
  });
  CHECK(run.last("frozen_volume") == Approx(4 * pi * square * 200 * day).epsilon(0.04));
  const double wall =
      60 / (4 * pi * 2.5) * (std::expint(-0.03 * 0.03 / (4 * frozen * 200 * day)) - std::expint(-square / frozen));
  CHECK(run.last("well.wall_temperature") == Approx(wall).epsilon(0.04));
}

const std::string tank = R"(
time: {duration: 12 h, step: 1 min}
mesh: {geometry: axisymmetric, r: {to: 0.5, cells: 2}, depth: {to: 1, cells: 2}}
ground: {layers: [{material: water}], temperature: 0}
boundaries: {all: adiabatic}
regions: {tank: {cylinder: {radius: 0.5, depth: [0, 1]}, material: water, temperature: 0}}
exchangers:
  coil:
    {type: coil, region: tank, circuits: 10, length: 2.5, flow: 200, resistance: 0.05, drive: {inlet_temperature: -8},
     fluid: {density: 1000, specific_heat: 4000, conductivity: 0.5, viscosity: 0.004},
     pipe: {outer_radius: 0.01, wall: 0.001, conductivity: 0.4, heat_capacity: 0}}
output: {series: 1 h}
)";

TEST_CASE("a coil freezes and melts as one tube does on a fine grid") {
  for (const auto& [start, brine] : {std::pair{0.0, -8.0}, {-0.01, 8.0}}) {
    CAPTURE(brine);
    const Outcome coil = simulate(tank, {fmt::format("regions.tank.temperature={}", start),
                                         fmt::format("exchangers.coil.drive.inlet_temperature={}", brine)});
    const Outcome tube = simulate(
        tank, {"exchangers=null", "regions=null", "time.ground_step=1 min",
               "mesh={geometry: axisymmetric, r: {from: 0.01, to: 0.1, cells: 200}, depth: [0, 25]}",
               fmt::format("ground.temperature={}", start),
               fmt::format("boundaries.r_min={{temperature: {}, convection: {}}}", brine, 1 / (0.05 * 2 * pi * 0.01))});
    for (const int row : {2, 6, 12}) {
      CHECK(coil["frozen_volume"][row] - coil["frozen_volume"][0] ==
            Approx(tube["frozen_volume"][row] - tube["frozen_volume"][0]).epsilon(0.03));
    }
  }
}

TEST_CASE("a tank freezes solid, cools on, thaws and freezes again") {
  save("brine.csv", "-10\n10\n-10\n");
  const Outcome run = simulate(
      tank, {"time={duration: 90 d, step: 1 h}", "output.series=30 d", "regions.tank.convection=natural",
             "regions.tank.ice_limit=0.8", "exchangers.coil.drive.inlet_temperature={file: brine.csv, step: 30 d}"});
  const double volume = pi * (0.25 - 25 * 0.01 * 0.01);
  CHECK(run["tank.ice_fraction"][1] == Approx(1).margin(1e-4));
  CHECK(run["tank.ice_mass"][1] == Approx(1000 * volume).epsilon(1e-4));
  CHECK(run["coil.energy"][1] == Approx(-volume * (333.5e6 + 10 * 2e6)).epsilon(0.003));
  CHECK(run["tank.ice_fraction"][2] == 0);
  CHECK(run["coil.energy"][2] == Approx(volume * 10 * 4.19e6).epsilon(0.015));
  CHECK(run["coil.energy"][3] == Approx(run["coil.energy"][1]).epsilon(1e-4));
  CHECK(run.warnings.find("above its limit") != std::string::npos);
}

TEST_CASE("water cooled from above mixes down to 4 °C and then stratifies") {
  const Outcome run = simulate(
      tank, {"exchangers=null", "time={duration: 8 d, step: 10 min}", "mesh.depth.cells=20", "output.series=1 d",
             "regions.tank.temperature=10", "regions.tank.convection=natural", "boundaries.top={flux: -50}",
             "probes={top: {r: 0.2, depth: 0.03}, bottom: {r: 0.2, depth: 0.9}}"});
  const double mixed = 10 - 50 * 3 * day / 4.19e6;
  CHECK(run["probe.top"][3] == Approx(mixed).margin(0.05));
  CHECK(run["probe.bottom"][3] == Approx(mixed).margin(0.05));
  CHECK(run.last("probe.bottom") == Approx(4).margin(0.15));
  CHECK(run.last("probe.top") < 1);
}

}  // namespace
}  // namespace teplo
