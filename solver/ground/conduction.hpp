#pragma once

#include <vector>

#include "ground/medium.hpp"
#include "linear/stencil.hpp"

namespace teplo {

/// Sets the conductances between cells, which change where material freezes. Open liquid has none.
class Conduction {
 public:
  /// Fills in the conductances of the unfrozen medium.
  Conduction(const Medium& medium, Stencil& stencil);

  /// Whether conductances depend on temperature anywhere in the grid.
  bool varies() const { return varies_; }

  /// Brings conductances up to date with temperatures whose ghosts are, and says whether any may have changed.
  bool update(const std::vector<double>& temperature);

  /// Whether a cell's conductivity could differ from its unfrozen one, at a temperature.
  bool varies_at(std::size_t index, double temperature) const {
    return temperature < active_below_[medium_.body(index)];
  }

  /// Resistance in K/W from a cell's centre to a face, beyond which `beyond` K/W lead to the temperature `far`.
  double to_surface(const Cell& cell, int axis, int end, double temperature, double far, double beyond) const;

 private:
  template <class Visit>
  void for_each_face(const Block& cells, int axis, Visit&& visit) const;
  const Body& body_at(std::size_t index) const { return medium_.spec().bodies[medium_.body(index)]; }
  float still_conductance(const Cell& cell, int axis) const;
  void update_face(const Cell& cell, int axis, std::size_t index, const std::vector<double>& temperature);
  void find_active(const std::vector<double>& temperature);
  double resistance(const Cell& cell, int axis, const std::vector<double>& temperature) const;

  const Medium& medium_;
  const Layout& layout_;
  Stencil& stencil_;
  bool varies_ = false, has_tanks_ = false;
  std::vector<double> active_below_;              // by body: the temperature under which it needs updating
  std::vector<double> solid_below_;               // by body: the temperature under which no more freezes
  std::vector<double> frozen_gains_;              // by body: the share by which freezing raises its conductivity
  std::vector<std::uint8_t> state_;               // by cell
  std::vector<double> integrals_;                 // by cell: of the frozen fraction, from its temperature up
  std::array<std::vector<bool>, 3> plain_faces_;  // within one solid
  std::array<std::vector<float>, 3> still_;       // W/K by face, unfrozen
  std::vector<bool> active_rows_;                 // along x: those that hold a cell with a state
  Block active_block_;                            // holds every cell with a state
};

}  // namespace teplo
