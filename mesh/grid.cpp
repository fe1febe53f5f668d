#include "mesh/grid.hpp"

#include <numbers>

namespace teplo {

double Grid::footprint(const Box& box) const {
  const double across =
      geometry == Geometry::axisymmetric ? 2 * std::numbers::pi * box[x_axis].middle() : box[y_axis].length();
  return box[x_axis].length() * across;
}

double Grid::area(const Cell& cell, int axis, int end) const {
  if (geometry != Geometry::axisymmetric) {
    const int first = axis == x_axis ? y_axis : x_axis;
    const int second = axis == depth_axis ? y_axis : depth_axis;
    return axes[first].width(cell[first]) * axes[second].width(cell[second]);
  }
  if (axis == depth_axis) return footprint(box(cell));
  return 2 * std::numbers::pi * axes[x_axis].faces()[cell[x_axis] + end] * axes[depth_axis].width(cell[depth_axis]);
}

}  // namespace teplo
