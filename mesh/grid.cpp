#include "mesh/grid.hpp"

#include <numbers>

namespace teplo {

double Grid::footprint(const Box& box) const {
  const double across =
      geometry == Geometry::axisymmetric ? 2 * std::numbers::pi * box[x_axis].middle() : box[y_axis].length();
  return box[x_axis].length() * across;
}

double Grid::area(const Cell& cell, int axis, int end) const {
  const Box extent = box(cell);
  if (axis == depth_axis) return footprint(extent);
  if (geometry == Geometry::axisymmetric) {
    return 2 * std::numbers::pi * axes[x_axis].faces()[cell[x_axis] + end] * extent[depth_axis].length();
  }
  return extent[1 - axis].length() * extent[depth_axis].length();
}

}  // namespace teplo
