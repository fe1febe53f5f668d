#pragma once

#include <string>
#include <vector>

#include "archive/archive.hpp"
#include "mesh/axis.hpp"
#include "time/calendar.hpp"

namespace teplo {

/// What the checks find in a step, or at worst in a run. All are in K.
struct Flaws {
  double consistency = 0;  ///< Between the temperature that a cell's enthalpy implies and the one solved for
  double bounds = 0;       ///< Beyond the range of the initial, boundary and inlet temperatures so far
  double coupling = 0;     ///< Root mean square, between the ground that the pipes saw and that which the field found
  double step = 0;         ///< Estimated error of a fixed step of the field that holds a row or frame
};

/// Judges the steps of a spatial run against its tolerance, and remembers the worst that it had to let pass.
class StepChecks {
 public:
  /// The ground at the pipes may depart from what they expected by this many tolerances.
  static constexpr double coupling_tolerances = 5;
  /// The water that a well gives may change by this many within one step of its port.
  static constexpr double drawn_tolerances = 1;
  /// Changes are held to the tolerance as if they were of this many kelvin at least.
  static constexpr double least_scale = 1;

  /// `tolerance` is a share of the largest change of temperature so far.
  explicit StepChecks(double tolerance) : share_(tolerance) {}

  /// In K, as of the last step that was recorded.
  double tolerance() const { return share_ * scale_; }
  const Flaws& worst() const { return worst_; }
  /// How many solves were added, and how many steps were begun again, to meet the checks.
  long refinements() const { return refinements_; }
  long shortenings() const { return shortenings_; }

  /// Adds temperatures that the store starts with, or is driven toward.
  void widen(Interval temperatures);
  /// How far temperatures lie beyond the bounds, if those held `sources` too.
  double excursion(Interval temperatures, Interval sources) const;
  /// The largest share of its limit that any flaw reaches, where the largest change so far is `scale` kelvin. A step
  /// stands unless that is over 1.
  double strain(const Flaws& flaws, double scale) const;
  /// Notes flaws that the shortest step did not cure, so that later steps are not shortened for as much again.
  void concede(const Flaws& flaws);
  void count_refinements(int solves) { refinements_ += solves; }
  void count_shortening() { ++shortenings_; }
  void record(const Flaws& flaws, double scale, double time);

  /// One for each check that the run has not met.
  std::vector<std::string> warnings() const;
  void sync(Archive& archive);
  /// Takes over the bounds of another run, whose state this one starts from.
  void adopt(Archive& archive);

 private:
  double share_;
  double scale_ = least_scale;
  Interval bounds_{infinity, -infinity};
  Flaws worst_, worst_times_;  // K and s
  Flaws conceded_;
  long refinements_ = 0, shortenings_ = 0;
};

}  // namespace teplo
