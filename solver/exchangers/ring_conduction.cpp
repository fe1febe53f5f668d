#include "exchangers/ring_conduction.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace teplo {
namespace {

constexpr std::size_t most_nodes = 64;
/// Less of a ring than this is not ice, and more than 1 less this is solid.
constexpr double trace = 0.02;
constexpr double mixed = 100;  // conductance within mixed liquid, over the film's

using PerNode = std::array<double, most_nodes>;

/// The first ring outside all ice that is not solid; one past the rings if there is none.
int surface_of(const PerNode& frozen, int rings) {
  int last = rings;
  while (last > 0 && frozen[last] < trace) --last;
  return last == 0 || frozen[last] >= 1 ? last + 1 : last;
}

/// Lets the melt between the wall and the first ice convect.
void stir_melt(const Rings& rings, const Convection& convection, const PerNode& frozen, int surface,
               std::span<const double> temperatures, std::span<double> conductances) {
  int ice = 1;
  while (ice < surface && frozen[ice] < trace) ++ice;
  if (ice == 1 || ice > static_cast<int>(rings.rings.size()) || frozen[ice] < trace ||
      temperatures[0] <= temperatures[ice])
    return;
  const Ring& front = rings.rings[ice - 1];
  const double factor = convection.ring_factor(temperatures[0], temperatures[ice], rings.rings[0].inner_radius,
                                               std::lerp(front.outer_radius, front.inner_radius, frozen[ice]));
  for (int link = 0; link < ice; ++link) conductances[link] *= factor;
}

}  // namespace

int conduct_rings(const Rings& rings, const Material& material, const Convection* convection,
                  std::span<const double> temperatures, std::span<double> conductances) {
  const int count = static_cast<int>(rings.rings.size());
  PerNode frozen{};
  for (int node = 1; node <= count; ++node) frozen.at(node) = material.curve.frozen_fraction(temperatures[node]);
  const bool sharp = material.freezing && material.freezing->range == 0;
  const int surface = convection != nullptr ? surface_of(frozen, count) : count + 1;

  double before = 0;
  for (int node = 1; node <= std::min(surface, count); ++node) {
    const Ring& ring = rings.rings[node - 1];
    double distance = ring.node;
    double conductivity = material.conductivity_between(temperatures[node - 1], temperatures[node]);
    if (node == surface && frozen[node] < trace) {
      distance = std::lerp(ring.inner, ring.outer, trace);
      if (material.freezing) conductivity = material.freezing->conductivity;
    } else if (sharp && frozen[node] > 0 && frozen[node] < 1) {
      const bool melt_inside = temperatures[node - 1] > material.curve.liquidus();
      distance = ring.distance_holding(std::clamp(melt_inside ? 1 - frozen[node] : frozen[node], trace, 1 - trace));
    }
    conductances[node - 1] = conductivity / (distance - before);
    before = distance;
  }
  if (convection != nullptr) stir_melt(rings, *convection, frozen, surface, temperatures, conductances);
  if (surface > count) {
    conductances[count] =
        material.conductivity_between(temperatures[count], temperatures[count + 1]) / (rings.host - before);
    return 0;
  }
  const Ring& ring = rings.rings[surface - 1];
  const double film = std::lerp(ring.inner_perimeter, ring.outer_perimeter, frozen[surface]) *
                      convection->tube_film(temperatures[surface], temperatures[count + 1],
                                            2 * std::lerp(ring.inner_radius, ring.outer_radius, frozen[surface]));
  std::fill(conductances.begin() + surface, conductances.end(), mixed * count * film);
  conductances[surface] = film;
  return surface;
}

}  // namespace teplo
