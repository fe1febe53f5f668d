#pragma once

#include <cmath>
#include <vector>

#include "materials/material.hpp"

namespace teplo {

inline constexpr double densest_water = 3.983;  ///< °C

/// What convection takes from a liquid's viscosity.
struct Fluidity {
  double rayleigh = 0;  ///< The Rayleigh number of one metre, for each kg/m³ of buoyancy
  double prandtl = 0;
  double wall = 0, tube = 0;  ///< What that Rayleigh number adds to Churchill and Chu's √Nu
};

/// Film coefficients in W/(m² K) of liquid that rises or sinks along surfaces of one temperature.
class UprightFilms {
 public:
  /// For a buoyancy in kg/m³, and W/(m K).
  UprightFilms(double buoyancy, const Fluidity& fluidity, double conductivity);

  /// On a wall (Churchill and Chu, Int. J. Heat Mass Transfer 18, 1323, 1975).
  double wall(double height) const { return churchill_chu(0.825, fluidity_.wall, height); }
  /// On a level tube (Churchill and Chu, Int. J. Heat Mass Transfer 18, 1049, 1975).
  double tube(double diameter) const { return churchill_chu(0.60, fluidity_.tube, diameter); }
  /// Between two walls a gap apart, once the flow between them is fully developed: Nu = Ra gap / (24 height)
  /// (Bar-Cohen and Rohsenow, J. Heat Transfer 106, 116, 1984).
  double slot(double gap, double height) const {
    return buoyancy_ * fluidity_.rayleigh * (gap * gap * gap * conductivity_ / (24 * height));
  }

 private:
  double churchill_chu(double base, double unit, double length) const {
    const double root = base + unit * std::sqrt(length) * sixth_root_;
    return root * root * (conductivity_ / length);
  }

  double buoyancy_, sixth_root_;
  Fluidity fluidity_;
  double conductivity_;
};

/// Natural convection of a material's liquid, by correlations. Film coefficients are in W/(m² K), for the
/// temperatures of the surface and of the bulk liquid in °C.
class Convection {
 public:
  /// The material must have a density and a liquid.
  explicit Convection(const Material& material);

  /// Whether liquid at `upper` sinks through liquid at `lower`.
  bool overturns(double upper, double lower) const { return density(upper) > density(lower); }

  UprightFilms upright_films(double surface, double bulk) const;
  /// On a lid or floor, by Nu = 0.15 Ra^(1/3) (McAdams); 0 where the liquid next to it is stable.
  double level_film(double surface, double bulk, bool lid) const;
  /// Effective over true conductivity of a melted ring between two radii (Raithby and Hollands, 1975).
  double ring_factor(double inner_temperature, double outer_temperature, double inner_radius,
                     double outer_radius) const;

 private:
  double one_ring(double inner_temperature, double outer_temperature, double inner_radius, double log_ratio) const;
  double density(double temperature) const;
  double densest_between(double first, double second) const;
  double buoyancy(double surface, double bulk) const;
  Fluidity fluidity_of(double viscosity) const;
  Fluidity fluidity(double surface, double bulk) const;

  Liquid liquid_;
  double conductivity_;
  double heat_capacity_;
  double density_;
  double greatest_density_;           // of water
  std::vector<Fluidity> fluidities_;  // of water by temperature, or else the only one
};

}  // namespace teplo
