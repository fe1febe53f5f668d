#pragma once

#include "case/plant_spec.hpp"
#include "plant/component.hpp"

namespace teplo {

/// One condition of a mode. How it acts within a step follows from what it reads:
///
/// - With hysteresis it is decided at the start of the step.
/// - On a store's outlet it opens over `switching_band`, and on the mode's own circuits over a twentieth of that.
/// - On a buffer tank it ends the turn when the tank reaches the threshold.
class Switch {
 public:
  Switch(const Condition& condition, Sensor reading, std::optional<Sensor> minus);

  void restart();
  /// The share of the step in which it holds, as far as is known before the turn is solved.
  double opening_before() const;
  /// The same from the solved turn.
  double opening_after() const;
  /// K that a tank may still move, before the turn or after it as solved; infinite if it watches none.
  double room() const { return watches_tank() ? margin() : infinity; }
  bool watches_store() const { return reads(Sensor::Kind::outlet); }
  /// Its tank has reached the threshold.
  void trip() { on_ = false; }
  /// After all turns: how far the step has gone past where it should have switched on, over what it may.
  double strain() const;
  void commit() { was_on_ = on_; }
  /// Whether it held at the end of the last step.
  bool& was_on() { return was_on_; }

 private:
  bool reads(Sensor::Kind kind) const { return reading_.kind == kind || (minus_ && minus_->kind == kind); }
  bool watches_tank() const { return reads(Sensor::Kind::buffer) && !reads(Sensor::Kind::passing); }
  double now() const { return reading_.now() - (minus_ ? minus_->now() : 0); }
  double at_start() const;
  /// By how much it still holds.
  double margin() const { return condition_.sense * (now() - condition_.until.value_or(condition_.threshold)); }

  const Condition& condition_;
  Sensor reading_;
  std::optional<Sensor> minus_;
  bool was_on_, started_on_ = false, on_ = false;
};

}  // namespace teplo
