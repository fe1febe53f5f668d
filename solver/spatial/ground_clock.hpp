#pragma once

#include "parallel/archive.hpp"
#include "time/schedule.hpp"

namespace teplo {

/// Chooses the steps of the field. Errors are given as shares of what is allowed.
class GroundClock {
 public:
  explicit GroundClock(const Timing& timing);

  bool automatic() const { return timing_.ground_step == 0; }
  /// No step is longer than `longest` seconds.
  double propose(double now, double longest) const;
  /// Whether a proposed step is good enough. If not, the next proposal is shorter.
  bool accept(Step step, double error);
  /// The step may have ended before it was meant to.
  void taken(Step step, bool cut_short);
  void sync(Archive& archive) { archive.scalars("ground.clock", wanted_); }

 private:
  double freely(double now) const;

  const Timing& timing_;
  double shortest_;
  double wanted_;
};

}  // namespace teplo
