#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "exchangers/aligned.hpp"
#include "exchangers/cross_section.hpp"
#include "exchangers/rings.hpp"
#include "exchangers/sleeve_sweeps.hpp"
#include "materials/material.hpp"

namespace teplo {

/// The radial mesh around one stretch of pipe.
struct SleevePlan {
  double length = 0;  ///< m of pipe
  const std::vector<CoreNode>* core = nullptr;
  std::shared_ptr<const Rings> rings;
  const Material* material = nullptr;
  double host_volume = 0;  ///< m³ of the host that freezes as one node; 0 if the host is seen without its phases
  double temperature = 0;  ///< At the start
};

/// What each sleeve is to expect of its host during a step of the field.
struct HostForecast {
  Step step;
  std::vector<double> start, end;  ///< °C, if the sleeves hand over `power`
  std::vector<double> power;       ///< W
  std::vector<double> capacity;    ///< J/K with which the host takes any other heat
  std::vector<double> leak;        ///< W/K with which it passes that heat on
};

/// Chains of nodes from the tubes' outside, through grout, wall and rings, to a node that stands for the host cells.
/// All have the same number of nodes and are stored side by side, so that loops vectorise across them. Steps are
/// backward Euler in enthalpy.
class Sleeves {
 public:
  explicit Sleeves(std::vector<SleevePlan> plans);

  std::size_t size() const { return count_; }
  const SleevePlan& plan(std::size_t sleeve) const { return plans_[sleeve]; }

  void forecast(HostForecast forecast);
  void prepare(Step step);
  /// The first nodes take `admittance` times their temperature, less `source`, in W.
  std::span<const double> admittance() const { return {admittance_.data(), count_}; }
  std::span<const double> source() const { return {source_.data(), count_}; }
  /// Their temperatures at the start of the step.
  std::span<const double> first_before() const { return {temperature_.data(), count_}; }
  /// Rises whenever `admittance` changes.
  long revision() const { return revision_; }
  /// Where the first nodes' temperatures go before `solve`.
  std::span<double> first() { return {trial_.data(), count_}; }
  /// Returns these sleeves' part in the means over a `length` of pipe.
  ChainMeans solve(double length);
  /// Moves nodes to the phases that the solution calls for, and counts what moved. With `outer` false nothing enters
  /// or leaves the liquid; with `conduct_again`, conductances follow.
  int revise(bool outer, bool conduct_again);
  void commit();

  /// The temperatures of one node, by sleeve.
  struct Row {
    const double* values;
    ChainLayout layout;
    std::size_t node;
    double operator[](std::size_t sleeve) const { return values[layout.at(node, sleeve)]; }
  };
  /// Of the last solution.
  Row walls() const { return row(wall_); }
  Row hosts() const { return row(nodes_ - 1); }
  /// J handed to each host since the forecast; `with_solution`, also in the step that is solved but not committed.
  std::vector<double> heat(bool with_solution) const;

  /// J, without the hosts.
  double enthalpy(std::size_t sleeve) const;
  double frozen_volume(std::size_t sleeve) const;
  /// Radius of a solid sheath of the frozen volume.
  double ice_radius(std::size_t sleeve) const { return ice_radius(sleeve, frozen_volume(sleeve)); }
  double ice_radius(std::size_t sleeve, double volume) const;
  double temperature_at(std::size_t sleeve, double radius) const;
  /// Integral over the rings of their temperature above the host's, in m³ K.
  double excess(std::size_t sleeve, double host) const;

  /// Numbers in the state of one sleeve.
  std::size_t state_size() const { return 2 * nodes_; }
  void save(std::size_t sleeve, std::span<double> state) const;
  void restore(std::size_t sleeve, std::span<const double> state);
  /// A state that was saved with other numbers of nodes, `core` of them up to the wall, on this sleeve's own.
  std::vector<double> adapt(std::size_t sleeve, std::span<const double> state, std::size_t core) const;

 private:
  /// What only a sleeve that freezes needs.
  struct Changing {
    std::size_t sleeve;
    bool thawed = false;  // its conductances are those of the unfrozen material at rest
  };
  std::size_t at(std::size_t node, std::size_t sleeve) const { return layout_.at(node, sleeve); }
  Row row(std::size_t node) const { return {(solved_ ? trial_ : temperature_).data(), layout_, node}; }
  EnthalpyCurve::Segment line(std::size_t node, std::size_t sleeve, int segment) const;
  void linearise(std::size_t node, std::size_t sleeve);
  void conduct(Changing& changing, const AlignedValues& temperature);
  int follow(std::size_t sleeve, bool outer);
  double forecast_share(double time) const { return (time - forecast_.step.start) / forecast_.step.length(); }
  Chains chains();
  /// What the nodes start the step from.
  const double* start() const { return (trial_segments_moved_ ? shifted_ : temperature_).data(); }
  void reduce();

  std::vector<SleevePlan> plans_;
  std::size_t count_ = 0, nodes_ = 1, wall_ = 0;
  ChainLayout layout_;
  std::vector<Changing> changing_;
  // By node, as `Chains` describes them.
  AlignedValues temperature_, trial_, capacity_, conductance_, pulled_, passed_, resting_;
  AlignedValues shifted_;  // °C at which the trial segments have the enthalpies of the step's start, if any has moved
  std::vector<std::uint8_t> segments_, trial_segments_;
  // By sleeve.
  AlignedValues lengths_, forecast_start_, forecast_rise_, drift_, lift_, admittance_;
  AlignedValues source_, next_source_, heat_, trial_heat_;
  std::vector<double> host_extra_;  // J/K of each host beyond its own volume; only above the liquidus if it has phases
  HostForecast forecast_;
  Step step_;
  double factored_length_ = 0;
  std::optional<double> next_end_;  // of the step for which `resting_` and `next_source_` hold
  long revision_ = 0;
  bool reduced_ = false;  // `resting_` is that of the present step
  bool solved_ = false;
  bool trial_segments_moved_ = false;
  bool backward_ = false;  // a solution begins with the tiles that the last one has left in the cache
};

}  // namespace teplo
