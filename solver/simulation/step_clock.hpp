#pragma once

#include "input/case.hpp"

namespace teplo {

/// Chooses the steps of drives, exchangers and plant. Automatic ones keep the bend in the ports' temperatures small,
/// and never span two rows of a load.
class StepClock {
 public:
  explicit StepClock(const Case& spec);

  double now() const { return now_; }
  bool finished() const { return now_ >= timing_->duration - time_slack; }
  Step propose(double horizon) const;
  /// Whether the step that took the ports from `before` to `after` stands. If so, time moves on.
  bool accept(Step step, std::span<const PortState> before, std::span<const PortState> after);
  void sync(Archive& archive);

 private:
  double shortest() const;

  const Timing* timing_;
  std::vector<Series> loads_;
  bool has_ports_;
  double now_ = 0;
  double wanted_ = 0;
  double last_length_ = 0;
  double scale_ = 0;                   // K: the largest change at a port so far
  std::vector<double> first_, rates_;  // °C and K/s of each port's outlet and wall
};

}  // namespace teplo
