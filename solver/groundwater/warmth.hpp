#pragma once

#include "ground/medium.hpp"

namespace teplo {

/// What temperature does to the groundwater of each cell, ghosts too. Profiles of the undisturbed ground are as
/// `Boundaries::expose` takes them.
///
/// Density counts only as weight (Boussinesq), and beside the undisturbed water of the same depth, which is at rest.
class Warmth {
 public:
  explicit Warmth(const Medium& medium);

  /// Takes the field as a step begins, and as it is forecast to end. Their ghosts are up to date.
  void set_start(const std::vector<double>& temperature, std::span<const double> undisturbed);
  void set_end(const std::vector<double>& temperature, std::span<const double> undisturbed);
  /// Finds the water's properties at a share of the way from the one to the other.
  void evaluate(double share);
  /// About the most, in K, by which a step of `seconds` is off because it ended at other temperatures than it would at
  /// such a share: the wrong weight moves the water, and that the isotherms. Collective.
  double mismatch(double share, double seconds, const std::vector<double>& temperature,
                  std::span<const double> undisturbed) const;

  /// Viscosity when undisturbed over the present one; empty if that is constant.
  const std::vector<double>& mobility() const { return mobility_; }
  /// The share by which the water is denser than undisturbed.
  const std::vector<double>& excess_density() const { return excess_density_; }

 private:
  struct Pore {
    std::size_t cell;
    int level;
    double start = 0, end = 0;  // K above the undisturbed ground
  };

  double steepness(const Cell& cell, const std::vector<double>& temperature) const;

  const Medium& medium_;
  const Buoyancy& spec_;
  std::vector<Pore> pores_;  // the cells that may let water through
  std::vector<double> undisturbed_, viscosities_;
  std::vector<double> mobility_, excess_density_;
};

}  // namespace teplo
