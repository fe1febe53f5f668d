#pragma once

#include "ground/medium.hpp"
#include "linear/linear_solver.hpp"

namespace teplo {

/// Groundwater in m³/s from each cell to the next along an axis, stored as the stencil's conductances are.
using FaceFlows = std::array<std::vector<double>, 3>;

/// Frozen ground, in m³ for each cell.
struct Ice {
  std::vector<double> in_pores;  ///< Of the cell's own material
  std::vector<double> on_pipes;  ///< Its share of the sheaths in sleeves
};

/// Steady Darcy flow. Each layer's own velocity is given; what regions, ice, wells and buoyancy change is solved for as
/// a departure of the head, which is 0 on the open sides. No water crosses the top or bottom. Calls are collective.
class Seepage {
 public:
  enum class Kind {
    layered,    ///< Nothing is solved, and the layers' velocities hold everywhere
    disturbed,  ///< Every side may be closed
    pumped
  };
  Seepage(const Medium& medium, Kind kind);

  /// Adds a pattern of sources, in m³/s for each cell at a strength of 1.
  void add_source(std::vector<double> pattern);
  /// Takes up what ice lets through, and says whether that has changed.
  bool block(const Ice& ice);
  /// Takes up the water's warmth in each cell, ghosts too: how much more easily it flows than when undisturbed, unless
  /// that is empty, and by what share it is denser.
  void weigh(const std::vector<double>& mobility, const std::vector<double>& excess_density);
  /// Finds the heads anew, as exactly as they can be.
  void solve_all();
  /// Finds the head of a source until no cell gains more than a share of the largest flow through a face.
  void solve_source(std::size_t source, double tolerance) { solve(source + 1, {}, tolerance); }
  /// The same for the idle head, which then makes up for what the others lack at these strengths.
  void balance(std::span<const double> strengths, double tolerance) { solve(0, strengths, tolerance); }
  /// Sets the flows for a strength of each source.
  void combine(std::span<const double> strengths);

  const FaceFlows& flows() const { return flows_; }
  /// In m above the undisturbed head: what the layers' flow makes at index 0, and each source at a strength of 1
  /// after it. Empty if nothing is solved.
  const std::vector<std::vector<double>>& heads() const { return heads_; }
  std::vector<std::vector<double>>& heads() { return heads_; }
  /// Darcy velocity at an owned cell's centre, in m/s along x, y and depth.
  Point velocity(std::size_t index) const;
  /// m³ K/s that a source at a strength brings into an owned cell, counted from the cell's own temperature.
  double warmth_drawn(std::size_t source, double strength, std::size_t index,
                      const std::vector<double>& temperature) const;
  /// The most, in K, that one m³ of a source changes a cell of a capacity in J/K.
  double sensitivity(std::size_t source, const std::vector<double>& temperature,
                     const std::vector<float>& capacity) const;
  /// Water that the cells gain or lose, over all that flows through them.
  double imbalance(std::span<const double> strengths) const;

 private:
  /// Calls `visit(lower, index)` for each face along an axis that an owned cell has; `lower` may be a ghost.
  template <class Visit>
  void for_each_face(int axis, Visit&& visit) const {
    Block lower = layout_.owned;
    --lower.start[axis];
    ++lower.count[axis];
    if (medium_.grid().has(axis)) lower.for_each([&](const Cell& cell) { visit(cell, layout_.index(cell)); });
  }

  /// The means of the layers in the cells of one depth, in m/s.
  struct Level {
    std::array<double, 2> velocity;
    double conductivity;
  };

  double half_resistance(const Cell& cell, int axis, int end) const;
  double impedance_in(const Cell& cell);
  void measure(const Cell& cell);
  bool is_passage(const Cell& inside, int side) const;
  void lay_faces();
  void add_weight(const std::vector<double>& excess_density);
  void solve(std::size_t part, std::span<const double> strengths, double tolerance);
  void gather_flows(std::span<const double> strengths, FaceFlows& flows) const;
  void add_flows(std::size_t part, double strength, FaceFlows& flows) const;

  double source(std::span<const double> strengths, std::size_t index) const;
  double outflow(const FaceFlows& flows, std::size_t index) const;

  const Medium& medium_;
  const Layout& layout_;
  Kind kind_;
  int vent_level_ = 0;                  // the most permeable
  std::vector<Level> levels_;           // down the depth axis
  std::vector<double> conductivities_;  // by body, in m/s, none below a floor
  double floor_ = 0;
  std::vector<float> passable_;                             // by cell: the share of its conductivity that ice leaves
  std::unordered_map<std::size_t, double> cut_impedances_;  // by cell, once it has had ice
  std::array<std::vector<float>, 6> halves_;                // s/m² from each cell's centre to its face on a side
  std::array<std::vector<float>, 3> passages_, drops_;      // by face: 1 if water passes, and m
  std::optional<Stencil> stencil_;
  std::optional<LinearSolver> solver_;
  std::array<std::vector<float>, 3> per_area_;  // by cell: 1 over the area of its two faces
  FaceFlows driven_, flows_, trial_flows_;      // the first at no departure of the head
  std::vector<std::vector<double>> sources_, heads_;
};

}  // namespace teplo
