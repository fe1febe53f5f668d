#pragma once

#include <array>
#include <span>
#include <vector>

#include "exchangers/channel_sweeps.hpp"
#include "exchangers/cross_section.hpp"

namespace teplo {

/// The fluid in pipes of equally many segments, each with a channel out and a channel back. Segment k of pipe p has
/// the place k × pipes + p, like its sleeve, and loops vectorise across the pipes.
///
/// Within a segment the fluid follows a rational form of the exponential approach to its surroundings, which is
/// third-order at high flow, free of overshoot at any, and still defined at none. In a short step the
/// fluid's own capacity takes that form toward plain upwinding, so the rest of its steady fall is taken from the heat
/// that it lost in the step before. A steady state then does not depend on the step.
class Channels {
 public:
  /// `capacities` are in J/K and `lengths` in m, by segment.
  Channels(std::size_t pipes, std::span<const double> lengths, const std::array<std::vector<double>, 2>& capacities,
           std::span<const double> temperatures);

  std::size_t size() const { return equations_.pipes * equations_.segments; }

  /// Sets up a step, from each pipe's capacity rate and links and each sleeve's admittance.
  void factor(double seconds, bool reversed, std::span<const double> rates, std::span<const ChannelLinks> links,
              std::span<const double> admittance);
  /// Takes in each sleeve's source, and its first node's temperature at the start of the step. After that a pipe's
  /// outlet is its `offset` plus its `slope` times its inlet.
  void reduce(std::span<const double> source, std::span<const double> first);
  double slope(std::size_t pipe) const { return equations_.reflected[pipe / lanes][pipe % lanes]; }
  double offset(std::size_t pipe) const { return equations_.returned[pipe / lanes][pipe % lanes]; }
  /// Solves for the fluid, and for the first node of each sleeve.
  void solve(std::span<const double> inlets, std::span<const double> source, std::span<double> first);
  void commit() { fluid_.swap(trial_); }

  double& temperature(int channel, std::size_t segment) {
    return fluid_[index(segment)].channels[channel][lane(segment)];
  }
  /// K by which channel 0 was warmer than channel 1, a `ChannelLinks::lag` ago.
  double& gap(std::size_t segment) { return fluid_[index(segment)].gap[lane(segment)]; }
  double solved(int channel, std::size_t segment) const {
    return trial_[index(segment)].channels[channel][lane(segment)];
  }
  /// Of the fluid in a segment, in J and °C.
  double enthalpy(std::size_t segment) const;
  double mean_temperature(std::size_t segment) const;

 private:
  std::size_t pipe_of(std::size_t segment) const { return segment % equations_.pipes; }
  /// Where `ChannelEquations` has a segment.
  std::size_t index(std::size_t segment) const {
    return segment / equations_.pipes * equations_.bundles.size() + pipe_of(segment) / lanes;
  }
  std::size_t lane(std::size_t segment) const { return pipe_of(segment) % lanes; }
  /// In J/K.
  double capacity(int channel, std::size_t segment) const {
    return equations_.sizes[index(segment)].capacities[channel][lane(segment)];
  }

  ChannelEquations equations_;
  std::vector<SegmentFluid> fluid_, trial_;
};

}  // namespace teplo
