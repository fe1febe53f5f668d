#include "materials/library.hpp"

#include <array>
#include <limits>

namespace teplo {
namespace {

constexpr std::array<LibrarySource, 6> sources{{
    {"EN 12524", "design values of building materials, as tabulated in the ht library (C. Bell)"},
    {"ASHRAE", "Handbook of Fundamentals, as tabulated in the ht library (C. Bell)"},
    {"VDI 4640", "part 1, typical values and middles of ranges, as tabulated in LargeTESmtk (M. Reisenbichler)"},
    {"Kots", "Kots, Pankevych and Badiaka (2023), doi:10.31649/2311-1429-2023-2-159-166, tables 1 and 2"},
    {"stores", "a Russian-language survey of ground heat stores and their pipes, tables 1 and 2"},
    {"Beier", "Beier, Smith and Spitler, Geothermics 40 (2011), the grout of the sandbox test"},
}};

constexpr std::array<SoilSolid, 14> solids{{
    {"basalt", 840, 1.3, false},
    {"clay", 880, 1.6, true},
    {"granite", 750, 2.4, false},
    {"gravel", 900, 0.84, false},
    {"humus", 2010, 0.07, true},
    {"limestone", 580, 2.3, false},
    {"kaolin", 980, 1.6, true},
    {"quartz", 740, 5.3, false},
    {"marble", 800, 2.6, false},
    {"quartz-sand", 820, 0.84, false},
    {"river-sand", 860, 0.86, false},
    {"marly-sandstone", 960, 1.8, false},
    {"red-sandstone", 710, 1.8, false},
    {"peat", 2090, 0.07, true},
}};

Material plain(const char* name, double conductivity, double density, double specific_heat) {
  Material material;
  material.name = name;
  material.conductivity = conductivity;
  material.heat_capacity = density * specific_heat;
  material.density = density;
  return with_curve(material);
}

Material soil(const char* name, double conductivity, double density, double capacity, double water_content, bool fine) {
  Material material = plain(name, conductivity, density, capacity / density);
  material.freezing = pore_water_freezing(conductivity, capacity, water_content, fine);
  return with_curve(material);
}

/// The source gives no sensible properties; these are round values for waxes and fatty acids.
LibraryEntry organic(const char* name, double melting_point, double latent_heat, double density) {
  Material material = plain(name, 0.2, density, 2200);
  material.freezing = Freezing{melting_point, 0, latent_heat * density, material.conductivity, material.heat_capacity};
  material.liquid = Liquid{.viscosity = 6e-3, .expansion = 8e-4};
  return {with_curve(material), "Kots; conductivity, specific heat, viscosity and expansion assumed"};
}

}  // namespace

LibraryEntry calcium_carbonate() {
  Material material = plain("calcium-carbonate", 2.3, 2700, 1000);
  material.reaction = Reaction{860, 4.82e9, 1e-5};
  return {material, "Kots; conductivity, specific heat, density and rate assumed"};
}

/// Ice keeps the water's volume and mass, so its capacity is that of 1000 kg.
const Material& library_water() {
  static const Material water = [] {
    Material material = plain("water", 0.6, 1000, 4190);
    material.freezing = Freezing{.latent_heat = 333.5e6, .conductivity = 2.2, .heat_capacity = 2.0e6};
    material.liquid = Liquid{.water = true};
    return with_curve(material);
  }();
  return water;
}

const std::vector<LibraryEntry>& material_library() {
  static const std::vector<LibraryEntry> library{
      {library_water(), "EN 12524; 333.5 kJ/kg to freeze"},
      {plain("ice", 2.2, 900, 2000), "EN 12524; never melts, unlike water below 0 °C"},
      {plain("concrete", 2.0, 2400, 1000), "EN 12524"},
      {plain("reinforced-concrete", 2.3, 2300, 1000), "EN 12524"},
      {plain("steel", 50, 7800, 450), "EN 12524"},
      {plain("polyethylene", 0.5, 980, 1800), "EN 12524"},
      {plain("bentonite-grout", 0.73, 1100, 3.8e6 / 1100), "Beier; density assumed"},
      {plain("cement-grout", 1.15, 1800, 1000), "EN 12524; taken as concrete of 1800 kg/m3"},
      {plain("enhanced-grout", 2.0, 1800, 1200), "assumed; a usual specification"},
      {plain("eps", 0.0355, 20, 1470), "ASHRAE"},
      {plain("xps", 0.026, 32.5, 1470), "ASHRAE"},
      {plain("polyurethane", 0.026, 40, 1470), "ASHRAE"},
      {plain("mineral-wool", 0.04, 32, 840), "ASHRAE"},
      {plain("foam-glass", 0.048, 130, 750), "ASHRAE"},
      {plain("clay", 1.5, 1500, 2085), "EN 12524"},
      {plain("sand", 2.0, 1950, 1045), "EN 12524"},
      {plain("dry-clay", 0.5, 1900, 1.55e6 / 1900), "VDI 4640"},
      {plain("dry-sand", 0.4, 2000, 725), "VDI 4640"},
      {plain("dry-gravel", 0.4, 2000, 725), "VDI 4640"},
      {soil("moist-sand", 1.4, 2050, 1.9e6, 0.12, false), "VDI 4640; water content 0.12 assumed"},
      {soil("saturated-sand", 2.4, 2100, 2.5e6, 0.3, false), "VDI 4640; water content 0.3 assumed"},
      {soil("saturated-gravel", 1.8, 2100, 2.4e6, 0.25, false), "VDI 4640; water content 0.25 assumed"},
      {soil("saturated-clay", 1.8, 2100, 2.4e6, 0.3, true), "VDI 4640; water content 0.3 assumed"},
      {plain("basalt", 3.5, 2850, 1000), "EN 12524"},
      {plain("limestone", 2.3, 2600, 1000), "EN 12524"},
      {plain("marble", 3.5, 2800, 1000), "EN 12524"},
      {plain("sandstone", 2.3, 2600, 1000), "EN 12524"},
      {plain("granite", 2.7, 2.2e6 / 790, 790), "Kots"},
      {plain("salt", 9, 2.0e6 / 920, 920), "Kots"},
      {plain("cast-iron", 50, 3.6e6 / 460, 460), "Kots"},
      {plain("brick", 0.6, 1.4e6 / 840, 840), "Kots"},
      {plain("dry-soil", 1.0, 1.0e6 / 790, 790), "Kots"},
      {plain("oil", 0.1, 1.9e6 / 2400, 2400), "Kots"},
      {plain("diethylene-glycol", 0.2, 2.9e6 / 2800, 2800), "Kots; conductivity assumed"},
      organic("myristic-acid", 58, 203.6e3, 962.2),
      organic("margaric-acid", 68, 216.6e3, 857.8),
      organic("stearic-acid", 70, 181.8e3, 847.0),
      organic("paraffin-c32", 73, 212.0e3, 781.4),
      organic("ceresin", 75, 165.1e3, 870.0),
      organic("paraffin-c24", 51.1, 141.2e3, 778.6),
      // The source labels this one C14, which melts near 6 °C, so it goes by its melting point.
      organic("paraffin-52", 51.6, 150.8e3, 770.0),
      calcium_carbonate(),
  };
  return library;
}

double highest_temperature(const Material& material) {
  if (material.name == "ice") return 0;
  return material.freezing && material.freezing->temperature == 0 ? 100 : std::numeric_limits<double>::infinity();
}

std::span<const SoilSolid> soil_solids() { return solids; }

std::span<const LibrarySource> library_sources() { return sources; }

}  // namespace teplo
