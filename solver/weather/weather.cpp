#include "weather/weather.hpp"

#include <cmath>

namespace teplo {
namespace {

constexpr double stefan_boltzmann = 5.670374e-8;
constexpr double kelvin = 273.15;

}  // namespace

double black_body(double temperature) { return stefan_boltzmann * std::pow(temperature + kelvin, 4); }

double estimated_long_wave(double air) {
  const double clear_sky = 0.0552 * std::pow(air + kelvin, 1.5) - kelvin;
  return 0.5 * (black_body(clear_sky) + black_body(air));
}

double Surface::conductance() const {
  constexpr double typical = 10;  // °C, about which radiation is linearised
  return convection + emissivity * 4 * black_body(typical) / (typical + kelvin);
}

double Surface::sol_air(const WeatherHour& weather) const {
  return weather.air +
         (absorptance * weather.global + emissivity * (weather.long_wave - black_body(weather.air))) / conductance();
}

}  // namespace teplo
