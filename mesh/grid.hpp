#pragma once

#include <array>
#include <cstdint>

#include "mesh/axis.hpp"

namespace teplo {

enum class Geometry { three_d, axisymmetric, section, plan };

/// Directions are always x (or r), y and depth, in this order.
inline constexpr int x_axis = 0;
inline constexpr int y_axis = 1;
inline constexpr int depth_axis = 2;

using Point = std::array<double, 3>;
using Cell = std::array<int, 3>;
using Box = std::array<Interval, 3>;

/// Whether heat flows along an axis in a geometry. An axis left out has one cell.
constexpr bool has_axis(Geometry geometry, int axis) {
  if (axis == y_axis) return geometry == Geometry::three_d || geometry == Geometry::plan;
  return axis == x_axis || geometry != Geometry::plan;
}

/// The one after a cell along an axis.
constexpr Cell next_cell(Cell cell, int axis) {
  ++cell[axis];
  return cell;
}

/// A brick of cells.
struct Block {
  Cell start{};
  Cell count{};

  std::int64_t size() const { return std::int64_t{count[0]} * count[1] * count[2]; }
  int end(int axis) const { return start[axis] + count[axis]; }
  bool contains(const Cell& cell) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (cell[axis] < start[axis] || cell[axis] >= end(axis)) return false;
    }
    return true;
  }

  /// Visits every cell, x fastest.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (int k = start[2]; k < end(2); ++k) {
      for (int j = start[1]; j < end(1); ++j) {
        for (int i = start[0]; i < end(0); ++i) visit(Cell{i, j, k});
      }
    }
  }
};

/// A tensor grid. The geometries differ only in their face areas and volumes.
struct Grid {
  Geometry geometry = Geometry::three_d;
  std::array<Axis, 3> axes;

  bool has(int axis) const { return has_axis(geometry, axis); }
  Block cells() const { return {{}, {axes[0].size(), axes[1].size(), axes[2].size()}}; }
  Box box(const Cell& cell) const { return {axes[0].cell(cell[0]), axes[1].cell(cell[1]), axes[2].cell(cell[2])}; }
  Point centre(const Cell& cell) const {
    return {axes[0].centre(cell[0]), axes[1].centre(cell[1]), axes[2].centre(cell[2])};
  }
  Cell locate(const Point& point) const {
    return {axes[0].locate(point[0]), axes[1].locate(point[1]), axes[2].locate(point[2])};
  }

  /// Horizontal area of a box in m²: a ring when axisymmetric.
  double footprint(const Box& box) const;
  double volume(const Cell& cell) const { return footprint(box(cell)) * axes[depth_axis].width(cell[depth_axis]); }
  /// Area in m² of a cell's lower (`end` 0) or upper (1) face across an axis.
  double area(const Cell& cell, int axis, int end) const;
};

}  // namespace teplo
