#include "ground/phases.hpp"

namespace teplo {

Phases::Phases(const Medium& medium) : medium_(medium), parts_(medium.parts()), trial_(parts_.size()) {}

void Phases::reset(const std::vector<double>& temperature) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    trial_[i] = static_cast<std::uint8_t>(medium_.curve(parts_[i]).segment_at(temperature[parts_[i].cell]));
  }
  earlier_ = committed_ = trial_;
}

void Phases::commit() {
  earlier_.swap(committed_);
  committed_ = trial_;
}

void Phases::clamp(std::vector<double>& temperature) const {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    double& value = temperature[parts_[i].cell];
    value = medium_.curve(parts_[i]).clamp(trial_[i], value);
  }
}

int Phases::follow(const std::vector<double>& temperature, bool outer) {
  int moves = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const EnthalpyCurve& curve = medium_.curve(parts_[i]);
    const double value = temperature[parts_[i].cell];
    if (trial_[i] == curve.liquid() && value >= curve.liquidus()) continue;
    const int next = curve.next_segment(trial_[i], value, outer);
    moves += next != trial_[i] ? 1 : 0;
    trial_[i] = static_cast<std::uint8_t>(next);
  }
  return moves;
}

}  // namespace teplo
