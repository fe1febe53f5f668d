#pragma once

#include <vector>

#include "mesh/axis.hpp"

namespace teplo {

/// Cells within `span` are about `size` wide at most.
struct Zone {
  Interval span;
  double size;
};

/// What an automatic axis has to respect.
struct AxisPlan {
  Interval span;
  std::vector<double> lines;  ///< Positions that must be faces; those outside the span are dropped
  std::vector<Zone> zones;
  double growth = 1.25;  ///< Ratio of neighbouring widths away from the zones
};

/// The coarsest smoothly graded axis that meets a plan.
Axis build_axis(const AxisPlan& plan);

}  // namespace teplo
