#pragma once

#include <span>

#include "exchangers/rings.hpp"
#include "materials/convection.hpp"

namespace teplo {

/// Sets the conductances in W/(m K) from the wall through each ring to the host, for the temperatures of those same
/// nodes. A ring with a sharp front in it has its temperature at the front, so ice grows and melts smoothly.
///
/// With `convection`, the liquid outside all ice is mixed behind a film, and melt trapped inside convects as a ring.
/// Returns the node that the film lies on, or 0.
int conduct_rings(const Rings& rings, const Material& material, const Convection* convection,
                  std::span<const double> temperatures, std::span<double> conductances);

}  // namespace teplo
