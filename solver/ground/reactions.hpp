#pragma once

#include "ground/medium.hpp"
#include "time/calendar.hpp"

namespace teplo {

/// The conversion of each cell that holds a reacting material. A step takes the exact solution of the kinetics at
/// its end temperature, so it is stable at any length.
class Reactions {
 public:
  explicit Reactions(const Medium& medium);

  /// Anywhere in the grid.
  bool present() const { return present_; }
  /// Begins a step, in which each region reacts for as long as it is open. A `guess` that passes
  /// equilibrium from the `start` is stopped there.
  void begin(Step step, const std::vector<double>& start, std::vector<double>& guess);
  /// Calls `visit(cell, heat, slope)` with the J that each reaction would hold at the end of the step, and its J/K.
  template <class Visit>
  void for_each(const std::vector<double>& temperature, Visit&& visit) const {
    for (const Part& part : parts_) {
      const auto [conversion, slope] = react(part, temperature[part.cell]);
      visit(part.cell, part.heat * conversion, part.heat * slope);
    }
  }
  /// Makes these the temperatures of the next linearisation, after stopping each at equilibrium if it has passed
  /// it: from there Newton's method cannot overshoot. Counts the cells that have not settled.
  int follow(std::vector<double>& temperature);
  void commit(const std::vector<double>& temperature);

  /// Of each cell, and 0 where nothing reacts.
  std::vector<double> conversions() const;
  void set_conversions(const std::vector<double>& cells);
  /// Adds the J that the reactions hold.
  void add_heat(std::vector<double>& enthalpy) const;

 private:
  struct Part {
    std::size_t cell;
    std::size_t body;
    double heat;  // J at full conversion
    double conversion;
    double linearised_at = 0;  // °C
  };
  std::pair<double, double> react(const Part& part, double temperature) const;

  const Medium& medium_;
  bool present_ = false;
  std::vector<Part> parts_;
  std::vector<Reaction> reactions_;  // by body
  std::vector<double> open_times_;   // by body, in this step
};

}  // namespace teplo
