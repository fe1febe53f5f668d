#include <cmath>

#include "catch.hpp"
#include "simulate.hpp"
#include "time/calendar.hpp"

namespace teplo {
namespace {

// So thin and so conductive that it has the temperature of its faces.
constexpr const char* film = R"(
time: {duration: 4 d}
materials:
  salt: {conductivity: 400, heat_capacity: 2.0e6, reaction: {temperature: 80, enthalpy: 1.0e9, rate: 1.0e-6}}
mesh: {geometry: section, x: [0, 1], depth: [0, 0.001]}
ground: {layers: [{material: sand}], temperature: 90}
boundaries: {sides: adiabatic}
regions: {bed: {box: {x: [0, 1], depth: [0, 0.001]}, material: salt}}
output: {series: 1 d}
)";

TEST_CASE("a reaction follows its closed form at a fixed temperature") {
  const Outcome charging = simulate(film);
  const Outcome discharging = simulate(film, {"ground.temperature=75", "regions.bed.conversion=0.9"});
  for (int days = 0; days <= 4; ++days) {
    CHECK(charging["bed.conversion"][days] == Approx(1 - std::exp(-1e-5 * days * day)).margin(1e-4));
    CHECK(discharging["bed.conversion"][days] == Approx(0.9 * std::exp(-5e-6 * days * day)).margin(1e-4));
  }
}

TEST_CASE("a sealed store keeps its charge") {
  const Outcome run =
      simulate(film, {"ground.temperature=75", "regions.bed.conversion=0.9", "regions.bed.sealed=[[0.5 d, 3 d]]"});
  CHECK(run["bed.conversion"][1] == Approx(0.9 * std::exp(-5e-6 * day / 2)).margin(1e-4));
  CHECK(run["bed.conversion"][3] == run["bed.conversion"][1]);
  CHECK(run["bed.conversion"][4] == Approx(0.9 * std::exp(-5e-6 * 1.5 * day)).margin(1e-4));
}

TEST_CASE("an insulated reaction warms itself to equilibrium and stops, at any step") {
  for (const char* step : {"time.ground_step=auto", "time.ground_step=1 d"}) {
    const Outcome run = simulate(film, {step, "ground.temperature=20", "regions.bed.conversion=1",
                                        "boundaries={all: adiabatic}", "materials.salt.reaction.rate=1.0e-3"});
    CHECK(run.last("bed.mean_temperature") == Approx(80).margin(0.01));
    CHECK(run.last("bed.conversion") == Approx(1 - 60 * 2e6 / 1e9).margin(1e-4));
  }
}

TEST_CASE("a coil charges a bed with its sensible heat and all of its reaction") {
  const Outcome run = simulate(
      film, {"time.duration=30 d", "materials.salt.conductivity=2", "mesh.depth=[0, 0.5, 1]",
             "regions.bed.box.depth=[0, 1]", "boundaries={all: adiabatic}", "ground.temperature=70",
             "exchangers={coil: {type: coil, region: bed, length: 100, flow: 0.5, drive: {inlet_temperature: 95}, "
             "pipe: {outer_radius: 0.01, wall: 0.001, conductivity: 20}}}"});
  CHECK(run.last("bed.conversion") == Approx(1).margin(1e-4));
  CHECK(run.last("coil.energy") == Approx((1 - 100 * 3.1416e-4) * (1e9 + 25 * 2e6)).epsilon(0.005));
}

}  // namespace
}  // namespace teplo
