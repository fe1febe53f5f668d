#pragma once

#include <span>
#include <vector>

#include "materials/soil.hpp"

namespace teplo {

struct LibraryEntry {
  Material material;
  const char* source;  ///< A key of `library_sources`, then any assumption made here
};

struct LibrarySource {
  const char* key;
  const char* citation;
};

const std::vector<LibraryEntry>& material_library();
const Material& library_water();
/// Above this many °C, the ice of a library material would melt or its water boil.
double highest_temperature(const Material& material);
/// The grains from which `moist_soil` makes soils; their source has the key "stores".
std::span<const SoilSolid> soil_solids();
std::span<const LibrarySource> library_sources();

}  // namespace teplo
