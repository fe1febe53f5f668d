#include "materials/soil.hpp"

#include <algorithm>
#include <cmath>

#include "materials/library.hpp"

namespace teplo {

Freezing pore_water_freezing(double conductivity, double heat_capacity, double water_content, bool fine) {
  const Material& water = library_water();
  const Freezing& ice = water.freezing.value();
  return {.temperature = 0,
          // The unfrozen-water curves are typical shapes, not measurements: 5 % of a sand's water and 40 % of a clay's
          // is liquid at -1 °C.
          .range = fine ? 0.1 : 0.02,
          .latent_heat = water_content * ice.latent_heat,
          // In a geometric mean of the constituents, ice takes the place of water.
          .conductivity = conductivity * std::pow(ice.conductivity / water.conductivity, water_content),
          .heat_capacity = heat_capacity - water_content * (water.heat_capacity - ice.heat_capacity),
          .exponent = fine ? 0.38 : 0.76};
}

/// Conductivities are by Johansen's method (Farouki, Thermal Properties of Soils, CRREL Monograph 81-1, 1981).
Material moist_soil(const SoilSolid& solid, double dry_density, double water_content) {
  const Material& water = library_water();
  const double pores = porosity(dry_density);
  const double saturation = water_content / pores;
  const auto saturated = [&](double filling) {
    return std::pow(solid.conductivity, 1 - pores) * std::pow(filling, pores);
  };
  const double dry = std::min((0.135 * dry_density + 64.7) / (grain_density - 0.947 * dry_density), solid.conductivity);
  const double kersten = saturation > 0 ? std::max(0.0, 1 + (solid.fine ? 1 : 0.7) * std::log10(saturation)) : 0;

  Material soil;
  soil.conductivity = std::lerp(dry, saturated(water.conductivity), kersten);
  soil.heat_capacity = dry_density * solid.specific_heat + water_content * water.heat_capacity;
  soil.density = dry_density + water_content * water.density.value();
  if (water_content > 0) {
    soil.freezing = pore_water_freezing(soil.conductivity, soil.heat_capacity, water_content, solid.fine);
    soil.freezing->conductivity = std::lerp(dry, saturated(water.freezing->conductivity), saturation);
  }
  return with_curve(soil);
}

}  // namespace teplo
