#include "materials/enthalpy_curve.hpp"

#include <algorithm>
#include <cmath>

namespace teplo {

EnthalpyCurve::EnthalpyCurve(std::vector<Knot> knots, double liquid_capacity, double frozen_capacity,
                             double latent_heat)
    : knots_(std::move(knots)), segments_(knots_.size() + 1, {0, liquid_capacity}), integrals_(knots_.size(), 0) {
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
      integrals_[i - 1] = integrals_[i] + mean_fraction * span;
    }
    segments_[i] = {enthalpy - slope * upper.temperature, slope};
    enthalpy -= slope * span;
  }
}

int EnthalpyCurve::segment_at(double temperature) const {
  int segment = liquid();
  while (segment > 0 && temperature < knots_[segment - 1].temperature) --segment;
  return segment;
}

double EnthalpyCurve::enthalpy(double temperature) const {
  const Segment& line = segments_[segment_at(temperature)];
  return line.offset + line.slope * temperature;
}

double EnthalpyCurve::frozen_fraction(double temperature) const {
  const int segment = segment_at(temperature);
  if (segment == liquid()) return 0;
  const Knot& upper = knots_[segment];
  if (segment == 0) return upper.frozen_fraction;
  const Knot& lower = knots_[segment - 1];
  return lower.frozen_fraction + (upper.frozen_fraction - lower.frozen_fraction) * (temperature - lower.temperature) /
                                     (upper.temperature - lower.temperature);
}

double EnthalpyCurve::fraction_integral(double temperature) const {
  const int segment = segment_at(temperature);
  if (segment == liquid()) return 0;
  const Knot& upper = knots_[segment];
  return integrals_[segment] +
         0.5 * (frozen_fraction(temperature) + upper.frozen_fraction) * (upper.temperature - temperature);
}

double EnthalpyCurve::mean_frozen_fraction(double first, double second) const {
  if (std::abs(first - second) < 1e-9) return frozen_fraction(0.5 * (first + second));
  return (fraction_integral(first) - fraction_integral(second)) / (second - first);
}

int EnthalpyCurve::next_segment(int segment, double temperature, bool outer, double slack) const {
  const double excess = temperature - clamp(segment, temperature);
  if (std::abs(excess) * segments_[segment].slope <= slack * liquid_capacity()) return segment;
  const int last_freezing = liquid() - 1;
  if (segment == liquid()) return outer ? last_freezing : segment;
  if (segment == last_freezing && excess > 0) return outer ? liquid() : segment;
  return std::min(segment_at(temperature), last_freezing);
}

}  // namespace teplo
