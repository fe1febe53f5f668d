#pragma once

#include <complex>
#include <span>
#include <vector>

namespace teplo {

/// Equal pipes in a grouted borehole.
struct MultipoleProblem {
  std::vector<std::complex<double>> positions;
  double pipe_radius = 0;
  double borehole_radius = 0;
  double grout_conductivity = 0;
  double ground_conductivity = 0;
  double pipe_resistance = 0;  ///< From the fluid to the outside of one pipe, in m K/W
};

/// Each pipe's fluid temperature above the mean of the borehole wall, for heat flows in W/m, by the multipole method
/// (Claesson and Hellström, HVAC&R Research 17, 895, 2011).
std::vector<double> multipole_temperatures(const MultipoleProblem& problem, std::span<const double> heat,
                                           int order = 3);

}  // namespace teplo
