#include "catch.hpp"
#include "materials/convection.hpp"
#include "materials/fluid.hpp"
#include "materials/library.hpp"
#include "materials/soil.hpp"

namespace teplo {
namespace {

TEST_CASE("water has its handbook properties, and is densest at 4 °C") {
  const FluidProperties at_20 = water().at(20);
  CHECK(at_20.density == Approx(998.2).epsilon(2e-4));
  CHECK(at_20.specific_heat == Approx(4182).epsilon(0.002));
  CHECK(at_20.conductivity == Approx(0.598).epsilon(0.01));
  CHECK(at_20.viscosity == Approx(1.002e-3).epsilon(0.005));
  CHECK(water().at(80).viscosity == Approx(0.354e-3).epsilon(0.01));
  const Convection convection(library_water());
  CHECK(convection.overturns(5, 6));
  CHECK(!convection.overturns(2, 3));
  // A ring of melt that spans the greatest density turns as two, and so carries less for as much buoyancy.
  const auto ring = [&](double wall) { return convection.ring_factor(wall, 0, 0.01, 0.05); };
  CHECK(ring(densest_water + 1e-3) == Approx(ring(densest_water)).epsilon(0.01));
  CHECK(ring(8) < 0.8 * ring(densest_water));
  CHECK(ring(30) > ring(densest_water));
}

TEST_CASE("water's film on a wall is Churchill and Chu's, to five digits") {
  const Material& material = library_water();
  const Convection convection(material);
  const double diffusivity = material.conductivity / material.heat_capacity;
  const double height = 2;
  for (int i = 0; i < 300; ++i) {
    const double bulk = 4.1 + 0.33 * i;
    const double viscosity = water_viscosity(bulk + 1.5);
    const double rayleigh =
        gravity * (water_density(bulk) - water_density(bulk + 3)) * std::pow(height, 3) / (viscosity * diffusivity);
    const double prandtl = viscosity / material.density.value() / diffusivity;
    const double root =
        0.825 + 0.387 * std::pow(rayleigh, 1.0 / 6) / std::pow(1 + std::pow(0.492 / prandtl, 9.0 / 16), 8.0 / 27);
    CHECK(convection.upright_films(bulk + 3, bulk).wall(height) ==
          Approx(root * root * material.conductivity / height).epsilon(1e-5));
  }
}

TEST_CASE("brines have their handbook freezing points and densities") {
  struct Row {
    const char* name;
    double freezing_point, density, viscosity;  // at 30 % by mass, the last two at 20 °C
  };
  for (const Row& row : {Row{"ethylene-glycol", -14.5, 1038, 2.17e-3},
                         {"propylene-glycol", -13, 1024, 3.0e-3},
                         {"ethanol", -20.3, 953.8, 2.67e-3}}) {
    const Fluid fluid = brine(row.name, 0.3);
    CHECK(fluid.freezing_point.value_or(0) == Approx(row.freezing_point).margin(0.6));
    CHECK(fluid.at(20).density == Approx(row.density).epsilon(0.002));
    CHECK(fluid.at(20).viscosity == Approx(row.viscosity).epsilon(0.04));
    CHECK(brine(row.name, 0).at(20).specific_heat == Approx(4182).epsilon(0.005));
  }
}

TEST_CASE("a moist soil holds the sensible and latent heat of its parts") {
  const Material soil = moist_soil({"quartz", 740, 5.3, false}, 1600, 0.3);
  CHECK(soil.heat_capacity == Approx(1600 * 740 + 300 * 4190).epsilon(0.002));
  const Freezing freezing = soil.freezing.value_or(Freezing{});
  CHECK(freezing.latent_heat == Approx(0.3 * 333.5e6).epsilon(0.002));
  CHECK(freezing.conductivity > soil.conductivity);
  CHECK(moist_soil({"clay", 880, 1.6, true}, 1600, 0.3).curve.frozen_fraction(-1) <
        soil.curve.frozen_fraction(-1) - 0.1);
}

TEST_CASE("enthalpy rises with temperature in every material of the library") {
  for (const LibraryEntry& entry : material_library()) {
    CAPTURE(entry.material.name);
    const EnthalpyCurve& curve = entry.material.curve;
    for (int tenths = -500; tenths < 1000; tenths += 7)
      REQUIRE(curve.enthalpy((tenths + 7) / 10.0) > curve.enthalpy(tenths / 10.0));
  }
  CHECK(library_water().curve.enthalpy(10) - library_water().curve.enthalpy(-10) ==
        Approx(41.9e6 + 333.5e6 + 20e6).epsilon(1e-4));
}

}  // namespace
}  // namespace teplo
