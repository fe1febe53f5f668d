#pragma once

#include <array>
#include <vector>

#include "mesh/axis.hpp"

namespace teplo {

/// A line source spread over the cells of a plane that it crosses.
struct Spread {
  struct Weight {
    int first;   ///< Cell along the plane's first axis
    int second;  ///< Cell along its second axis
    double share;
  };
  std::vector<Weight> weights;  ///< The shares add up to 1
  /// Where the exact steady solution equals the grid's, averaged with the same weights, in m.
  double equivalent_radius = 0;
};

/// Spreads a pipe of a radius whose centre moves over `a` and `b`. On a uniform grid the weights are the quadratic
/// B-spline's; where cells are small beside the pipe they widen, so that the equivalent radius stays outside it.
///
/// `drift` is a flow's speed of heat over twice the diffusivity along each axis, in 1/m. With it, conduction from the
/// equivalent radius inward gives the pipe's wall the mean temperature of the moving line source.
Spread spread_line(const Axis& first, const Axis& second, Interval a, Interval b, double radius,
                   std::array<double, 2> drift = {});

/// The same for a pipe on the axis of a radial grid.
Spread spread_on_axis(const Axis& rings, double radius);

}  // namespace teplo
