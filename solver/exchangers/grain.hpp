#pragma once

#include <array>

#include "case/bore.hpp"
#include "case/ground_spec.hpp"
#include "mesh/spreading.hpp"

namespace teplo {

/// How a body that conducts better in some directions than in others does so around a bore, with what its own flow
/// disperses. All is over its material's conductivity.
///
/// The plane across the bore is shrunk along its two principal directions until it conducts alike in both. The wall is
/// then an ellipse, which acts as a circle of its mean half-axis.
class Grain {
 public:
  Grain(const Body& body, const Bore& bore);

  /// The factor on every resistance between the wall and the ground around.
  double resistivity() const { return shrinks_[0] * shrinks_[1]; }
  /// For a line source on the grid.
  Shrinking shrinking() const;
  /// The radius in round rings that has the temperature of the point at `offset` from the bore's axis, in m.
  double radius_of(const Point& offset) const;

 private:
  double wall_shrink() const { return (shrinks_[0] + shrinks_[1]) / 2; }
  std::array<double, 2> shrunk(const Point& vector) const;

  double radius_;
  Point flow_;                       // m/s
  Point conduction_;                 // along the grid's axes
  std::array<Point, 2> principals_;  // the worse conductor first
  std::array<double, 2> shrinks_;
};

}  // namespace teplo
