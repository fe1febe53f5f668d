#include "materials/convection.hpp"

#include <algorithm>
#include <cmath>

#include "materials/fluid.hpp"

namespace teplo {
namespace {

/// Water's viscosity changes from 0 °C to this temperature. Films are found millions of times, so what follows from it
/// is tabulated, closely enough that straight lines are right to five digits.
constexpr int boiling_water = 100;
constexpr int rows_per_kelvin = 4;

/// What a Rayleigh number adds to Churchill and Chu's √Nu.
double driven_root(double rayleigh, double prandtl, double prandtl_scale) {
  return 0.387 * std::pow(rayleigh, 1.0 / 6) / std::pow(1 + std::pow(prandtl_scale / prandtl, 9.0 / 16), 8.0 / 27);
}

}  // namespace

UprightFilms::UprightFilms(double buoyancy, const Fluidity& fluidity, double conductivity)
    : buoyancy_(buoyancy), sixth_root_(std::pow(buoyancy, 1.0 / 6)), fluidity_(fluidity), conductivity_(conductivity) {}

Convection::Convection(const Material& material)
    : liquid_(material.liquid.value()),
      conductivity_(material.conductivity),
      heat_capacity_(material.heat_capacity),
      density_(material.density.value()),
      greatest_density_(water_density(densest_water)) {
  if (!liquid_.water) fluidities_.push_back(fluidity_of(liquid_.viscosity));
  for (int row = 0; liquid_.water && row <= boiling_water * rows_per_kelvin; ++row)
    fluidities_.push_back(fluidity_of(water_viscosity(static_cast<double>(row) / rows_per_kelvin)));
}

double Convection::density(double temperature) const {
  return liquid_.water ? water_density(temperature) : density_ * (1 - liquid_.expansion * temperature);
}

double Convection::densest_between(double first, double second) const {
  const double cold = std::min(first, second);
  return density(liquid_.water ? std::clamp(densest_water, cold, std::max(first, second)) : cold);
}

Fluidity Convection::fluidity_of(double viscosity) const {
  const double diffusivity = conductivity_ / heat_capacity_;
  const double rayleigh = gravity / (viscosity * diffusivity);
  const double prandtl = viscosity / density_ / diffusivity;
  return {rayleigh, prandtl, driven_root(rayleigh, prandtl, 0.492), driven_root(rayleigh, prandtl, 0.559)};
}

/// In the middle of a film.
Fluidity Convection::fluidity(double surface, double bulk) const {
  const double place = rows_per_kelvin * std::min<double>(0.5 * (surface + bulk), boiling_water);
  if (!liquid_.water || !(place > 0)) return fluidities_[0];
  const int row = std::min(static_cast<int>(place), boiling_water * rows_per_kelvin - 1);
  const auto between = [&](double Fluidity::*value) {
    return fluidities_[row].*value + (place - row) * (fluidities_[row + 1].*value - fluidities_[row].*value);
  };
  return {between(&Fluidity::rayleigh), between(&Fluidity::prandtl), between(&Fluidity::wall),
          between(&Fluidity::tube)};
}

/// In kg/m³: the widest density difference within the film, which does not vanish where the film spans water's density
/// maximum.
double Convection::buoyancy(double surface, double bulk) const {
  const double at_surface = density(surface);
  const double in_bulk = density(bulk);
  const bool spans = liquid_.water && (surface - densest_water) * (bulk - densest_water) < 0;
  return std::max({at_surface, in_bulk, spans ? greatest_density_ : at_surface}) - std::min(at_surface, in_bulk);
}

UprightFilms Convection::upright_films(double surface, double bulk) const {
  return {buoyancy(surface, bulk), fluidity(surface, bulk), conductivity_};
}

double Convection::level_film(double surface, double bulk, bool lid) const {
  const double difference = lid ? densest_between(surface, bulk) - density(bulk) : density(bulk) - density(surface);
  return difference > 0 ? 0.15 * std::cbrt(difference * fluidity(surface, bulk).rayleigh) * conductivity_ : 0;
}

/// Water on either side of its greatest density turns the opposite way, in a ring of its own. The two lie in series,
/// and share the gap so that both carry the same heat.
double Convection::ring_factor(double inner_temperature, double outer_temperature, double inner_radius,
                               double outer_radius) const {
  constexpr int rounds = 4;
  const double warm = inner_temperature - densest_water;
  const double cold = densest_water - outer_temperature;
  const double log_ratio = std::log(outer_radius / inner_radius);
  if (!liquid_.water || warm * cold <= 0)
    return one_ring(inner_temperature, outer_temperature, inner_radius, log_ratio);
  double inner = warm;
  double outer = cold;
  for (int round = 0; round < rounds; ++round) {
    const double share = std::clamp(inner / (inner + outer), 1e-6, 1 - 1e-6);
    const double between = inner_radius * std::exp(share * log_ratio);
    inner = warm * one_ring(inner_temperature, densest_water, inner_radius, share * log_ratio);
    outer = cold * one_ring(densest_water, outer_temperature, between, (1 - share) * log_ratio);
  }
  return (inner + outer) / (warm + cold);
}

/// Out to the radius r₂ for which `log_ratio` is ln(r₂ / r₁). The Rayleigh number is that of the length
/// 2 ln(r₂ / r₁)^(4/3) / (r₁^(-3/5) + r₂^(-3/5))^(5/3).
double Convection::one_ring(double inner_temperature, double outer_temperature, double inner_radius,
                            double log_ratio) const {
  const double radii = 1 + std::exp(-0.6 * log_ratio);
  const double squared = log_ratio * log_ratio / (radii * radii);
  const double length_cubed = 8 * inner_radius * inner_radius * inner_radius * squared * squared / radii;
  const Fluidity own = fluidity(inner_temperature, outer_temperature);
  const double rayleigh = buoyancy(inner_temperature, outer_temperature) * own.rayleigh * length_cubed;
  return std::max(1.0, 0.386 * std::sqrt(std::sqrt(own.prandtl / (0.861 + own.prandtl) * rayleigh)));
}

}  // namespace teplo
