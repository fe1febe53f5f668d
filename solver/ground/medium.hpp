#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "case/ground_spec.hpp"
#include "linear/partition.hpp"
#include "mesh/painter.hpp"

namespace teplo {

/// The part of a cell that one freezing material fills.
struct PhasePart {
  std::uint32_t cell;  ///< Place in the layout
  std::uint16_t body;
  float volume;  ///< m³
};

/// Thermal resistance in K/W from a cell's centre to one of its faces, with nothing frozen or moving.
struct HalfCell {
  double own;    ///< Through the material at the centre
  double other;  ///< Through any others

  double total() const { return own + other; }
};

/// What fills each of a rank's cells.
///
/// A cell's capacity comes from the exact volumes of the bodies in it. Its temperature belongs to the body at its
/// centre, and resistances are summed along the line between centres, so a wall thinner than a cell does not leak.
class Medium {
 public:
  static constexpr std::uint16_t outside = UINT16_MAX;

  /// Collective.
  Medium(const Grid& grid, const GroundSpec& spec, const Partition& partition);

  const Grid& grid() const { return grid_; }
  const GroundSpec& spec() const { return spec_; }
  const Partition& partition() const { return partition_; }
  const Layout& layout() const { return partition_.layout(); }
  const Painter& painter() const { return painter_; }

  /// The body at a cell's centre; `outside` for a ghost beyond the boundary.
  std::uint16_t body(std::size_t index) const { return bodies_[index]; }
  /// Whether a cell lies in a tank's open liquid. It then conducts to no other, and only shows the tank's temperature.
  bool is_open(std::size_t index) const { return bodies_[index] != outside && spec_.bodies[bodies_[index]].convects; }
  /// Whether a cell holds more than one body.
  bool is_cut(std::size_t index) const { return is_cut_[index]; }
  const EnthalpyCurve& curve(const PhasePart& part) const { return spec_.bodies[part.body].material.curve; }
  /// Heat capacity in J/K of what cannot freeze.
  const std::vector<float>& capacity() const { return capacity_; }
  /// In the order of their cells.
  const std::vector<PhasePart>& parts() const { return parts_; }
  HalfCell half(const Cell& cell, int axis, int end) const;

  /// Volume of each body in an owned cell, before any is displaced. A vessel's slivers in cells of its wall are
  /// counted to its own cells, where they can meet its coils.
  std::vector<Share> volumes(const Cell& cell) const;
  /// The same for the body at the cell's centre alone.
  double own_volume(const Cell& cell) const;
  /// The same without the tubes of coils.
  double solid_volume(const Cell& cell) const;
  /// Enthalpy of a cell at a temperature, in J.
  double enthalpy(std::size_t index, double temperature) const;
  /// The one temperature at which a cell holds the heat that its bodies start with.
  double initial_temperature(const Cell& cell, double undisturbed) const;

  /// Takes a volume out of a body in an owned cell, for a sleeve.
  void displace(const Cell& cell, int body, double volume);
  /// Notes m³ of tube in an owned cell.
  void hollow(const Cell& cell, double volume) { hollows_[layout().index(cell)] += volume; }

 private:
  void measure_cut_cell(const Cell& cell);
  double vertical_resistance(const Cell& cell, Interval depths) const;
  double resistance(const std::vector<Share>& lengths, int axis) const;
  void weigh_vessels();

  const Grid& grid_;
  const GroundSpec& spec_;
  const Partition& partition_;
  Painter painter_;
  std::vector<std::uint16_t> bodies_;
  std::vector<bool> is_cut_;
  std::vector<std::uint32_t> cut_places_;  // of each cut cell among the next; empty if none is cut
  std::vector<std::array<HalfCell, 6>> cut_cells_;
  std::unordered_map<std::size_t, double> hollows_;
  std::vector<double> vessel_scales_;
  std::vector<float> capacity_;
  std::vector<PhasePart> parts_;
};

}  // namespace teplo
