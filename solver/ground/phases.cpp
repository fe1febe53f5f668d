#include "ground/phases.hpp"

#include <cmath>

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

/// A part takes two digits, for its committed and earlier segments, in the base of its number of segments.
std::vector<double> Phases::packed() const {
  std::vector<double> cells(medium_.layout().size);
  for (std::size_t i = parts_.size(); i-- > 0;) {
    const double base = medium_.curve(parts_[i]).liquid() + 1;
    cells[parts_[i].cell] = (cells[parts_[i].cell] * base + earlier_[i]) * base + committed_[i];
  }
  return cells;
}

void Phases::unpack(std::vector<double> cells) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const double base = medium_.curve(parts_[i]).liquid() + 1;
    double& digits = cells[parts_[i].cell];
    for (std::uint8_t* segment : {&committed_[i], &earlier_[i]}) {
      *segment = static_cast<std::uint8_t>(std::fmod(digits, base));
      digits = std::floor(digits / base);
    }
  }
  trial_ = committed_;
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
