#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace teplo {

/// Enthalpy per volume against temperature, in straight segments. The last segment is the liquid, whose enthalpy is
/// 0 at 0 °C. A material that cannot freeze has only that one.
///
/// Nested Newton iteration works within the stretches over which the segments steepen with temperature. A built-in
/// curve is one such stretch and the liquid.
class EnthalpyCurve {
 public:
  /// A sharp change is spread over this many kelvin, so that temperature alone fixes the state.
  static constexpr double sharp_range = 1e-3;

  struct Knot {
    double temperature;
    double frozen_fraction;
  };
  struct Segment {
    double offset;  ///< J/m³
    double slope;   ///< J/(m³ K)
  };

  EnthalpyCurve() : EnthalpyCurve(0) {}
  explicit EnthalpyCurve(double capacity) : segments_{{0, capacity}} {}
  /// Knots rise in temperature to a frozen fraction of 0. Capacities are in J/(m³ K) and the latent heat in J/m³,
  /// the last two for a frozen fraction of 1.
  EnthalpyCurve(std::vector<Knot> knots, double liquid_capacity, double frozen_capacity, double latent_heat);

  bool freezes() const { return !knots_.empty(); }
  /// The temperature above which all is liquid.
  double liquidus() const { return knots_.back().temperature; }
  int liquid() const { return static_cast<int>(knots_.size()); }
  double liquid_capacity() const { return segments_.back().slope; }
  const Segment& segment(int index) const { return segments_[index]; }
  int segment_at(double temperature) const;

  double enthalpy(double temperature) const;
  /// A place on the curve.
  struct Point {
    double temperature;
    double frozen_fraction;
    double integral;  ///< Of the frozen fraction from there up, in K
  };
  Point point_at(double temperature) const;
  double frozen_fraction(double temperature) const { return point_at(temperature).frozen_fraction; }
  double fraction_integral(double temperature) const { return point_at(temperature).integral; }
  /// Mean frozen fraction over the temperatures between two.
  double mean_frozen_fraction(double first, double second) const;
  double mean_frozen_fraction(const Point& first, const Point& second) const;

  /// The segment to linearise on next, after a solve on `segment` gave `temperature`. In the inner iteration of
  /// nested Newton (`outer` false) nothing leaves its stretch.
  /// A segment is kept until its end is passed by the heat that warms the liquid by `slack` kelvin.
  int next_segment(int segment, double temperature, bool outer, double slack = 1e-5) const {
    const double excess = temperature - clamp(segment, temperature);
    if (std::abs(excess) * segments_[segment].slope <= slack * liquid_capacity()) return segment;
    return leave_segment(segment, temperature, outer);
  }
  /// Where to go on from after a move between segments. Into a sharp change it is the temperature of the same
  /// enthalpy: the nearest one would lie at the change's far end, and have the other phase's conductivity.
  double entering(int from, int to, double temperature) const {
    if (liquid() != 2 || to != 1 || from == to) return temperature;
    return (segments_[from].offset + segments_[from].slope * temperature - segments_[to].offset) / segments_[to].slope;
  }
  /// The temperature on a segment that is nearest to one given.
  double clamp(int segment, double temperature) const {
    if (segment > 0) temperature = std::max(temperature, knots_[segment - 1].temperature);
    return segment < liquid() ? std::min(temperature, knots_[segment].temperature) : temperature;
  }

 private:
  int leave_segment(int segment, double temperature, bool outer) const;

  std::vector<Knot> knots_;
  std::vector<Segment> segments_;
  std::vector<double> rates_;      // by segment: the share that freezes for each kelvin
  std::vector<double> integrals_;  // of the frozen fraction, from each knot up to the liquidus
};

inline int EnthalpyCurve::segment_at(double temperature) const {
  int segment = liquid();
  while (segment > 0 && temperature < knots_[segment - 1].temperature) --segment;
  return segment;
}

[[gnu::always_inline]] inline EnthalpyCurve::Point EnthalpyCurve::point_at(double temperature) const {
  const int segment = segment_at(temperature);
  if (segment == liquid()) return {temperature, 0, 0};
  const Knot& upper = knots_[segment];
  double fraction = upper.frozen_fraction;
  if (segment > 0) {
    const Knot& lower = knots_[segment - 1];
    fraction = lower.frozen_fraction + (upper.frozen_fraction - lower.frozen_fraction) *
                                           (temperature - lower.temperature) / (upper.temperature - lower.temperature);
  }
  return {temperature, fraction,
          integrals_[segment] + 0.5 * (fraction + upper.frozen_fraction) * (upper.temperature - temperature)};
}

inline double EnthalpyCurve::mean_frozen_fraction(const Point& first, const Point& second) const {
  if (!freezes() || std::min(first.temperature, second.temperature) >= liquidus()) return 0;
  if (std::max(first.temperature, second.temperature) < knots_[0].temperature) return knots_[0].frozen_fraction;
  const double span = second.temperature - first.temperature;
  if (std::abs(span) < 1e-9) return frozen_fraction(0.5 * (first.temperature + second.temperature));
  return (first.integral - second.integral) / span;
}

inline double EnthalpyCurve::mean_frozen_fraction(double first, double second) const {
  if (!freezes() || std::min(first, second) >= liquidus()) return 0;
  return mean_frozen_fraction(point_at(first), point_at(second));
}

}  // namespace teplo
