#pragma once

#include "groundwater/seepage.hpp"

namespace teplo {

/// What flowing water conducts beyond the part that its layer's material already holds. Calls are collective.
///
/// The tensor is Burnett and Frind's (Water Resources Research 23, 695, 1987). Where the flow is oblique to the grid,
/// its mixed terms join the cells that lie diagonally along the flow, as far as the faces conduct enough to keep that
/// bounded. The rest acts on limited gradients, which make no new extreme (Sharma and Hammett, Journal of Computational
/// Physics 227, 123, 2007).
class Dispersion {
 public:
  explicit Dispersion(const Medium& medium);

  bool present() const { return present_; }
  /// Takes up the seepage's present flows.
  void update(const Seepage& seepage);
  /// W/K by face.
  const std::vector<float>& conductances(int axis) const { return conductances_[axis]; }
  /// Adds the W that gradients along the other axes drive through the faces across one. `rises` are limited, in K from
  /// each cell's centre to its upper face, and their ghosts are up to date.
  void add_cross_fluxes(int axis, const std::vector<double>& temperature,
                        const std::array<std::vector<float>, 3>& rises, std::vector<double>& fluxes) const;

 private:
  using ByAxis = std::array<std::vector<float>, 3>;
  void set_tensor(std::size_t index, const Body& body, const Point& velocity);
  void set_mixed(std::size_t index, const Body& body, const Point& velocity, const Point& mixed);
  void link_corners(int lacking);

  const Medium& medium_;
  const Layout& layout_;
  bool present_ = false, directed_ = false;
  ByAxis conductances_;
  ByAxis diagonal_;               // W/(m K) by cell
  ByAxis mixed_, slanting_;       // each mixed term by the axis that it lacks, and the part that links could carry
  ByAxis links_;                  // W/(m K) that they do, by the cell below their corner
  ByAxis shapes_, areas_;         // by inner face: its area over the distance between centres, and its area
  ByAxis widths_, per_distance_;  // of each cell, and 1 over the distance to the next one's centre; 0 if there is none
};

}  // namespace teplo
