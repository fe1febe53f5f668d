#include "exchangers/ring_conduction.hpp"

#include <algorithm>

namespace teplo {

void conduct_rings(const Rings& rings, const Material& material, std::span<const double> temperatures,
                   std::span<double> conductances) {
  constexpr double trace = 0.02;  // of a ring: a front is no nearer to its faces
  const std::size_t count = rings.rings.size();
  const bool sharp = material.freezing && material.freezing->range == 0;
  const EnthalpyCurve& curve = material.curve;
  const double by_ice = material.freezing ? material.freezing->conductivity - material.conductivity : 0;
  double before = 0;
  EnthalpyCurve::Point inner = curve.point_at(temperatures[0]);
  for (std::size_t link = 0; link <= count; ++link) {
    const EnthalpyCurve::Point own = curve.point_at(temperatures[link + 1]);
    const double frozen = own.frozen_fraction;
    double distance = link < count ? rings.rings[link].node : rings.host;
    if (link < count && sharp && frozen > 0 && frozen < 1) {
      const bool melt_inside = inner.temperature > curve.liquidus();
      distance = rings.rings[link].distance_holding(std::clamp(melt_inside ? 1 - frozen : frozen, trace, 1 - trace));
    }
    conductances[link] =
        (material.conductivity + by_ice * curve.mean_frozen_fraction(inner, own)) / (distance - before);
    before = distance;
    inner = own;
  }
}

}  // namespace teplo
