#pragma once

#include "mesh/grid.hpp"

namespace teplo {

/// A box, or the upright cylinder inside one. All of space by default.
struct Shape {
  Box bounds;
  bool round = false;

  static Shape cylinder(double x, double y, double radius, Interval depth) {
    return {{{{x - radius, x + radius}, {y - radius, y + radius}, depth}}, true};
  }

  double radius() const { return 0.5 * bounds[x_axis].length(); }
  bool contains(const Point& point) const;
  bool covers(const Box& box) const;
  /// Whether the shape shares any volume with a box.
  bool meets(const Box& box) const;
  /// The part of the line through `point` along `axis` that lies inside; of no length if it misses.
  Interval chord(const Point& point, int axis) const;
  /// The shape with its sides, top and bottom moved outward (inward if negative), in m.
  Shape grown(double side, double top, double bottom) const;
};

}  // namespace teplo
