#pragma once

#include <deque>
#include <span>

#include "plant/circuit.hpp"
#include "plant/switch.hpp"

namespace teplo {

/// What a circuit has done in a step, in whichever modes.
struct CircuitBook {
  double flow = 0, pump_power = 0;  ///< kg/s and W, as means
  Interval temperatures{infinity, -infinity};
  double gap = 0;  ///< K by which it did not close
};

/// Circuits of one mode that heat pumps and heat exchangers join. They run together for a share of the step, a turn.
class Group {
 public:
  /// Finds a reading that is not of the group's own circuits.
  using Sensors = std::function<Sensor(const std::string&)>;

  /// Throws `std::invalid_argument` if a condition cannot be read.
  Group(const PlantSpec& plant, const ModeSpec& mode, std::vector<int> circuits, const Components& components,
        const Sensors& sensors);
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;

  /// See `Circuit::begin`.
  void begin(Step step, double demand);
  /// Runs for as long as its loads, its conditions and its components let it, within what the mode is allowed. Returns
  /// the share of the step.
  double take_turn(Turn allowed, PlantFlows& flows, std::span<CircuitBook> books);
  /// Takes the last turn again without seeking its length, where nothing that it depends on has changed.
  double repeat_turn(PlantFlows& flows, std::span<CircuitBook> books);
  /// Whether a store's reply enters its circuits or conditions.
  bool depends_on_stores() const;
  std::vector<Switch>& switches() { return switches_; }
  const std::vector<Switch>& switches() const { return switches_; }

 private:
  Sensor find_sensor(const std::string& name, const ModeSpec& mode, const Sensors& others) const;
  void solve_temperatures();
  void solve_circuits(std::size_t paced = 0);
  void solve(Turn allowed);
  bool solve_within_conditions(Turn allowed);
  void keep(PlantFlows& flows, std::span<CircuitBook> books);

  const PlantSpec& plant_;
  const Components& components_;
  std::vector<int> numbers_;  // of its circuits; the first is solved outermost
  std::deque<Circuit> circuits_;
  std::vector<Circuit*> cycling_, paced_;
  std::vector<Component*> members_;
  std::vector<const LoadComponent*> loads_;
  std::vector<Switch> switches_;
  bool meshed_ = false;  // two circuits meet in more than one way
  Turn turn_;
  bool ran_ = false;  // in the last turn
};

}  // namespace teplo
