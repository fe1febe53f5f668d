#pragma once

#include "materials/material.hpp"

namespace teplo {

/// The grains of a soil.
struct SoilSolid {
  const char* name;
  double specific_heat;  ///< J/(kg K)
  double conductivity;   ///< W/(m K)
  bool fine;             ///< Clay-like: holds unfrozen water well below 0 °C
};

/// Density of mineral grains in kg/m³, as Johansen's method takes it.
inline constexpr double grain_density = 2700;

/// The most water that the pores of a soil hold, in m³/m³.
constexpr double porosity(double dry_density) { return 1 - dry_density / grain_density; }

/// How the water of a soil freezes, from its unfrozen properties and its water content in m³/m³.
Freezing pore_water_freezing(double conductivity, double heat_capacity, double water_content, bool fine);

/// A soil of grains, water and air, with a dry density in kg/m³ and a water content in m³/m³.
Material moist_soil(const SoilSolid& solid, double dry_density, double water_content);

}  // namespace teplo
