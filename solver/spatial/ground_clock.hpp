#pragma once

#include "archive/archive.hpp"
#include "mesh/axis.hpp"
#include "time/schedule.hpp"

namespace teplo {

/// Chooses the steps of the field. Errors are given as shares of what is allowed.
class GroundClock {
 public:
  /// With `hourly`, as under a plant, no step is shortened for accuracy below an hour.
  GroundClock(const Timing& timing, bool hourly);

  bool automatic() const { return timing_.ground_step == 0; }
  /// No step is longer than `longest` seconds.
  double propose(double now, double longest) const;
  /// Whether a proposed step is good enough. If not, the next proposal is shorter.
  bool accept(Step step, double error);
  /// The same for a given step, which is shortened for the error of what groundwater carries alone, or at the start
  /// until it `flushes` no cell more than once.
  bool bear(Step step, double error, double flushes);
  /// After a step has failed a check, makes the next proposal half as long as that, unless it would be too short.
  bool shorten(Step failed);
  /// The step may have ended before it was meant to. `strain` is the share of the checks' limits that it used.
  void taken(Step step, bool cut_short, double strain);
  void sync(Archive& archive);

 private:
  double freely(double now) const;

  const Timing& timing_;
  double shortest_;
  double wanted_;
  double limit_ = infinity;  // s, while steps grow back after a failed check
};

}  // namespace teplo
