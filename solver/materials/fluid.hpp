#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace teplo {

struct FluidProperties {
  double density = 0;        ///< kg/m³
  double specific_heat = 0;  ///< J/(kg K)
  double conductivity = 0;   ///< W/(m K)
  double viscosity = 0;      ///< Pa s

  double prandtl() const { return viscosity * specific_heat / conductivity; }
};

/// What flows in the pipes.
struct Fluid {
  std::string name;
  std::optional<double> freezing_point;       ///< °C
  std::function<FluidProperties(double)> at;  ///< Of °C; held at its end values outside the range of the data
};

Fluid water();
/// Density of air-free water at 1 atm in kg/m³, greatest at 3.98 °C (Kell, J. Chem. Eng. Data 20, 97, 1975).
double water_density(double temperature);
/// Viscosity of water in Pa s, from 0 to 100 °C.
double water_viscosity(double temperature);

inline constexpr double strongest_brine = 0.6;
std::vector<std::string> brine_names();
/// One of `brine_names` in water, by mass fraction up to `strongest_brine`.
Fluid brine(const std::string& name, double fraction);

}  // namespace teplo
