#pragma once

#include <optional>
#include <vector>

#include "ground/medium.hpp"
#include "ground/stencil.hpp"
#include "materials/convection.hpp"

namespace teplo {

/// Sets the conductances between cells, which change where material freezes or liquid convects.
class Conduction {
 public:
  /// Fills in the conductances of the unfrozen medium at rest.
  Conduction(const Medium& medium, Stencil& stencil);

  /// Whether conductances depend on temperature anywhere in the grid.
  bool varies() const { return varies_; }

  /// Brings conductances up to date with temperatures whose ghosts are, and says whether any may have changed.
  /// With `keep_mixing`, liquid that has overturned goes on mixing, which ends the flicker between the two.
  bool update(const std::vector<double>& temperature, bool keep_mixing);
  /// Sets the W/(m K) that each cell, ghosts too, conducts beside its material's own.
  void add_conductivity(const std::vector<float>& extra);
  /// Faces through which `update` would start or stop a mixing that matters.
  int unsettled(const std::vector<double>& temperature, bool keep_mixing) const;

  /// Resistance in K/W from a cell's centre to a face, beyond which `beyond` K/W lead to the temperature `far`.
  double to_surface(const Cell& cell, int axis, int end, double temperature, double far, double beyond) const;

 private:
  /// By inner face, once conductivity has been added.
  struct Added {
    std::vector<float> shape;         // m
    std::vector<float> still, extra;  // W/K
  };

  template <class Visit>
  void for_each_face(const Block& cells, int axis, Visit&& visit) const;
  const Body& body_at(std::size_t index) const { return medium_.spec().bodies[medium_.body(index)]; }
  float still_conductance(const Cell& cell, int axis) const;
  bool flows(std::size_t index, double temperature) const;
  bool mixes(std::size_t upper, const std::vector<double>& temperature, bool keep_mixing) const;
  double resistance(const Cell& cell, int axis, const std::vector<double>& temperature, bool keep_mixing);
  double film_resistance(const Cell& cell, int axis, int end, double temperature, double far, double beyond) const;

  const Medium& medium_;
  const Layout& layout_;
  Stencil& stencil_;
  bool varies_ = false;
  std::vector<std::optional<Convection>> convection_;  // by body
  std::vector<double> active_below_;                   // by body: the temperature under which it needs updating
  std::vector<std::uint8_t> active_;                   // by cell: bit 0 now, bit 1 at the update before
  std::array<Added, 3> added_;
  std::vector<bool> mixing_;  // by cell: with the one below
  Block active_block_;        // holds every cell with an active bit
};

}  // namespace teplo
