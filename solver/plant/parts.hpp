#pragma once

// What a plant is made of, for the files that share its work.

#include "plant/group.hpp"
#include "plant/plant.hpp"
#include "plant/store_loop.hpp"

namespace teplo {

struct Mode {
  explicit Mode(const ModeSpec& own) : spec(own) {}

  const ModeSpec& spec;
  std::deque<Group> groups;
  double allowed = 1;  ///< By its schedule, of the step
  double running = 0;
  bool leads =
      false;  ///< Neither it nor a mode before it depends on the stores, so it runs alike in all tries of a step
};

struct Plant::Parts {
  const PlantSpec& spec;
  Components components;
  std::deque<Mode> modes;
  std::vector<CircuitBook> books;
  StoreLoop loop{[this] { attempt(); }};
  Step step;
  PlantFlows flows;
  double strain = 0;
  bool tried = false;  ///< This step, from the present state

  /// Takes all turns once, from the start of the step.
  void attempt();
  Sensor sensor(const std::string& name, const ModeSpec& mode, const Hold& hold);
};

}  // namespace teplo
