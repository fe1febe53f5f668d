#pragma once

#include <array>

#include "studies/results.hpp"

namespace teplo {

/// The error of the coarsest of three results, by Richardson's extrapolation.
struct Extrapolation {
  double error = 0;             ///< The coarsest value less the limit
  std::optional<double> order;  ///< As observed, where the three approach a limit
  bool asymptotic = false;      ///< Otherwise `error` is only a cautious guess from their spread
};

/// `sizes` are falling cell widths or steps. Differences under `noise` count as none.
Extrapolation extrapolate(const std::array<double, 3>& sizes, const std::array<double, 3>& values, double noise);

/// The settings of five runs: the case itself, two finer meshes and two shorter steps, each with a name.
std::vector<std::pair<std::string, std::vector<std::string>>> refinements(const Case& spec);

/// What goes into convergence.json, from those runs.
Json estimate_errors(const std::vector<Results>& runs);
std::string convergence_text(const Json& convergence);

}  // namespace teplo
