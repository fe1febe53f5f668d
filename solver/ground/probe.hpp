#pragma once

#include <vector>

#include "ground/field.hpp"

namespace teplo {

/// Reads the temperature at a point. Between cell centres it is linear in thermal resistance, so it bends where
/// materials meet; past the last centre it follows the heat flow through the boundary.
class Probe {
 public:
  Probe(const Medium& medium, const Point& point);

  /// This rank's share; the sum over ranks is the temperature.
  double share(const Field& field) const;

 private:
  struct Corner {
    Cell cell;
    double weight;
  };
  struct Overhang {
    int side;
    double resistance;  // m² K/W from the last centre to the point
  };
  std::vector<Corner> corners_;
  std::vector<Overhang> overhangs_;
};

}  // namespace teplo
