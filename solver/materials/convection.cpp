#include "materials/convection.hpp"

#include <algorithm>
#include <cmath>

#include "materials/fluid.hpp"

namespace teplo {
namespace {

/// By roots, which are quicker than a power.
double to_nine_sixteenths(double value) {
  const double half = std::sqrt(value);
  return half * std::sqrt(std::sqrt(std::sqrt(half)));
}

}  // namespace

UprightFilms::UprightFilms(double rayleigh, double prandtl, double conductivity)
    : rayleigh_(rayleigh),
      log_rayleigh_(rayleigh > 0 ? std::log(rayleigh) : 0),
      prandtl_power_(to_nine_sixteenths(prandtl)),
      conductivity_(conductivity) {}

/// √Nu = base + 0.387 Ra^(1/6) / (1 + (scale / Pr)^(9/16))^(8/27), where `prandtl_scale` is scale^(9/16).
double UprightFilms::churchill_chu(double base, double prandtl_scale, double length) const {
  const double damping = std::log(1 + prandtl_scale / prandtl_power_);
  const double driven = rayleigh_ > 0 ? std::exp(log_rayleigh_ / 6 - damping * (8.0 / 27)) : 0;
  const double root = base + 0.387 * std::sqrt(length) * driven;
  return root * root * (conductivity_ / length);
}

double UprightFilms::wall(double height) const { return churchill_chu(0.825, to_nine_sixteenths(0.492), height); }

double UprightFilms::tube(double diameter) const { return churchill_chu(0.60, to_nine_sixteenths(0.559), diameter); }

Convection::Convection(const Material& material)
    : liquid_(material.liquid.value()),
      conductivity_(material.conductivity),
      heat_capacity_(material.heat_capacity),
      density_(material.density.value()),
      greatest_density_(water_density(densest_water)) {}

double Convection::density(double temperature) const {
  return liquid_.water ? water_density(temperature) : density_ * (1 - liquid_.expansion * temperature);
}

double Convection::densest_between(double first, double second) const {
  const double cold = std::min(first, second);
  return density(liquid_.water ? std::clamp(densest_water, cold, std::max(first, second)) : cold);
}

Convection::Numbers Convection::numbers(double surface, double bulk, double density_difference, double length) const {
  const double viscosity = liquid_.water ? water_viscosity(0.5 * (surface + bulk)) : liquid_.viscosity;
  const double diffusivity = conductivity_ / heat_capacity_;
  return {gravity * std::max(0.0, density_difference) * length * length * length / (viscosity * diffusivity),
          viscosity / density_ / diffusivity};
}

/// Buoyancy is the widest density difference within the film, which does not vanish where the film spans water's
/// density maximum.
Convection::Numbers Convection::numbers(double surface, double bulk, double length) const {
  const double at_surface = density(surface);
  const double in_bulk = density(bulk);
  const bool spans = liquid_.water && (surface - densest_water) * (bulk - densest_water) < 0;
  const double densest = spans ? greatest_density_ : std::max(at_surface, in_bulk);
  return numbers(surface, bulk, densest - std::min(at_surface, in_bulk), length);
}

UprightFilms Convection::upright_films(double surface, double bulk) const {
  const auto [rayleigh, prandtl] = numbers(surface, bulk, 1);
  return {rayleigh, prandtl, conductivity_};
}

double Convection::level_film(double surface, double bulk, bool lid) const {
  const double difference = lid ? densest_between(surface, bulk) - density(bulk) : density(bulk) - density(surface);
  return 0.15 * std::cbrt(numbers(surface, bulk, difference, 1).rayleigh) * conductivity_;
}

/// Water on either side of its greatest density turns the opposite way, in a ring of its own. The two lie in series,
/// and share the gap so that both carry the same heat.
double Convection::ring_factor(double inner_temperature, double outer_temperature, double inner_radius,
                               double outer_radius) const {
  constexpr int rounds = 4;
  const double warm = inner_temperature - densest_water;
  const double cold = densest_water - outer_temperature;
  if (!liquid_.water || warm * cold <= 0)
    return one_ring(inner_temperature, outer_temperature, inner_radius, outer_radius);
  double inner = warm;
  double outer = cold;
  for (int round = 0; round < rounds; ++round) {
    const double share = std::clamp(inner / (inner + outer), 1e-6, 1 - 1e-6);
    const double between = inner_radius * std::pow(outer_radius / inner_radius, share);
    inner = warm * one_ring(inner_temperature, densest_water, inner_radius, between);
    outer = cold * one_ring(densest_water, outer_temperature, between, outer_radius);
  }
  return (inner + outer) / (warm + cold);
}

double Convection::one_ring(double inner_temperature, double outer_temperature, double inner_radius,
                            double outer_radius) const {
  const double length = 2 * std::pow(std::log(outer_radius / inner_radius), 4.0 / 3) /
                        std::pow(std::pow(inner_radius, -0.6) + std::pow(outer_radius, -0.6), 5.0 / 3);
  const auto [rayleigh, prandtl] = numbers(inner_temperature, outer_temperature, length);
  return std::max(1.0, 0.386 * std::sqrt(std::sqrt(prandtl / (0.861 + prandtl) * rayleigh)));
}

}  // namespace teplo
