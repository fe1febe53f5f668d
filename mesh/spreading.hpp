#pragma once

#include "mesh/surroundings.hpp"

namespace teplo {

/// How space is shrunk until the ground conducts alike in every direction.
struct Shrinking {
  Point conduction{1, 1, 1};     ///< Along each axis, over the conductivity that all else is given for
  double radius = 1, drift = 1;  ///< The factors on those of a line source

  bool operator==(const Shrinking&) const = default;
};

/// A straight stretch of pipe within one layer of the cells along `axis`, which it runs most nearly along.
struct LineSource {
  Point from, to;
  int axis;
  double radius;
  /// A flow's speed of heat over twice the diffusivity, along each axis of the plane that it crosses, in 1/m.
  std::array<double, 2> drift{};
  Shrinking shrinking{};
};

/// A line source spread over the cells of that plane.
struct Spread {
  std::vector<PlaneWeight> weights;  ///< The shares add up to 1
  /// Where the exact steady solution equals the grid's, averaged with the same weights, if the line lay along its axis
  /// in uniform ground; in m. Where cells are small beside the pipe the weights widen, so that this stays outside it.
  double equivalent_radius = 0;
  /// What its slant, other materials and the grid's sides add to the resistance from the wall to that mean, per metre
  /// and at unit conductivity.
  double excess = 0;
  double clearance = infinity;  ///< To the nearest of those materials and sides that counted, in m
};

/// On an axisymmetric grid, the source lies on the axis.
Spread spread_line(const Surroundings& around, const LineSource& source);

}  // namespace teplo
