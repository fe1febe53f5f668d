#include "ground/reactions.hpp"

#include <cmath>

namespace teplo {
namespace {

/// A cell has settled when its last change of conversion would warm its material by under this many kelvin.
constexpr double settled = 0.01;

}  // namespace

Reactions::Reactions(const Medium& medium) : medium_(medium) {
  const std::vector<Body>& bodies = medium.spec().bodies;
  for (const Body& body : bodies) {
    reactions_.push_back(body.material.reaction.value_or(Reaction{}));
    present_ = present_ || body.material.reaction;
  }
  open_times_.resize(bodies.size());
  if (!present_) return;
  medium.layout().owned.for_each([&](const Cell& cell) {
    const std::size_t index = medium.layout().index(cell);
    const std::size_t body = medium.body(index);
    if (bodies[body].material.reaction)
      parts_.push_back({index, body, medium.solid_volume(cell) * reactions_[body].enthalpy, bodies[body].conversion});
  });
}

void Reactions::begin(Step step, const std::vector<double>& start, std::vector<double>& guess) {
  for (std::size_t body = 0; body < open_times_.size(); ++body) {
    double open = step.length();
    for (const Interval& period : medium_.spec().bodies[body].sealed) open -= period.overlap({step.start, step.end});
    open_times_[body] = open < time_slack ? 0 : open;
  }
  for (Part& part : parts_) {
    const double equilibrium = reactions_[part.body].temperature;
    if ((start[part.cell] - equilibrium) * (guess[part.cell] - equilibrium) < 0) guess[part.cell] = equilibrium;
    part.linearised_at = guess[part.cell];
  }
}

/// The conversion at the end of the step, and its slope in 1/K.
std::pair<double, double> Reactions::react(const Part& part, double temperature) const {
  const double excess = temperature - reactions_[part.body].temperature;
  const double per_kelvin = reactions_[part.body].rate * open_times_[part.body];
  // At equilibrium the steeper side is the safe one.
  if (excess == 0) return {part.conversion, per_kelvin * std::max(part.conversion, 1 - part.conversion)};
  const double left = (excess > 0 ? 1 - part.conversion : part.conversion) * std::exp(-per_kelvin * std::abs(excess));
  return {excess > 0 ? 1 - left : left, per_kelvin * left};
}

int Reactions::follow(std::vector<double>& temperature) {
  int unsettled = 0;
  for (Part& part : parts_) {
    const Reaction& reaction = reactions_[part.body];
    double& value = temperature[part.cell];
    const double change = std::abs(react(part, value).first - react(part, part.linearised_at).first);
    const double capacity = medium_.spec().bodies[part.body].material.heat_capacity;
    if (change * reaction.enthalpy > settled * capacity) {
      ++unsettled;
      if ((value - reaction.temperature) * (part.linearised_at - reaction.temperature) < 0)
        value = reaction.temperature;
    }
    part.linearised_at = value;
  }
  return unsettled;
}

void Reactions::commit(const std::vector<double>& temperature) {
  for (Part& part : parts_) part.conversion = react(part, temperature[part.cell]).first;
}

std::vector<double> Reactions::conversions() const {
  std::vector<double> cells(medium_.layout().size);
  for (const Part& part : parts_) cells[part.cell] = part.conversion;
  return cells;
}

void Reactions::set_conversions(const std::vector<double>& cells) {
  for (Part& part : parts_) part.conversion = cells[part.cell];
}

void Reactions::add_heat(std::vector<double>& enthalpy) const {
  for (const Part& part : parts_) enthalpy[part.cell] += part.heat * part.conversion;
}

}  // namespace teplo
