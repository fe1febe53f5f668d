#pragma once

#include "weather/weather.hpp"

namespace teplo {

/// Share of the absorber's gain that reaches the fluid (Hottel-Whillier), for a capacity rate and a loss coefficient
/// both in W/(m² K).
double heat_removal_factor(double capacity_rate, double loss_coefficient, double efficiency_factor);

/// What a collector meets during a step.
struct Exposed {
  double absorbed = 0;  ///< W/m²
  double air = 0;       ///< °C
  double wind = 0;      ///< m/s
};

/// A glazed collector or a bare absorber, without heat capacity. Below the air's temperature its loss is a gain.
struct Collector {
  double area = 0;
  Plane plane;
  double optical = 0;         ///< Transmittance times absorptance, or ISO 9806's η0
  double incidence = 0;       ///< b0 of the modifier 1 - b0 (1 / cos θ - 1)
  double emissivity = 0;      ///< Of a bare absorber, toward the sky
  double loss = 0;            ///< W/(m² K): U_L, or a1
  double quadratic_loss = 0;  ///< W/(m² K²): a2
  double wind_loss = 0;       ///< J/(m³ K): a3
  double efficiency_factor = 1;
  bool by_mean_temperature = false;  ///< ISO 9806's form instead of Hottel-Whillier's

  double absorbed(const WeatherHour& weather) const;
  /// W gained by fluid that enters at `inlet` with a capacity rate in W/K. May be negative.
  double gain(const Exposed& exposed, double inlet, double capacity_rate) const;
  /// The temperature at which it gains nothing.
  double stagnation(const Exposed& exposed) const;
};

}  // namespace teplo
