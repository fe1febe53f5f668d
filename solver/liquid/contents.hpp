#pragma once

#include <span>
#include <vector>

#include "materials/convection.hpp"
#include "mesh/axis.hpp"

namespace teplo {

/// An amount of a tank's contents.
struct Parcel {
  double volume = 0;    ///< m³, as liquid
  double enthalpy = 0;  ///< J

  double density() const { return enthalpy / volume; }
};

/// What fills a tank. Enthalpies are in J/m³ above that of its liquid at the melting point, or at 0 °C if it has none.
class Contents {
 public:
  explicit Contents(const Material& material)
      : material_(material),
        convection_(material),
        zero_(material.freezing ? material.curve.liquidus() : 0),
        base_(material.curve.enthalpy(zero_)),
        melting_(material.freezing ? zero_ : -infinity),
        solidus_(material.freezing ? material.curve.clamp(0, infinity) : -infinity),
        most_frozen_(material.freezing ? material.curve.frozen_fraction(solidus_ - 1) : 0),
        liquid_resistivity_(1 / material.conductivity),
        solid_resistivity_(material.freezing ? 1 / material.conductivity_between(solidus_ - 1, solidus_ - 1) : 0) {}

  const Material& material() const { return material_; }
  const EnthalpyCurve& curve() const { return material_.curve; }
  const Convection& convection() const { return convection_; }
  bool freezes() const { return material_.freezing.has_value(); }
  /// Whether it freezes at one temperature.
  bool sharp() const { return freezes() && melting() - solidus() < 2 * EnthalpyCurve::sharp_range; }
  double melting() const { return melting_; }
  /// The temperature below which no more freezes.
  double solidus() const { return solidus_; }
  /// Whether some has stopped flowing at a temperature: a sharp change leaves clear liquid until it is complete.
  bool is_set(double temperature) const { return temperature < melting() - 2 * EnthalpyCurve::sharp_range; }

  EnthalpyCurve::Segment line(int segment) const {
    return {curve().segment(segment).offset - base_, curve().segment(segment).slope};
  }
  double enthalpy(double temperature) const { return curve().enthalpy(temperature) - base_; }
  /// The same if it stayed liquid, and back.
  double liquid_enthalpy(double temperature) const { return curve().liquid_capacity() * (temperature - zero_); }
  double liquid_temperature(double enthalpy) const { return zero_ + enthalpy / curve().liquid_capacity(); }
  int segment(double enthalpy) const {
    int segment = curve().liquid();
    while (segment > 0 && on(segment, enthalpy) < curve().clamp(segment, -infinity)) --segment;
    return segment;
  }
  double temperature(double enthalpy) const { return on(segment(enthalpy), enthalpy); }
  double frozen(double enthalpy) const { return enthalpy < 0 ? frozen_at(temperature(enthalpy)) : 0; }
  double frozen_at(double temperature) const {
    if (temperature >= melting_) return 0;
    return temperature <= solidus_ ? most_frozen_ : curve().frozen_fraction(temperature);
  }
  /// In m K/W, for steady flow between two temperatures.
  double resistivity(double first, double second) const {
    if (std::max(first, second) <= solidus_) return solid_resistivity_;
    return std::min(first, second) >= melting_ ? liquid_resistivity_
                                               : 1 / material_.conductivity_between(first, second);
  }

  /// A parcel is saved as this many numbers. One of another material keeps its temperature.
  static constexpr std::size_t saved_size = 3;
  void save(const Parcel& parcel, std::vector<double>& state) const {
    state.insert(state.end(), {parcel.volume, parcel.enthalpy, temperature(parcel.density())});
  }
  Parcel restore(std::span<const double> state) const {
    const Parcel saved{state[0], state[1]};
    return std::abs(temperature(saved.density()) - state[2]) < 1e-9 ? saved
                                                                    : Parcel{state[0], state[0] * enthalpy(state[2])};
  }

 private:
  double on(int segment, double enthalpy) const { return (enthalpy - line(segment).offset) / line(segment).slope; }

  const Material& material_;
  Convection convection_;
  double zero_, base_;
  double melting_, solidus_, most_frozen_;
  double liquid_resistivity_, solid_resistivity_;
};

}  // namespace teplo
