#pragma once

#include <span>
#include <vector>

#include "ground/conduction.hpp"

namespace teplo {

/// The weights of one step of the second-order backward difference formula, written for increments: what flows in
/// during a step is `implicit` seconds of the flow at its end, plus `carried` times what flowed in the step before.
struct TimeWeights {
  Step step;
  Step previous;
  double implicit = 0;
  double carried = 0;
};

/// The outer faces of a rank's cells. A face at a temperature conducts to a ghost cell that holds it.
class Boundaries {
 public:
  Boundaries(const Medium& medium, const Conduction& conduction, Stencil& stencil);

  /// Whether anything beyond a boundary changes with time.
  bool varies() const {
    return std::any_of(exposures_.begin(), exposures_.end(),
                       [](const Exposure& each) { return !each.value.constant(); });
  }
  /// Evaluates the exposures for a step. `undisturbed` holds the temperature at the top, in each cell down the depth
  /// axis, and at the bottom.
  void expose(const TimeWeights& weights, std::span<const double> undisturbed);
  void commit() { owed_ = trial_owed_; }
  /// By exposure, the K s of its series that the steps so far have still to take in.
  std::vector<double>& owed() { return owed_; }
  /// The temperatures that the exposures of this step drive the field toward; endless on the side of a given flux.
  Interval range() const;
  /// The temperature of what would flow in through an upright side into the cells of a depth, at the step's end.
  double beyond(int side, int level) const {
    return exposures_[side].kind == Exposure::Kind::temperature ? values_[side] : undisturbed_[1 + level];
  }
  /// Sets the faces' conductances, and their ghosts in `temperature`; says whether a conductance changed.
  bool apply(std::vector<double>& temperature);

  /// On this rank.
  bool has_fluxes() const { return !flux_faces_.empty(); }
  /// Calls `visit(cell, watts)` for each face with a given heat flux.
  template <class Visit>
  void for_each_flux(Visit&& visit) const {
    for (const std::size_t face : flux_faces_) visit(faces_[face].index, faces_[face].power);
  }

  struct Flow {
    double net = 0;    ///< W into this rank's cells
    double gross = 0;  ///< W either way
  };
  Flow flow(const std::vector<double>& temperature) const;
  /// Heat in W into an owned cell through its face on a side.
  double inflow(const Cell& cell, int side, const std::vector<double>& temperature) const;

 private:
  struct Patch {
    int exposure;
    double area;
    bool varies = false;  // when it was last measured
  };
  struct Face {
    Cell cell;
    int side;
    int level;            // of what lies beyond it, in the undisturbed profile
    int steady_exposure;  // its only one, while its conductance is that of unfrozen ground; else -1
    std::size_t index;
    std::size_t ghost;
    std::size_t first_patch;
    std::size_t end_patch;
    double power = 0;
  };
  void add_side(int side);
  double value_at(const Face& face, int exposure) const;
  bool measure(Face& face, bool first, std::vector<double>& temperature);
  double inflow(const Face& face, const std::vector<double>& temperature) const;

  const Medium& medium_;
  const Conduction& conduction_;
  Stencil& stencil_;
  std::vector<Exposure> exposures_;  // the six sides, then the covers
  std::vector<double> values_;       // of each exposure in this step
  std::vector<double> swings_, owed_, trial_owed_;
  std::vector<double> undisturbed_;
  std::vector<Face> faces_;
  std::vector<Patch> patches_;
  std::vector<double> patch_conductances_;
  std::vector<std::size_t> flux_faces_;
  bool measured_ = false;
};

}  // namespace teplo
