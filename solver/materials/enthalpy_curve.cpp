#include "materials/enthalpy_curve.hpp"

#include <algorithm>
#include <cmath>

namespace teplo {

EnthalpyCurve::EnthalpyCurve(std::vector<Knot> knots, double liquid_capacity, double frozen_capacity,
                             double latent_heat)
    : knots_(std::move(knots)),
      segments_(knots_.size() + 1, {0, liquid_capacity}),
      rates_(segments_.size(), 0),
      integrals_(knots_.size(), 0) {
  double enthalpy = liquid_capacity * liquidus();
  for (int i = liquid() - 1; i >= 0; --i) {
    const Knot& upper = knots_[i];
    double slope = std::lerp(liquid_capacity, frozen_capacity, upper.frozen_fraction);
    double span = 0;
    if (i > 0) {
      const Knot& lower = knots_[i - 1];
      const double mean_fraction = 0.5 * (lower.frozen_fraction + upper.frozen_fraction);
      span = upper.temperature - lower.temperature;
      slope = std::lerp(liquid_capacity, frozen_capacity, mean_fraction) +
              latent_heat * (lower.frozen_fraction - upper.frozen_fraction) / span;
      rates_[i] = (lower.frozen_fraction - upper.frozen_fraction) / span;
      integrals_[i - 1] = integrals_[i] + mean_fraction * span;
    }
    segments_[i] = {enthalpy - slope * upper.temperature, slope};
    enthalpy -= slope * span;
  }
}

double EnthalpyCurve::enthalpy(double temperature) const {
  const Segment& line = segments_[segment_at(temperature)];
  return line.offset + line.slope * temperature;
}

int EnthalpyCurve::leave_segment(int segment, double temperature, bool outer) const {
  const int way = temperature > clamp(segment, temperature) ? 1 : -1;
  const auto ends_stretch = [&](int at) { return way * (rates_[at + way] - rates_[at]) < 0; };
  // A flat segment's line overshoots, so even a free move stops at the first steepest one that it would cross.
  const auto is_peak = [&](int at) { return rates_[at] >= rates_[at - 1] && rates_[at] > rates_[at + 1]; };
  if (!outer && ends_stretch(segment)) return segment;
  const int goal = segment_at(temperature);
  int next = segment + way;
  while (next != goal && !(outer ? is_peak(next) : ends_stretch(next))) next += way;
  return next;
}

}  // namespace teplo
