#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "ground/medium.hpp"

namespace teplo {

/// Which segment of its enthalpy curve each freezing part of the field is linearised on.
class Phases {
 public:
  /// A sharp change is not begun or ended for less heat than would warm the liquid this many kelvin. The heat is kept,
  /// and the next step takes it up.
  static constexpr double sharp_slack = 0.005;

  explicit Phases(const Medium& medium);

  /// Takes the segments from temperatures, with no history.
  void reset(const std::vector<double>& temperature);
  /// Goes back to the committed segments.
  void rewind() {
    trial_ = committed_;
    std::fill(returns_.begin(), returns_.end(), 0);
  }
  void commit();

  /// The history of each cell's parts as one number, and back.
  std::vector<double> packed() const;
  void unpack(std::vector<double> cells);

  /// Moves temperatures to the nearest ones on their segments.
  void clamp(std::vector<double>& temperature) const;
  /// Moves to the segments that the temperatures call for, and counts the moves. See `EnthalpyCurve::next_segment`.
  /// No part stays on a segment whose end it passes by more than the heat of `most_slack` kelvin.
  int follow(std::vector<double>& temperature, bool outer, double most_slack);
  /// The most, in K, by which a cell that holds ice or would come to has another temperature than its enthalpy
  /// implies. That enthalpy lies above its segments' lines by `seconds` of `residual(cell)` watts, which are then set
  /// to 0.
  double inconsistency(const std::vector<double>& temperature, double seconds,
                       const std::function<double&(std::size_t)>& residual) const;

  /// Puts one of the medium's parts on a segment, and says whether it was on another.
  bool move(std::size_t part, int segment) {
    return std::exchange(trial_[part], static_cast<std::uint8_t>(segment)) != segment;
  }

  /// Whether any part of this rank's holds ice, as committed.
  bool holds_ice() const { return committed_ != plain_; }
  /// J/K of each cell with all in it liquid; empty if nothing freezes.
  const std::vector<double>& liquid_capacity() const { return liquid_capacity_; }
  /// Each cell's enthalpy on its parts' segments is an offset in J plus a slope in J/K times its temperature.
  struct Lines {
    std::vector<double> offsets, slopes;
  };
  /// Empty if nothing freezes.
  const Lines& lines() const {
    tabulate();
    return lines_;
  }

  /// Calls `visit(cell)` for the parts that changed segment in this step or the one before.
  template <class Visit>
  void for_each_changing(Visit&& visit) const {
    if (trial_ == committed_ && committed_ == earlier_) return;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (trial_[i] != committed_[i] || committed_[i] != earlier_[i]) visit(parts_[i].cell);
    }
  }

  /// Calls `visit(part, volume)` with the committed frozen volume of each part that has any.
  template <class Visit>
  void for_each_frozen(const std::vector<double>& temperature, Visit&& visit) const {
    if (!holds_ice()) return;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (committed_[i] == plain_[i]) continue;
      const PhasePart& part = parts_[i];
      const EnthalpyCurve& curve = medium_.curve(part);
      visit(part, part.volume * curve.frozen_fraction(curve.clamp(committed_[i], temperature[part.cell])));
    }
  }

 private:
  /// A part's enthalpy on a segment, in J and J/K.
  EnthalpyCurve::Segment line(std::size_t i, int segment) const {
    const PhasePart& part = parts_[i];
    const EnthalpyCurve& curve = medium_.curve(part);
    return {part.volume * curve.segment(segment).offset, part.volume * curve.segment(segment).slope};
  }
  void tabulate() const;
  bool stays(std::size_t batch, const std::vector<double>& temperature) const;
  void tabulate_cell(std::size_t part) const;
  void tabulate_batch(std::size_t batch) const;
  template <class Visit>
  void for_each_straying(const std::vector<double>& temperature, Visit&& visit) const;
  bool stays_liquid(std::size_t i, double temperature) const {
    return trial_[i] == plain_[i] && temperature >= liquidus_[parts_[i].body];
  }

  const Medium& medium_;
  const std::vector<PhasePart>& parts_;
  std::vector<std::uint8_t> earlier_, committed_, trial_;
  std::vector<std::uint8_t> plain_;  // each part's liquid segment
  std::vector<double> liquid_capacity_;
  std::vector<double> liquidus_;       // by body
  std::vector<std::uint8_t> returns_;  // how often each part has left a sharp change in this step

  /// Neighbouring parts, which need no closer look while all their cells' temperatures lie in a range.
  struct Batch {
    Interval range;
    bool liquid = false;
  };
  static constexpr std::size_t batch_size = 16;
  // All as of the segments in the first.
  mutable std::vector<std::uint8_t> tabulated_;
  mutable Lines lines_;
  mutable std::vector<Batch> batches_;
};

}  // namespace teplo
