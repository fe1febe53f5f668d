#include "plant/group.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "plant/port.hpp"
#include "plant/root.hpp"

namespace teplo {
namespace {

/// A shorter share of a step is none.
constexpr double least_turn = 1e-7;

/// Says by which way the heat of a turn came, from the flows before and after it.
void attribute(const PlantFlows& before, PlantFlows& flows) {
  const auto added = [&](double PlantFlows::*flow) { return flows.*flow - before.*flow; };
  const auto without = [&](double PlantFlows::*met, double driven) {
    constexpr double rounding = 1e-8;
    return added(met) - driven > rounding * flows.*met ? added(met) - driven : 0;
  };
  const double passive = without(&PlantFlows::heated, added(&PlantFlows::heat_pump) + added(&PlantFlows::backup));
  const double direct = std::min(passive, added(&PlantFlows::off_stores));
  flows.direct += direct;
  flows.from_tank += std::min(passive - direct, added(&PlantFlows::off_tanks));
  flows.free_cooling +=
      without(&PlantFlows::cooled, added(&PlantFlows::active_cooling) + added(&PlantFlows::into_tanks));
  flows.collector_to_heat_pump += std::clamp(added(&PlantFlows::collected), 0.0, added(&PlantFlows::evaporated));
}

}  // namespace

Group::Group(const PlantSpec& plant, const ModeSpec& mode, std::vector<int> circuits, const Components& components,
             const Sensors& sensors)
    : plant_(plant), components_(components), numbers_(std::move(circuits)) {
  // The loads' circuits come innermost, as they are the quickest to close.
  std::stable_partition(numbers_.begin(), numbers_.end(),
                        [&](int number) { return !Circuit(plant, plant.circuits[number], 0, components).has_loads(); });
  for (const int number : numbers_) {
    Circuit& circuit = circuits_.emplace_back(plant, plant.circuits[number], plant.way(mode, number), components);
    if (circuit.is_paced()) paced_.push_back(&circuit);
    if (mode.cycles && plant.can_cycle(plant.circuits[number])) cycling_.push_back(&circuit);
    for (const Link& link : plant.circuits[number].links()) {
      Component* member = components[link.component].get();
      if (std::find(members_.begin(), members_.end(), member) == members_.end()) members_.push_back(member);
      if (const auto* load = dynamic_cast<LoadComponent*>(member)) loads_.push_back(load);
    }
  }
  int joints = 0;
  for (Circuit& first : circuits_) {
    for (Circuit& second : circuits_) joints += first.join(second);
  }
  meshed_ = joints / 2 >= std::ssize(circuits_);

  for (const Condition& condition : mode.conditions) {
    const Sensor reading = find_sensor(condition.reading, mode, sensors);
    std::optional<Sensor> minus;
    if (!condition.minus.empty()) minus = find_sensor(condition.minus, mode, sensors);
    if (condition.until && (reading.kind == Sensor::Kind::passing || (minus && minus->kind == Sensor::Kind::passing))) {
      throw std::invalid_argument(fmt::format(
          "{}.when: {} has no value while the mode stands, so it could not start again.\n  Leave out until, or read a "
          "tank, a store's outlet_temperature or a collector's stagnation_temperature.",
          plant.key_of(mode), reading.kind == Sensor::Kind::passing ? condition.reading : condition.minus));
    }
    switches_.emplace_back(condition, reading, minus);
  }
}

Sensor Group::find_sensor(const std::string& name, const ModeSpec& mode, const Sensors& others) const {
  for (const int number : numbers_) {
    for (const Link& link : plant_.circuits[number].links()) {
      const ComponentSpec& spec = plant_.components[link.component];
      const Stream& stream = components_[link.component]->stream(link.side);
      const std::string side = spec.sides()[link.side];
      const std::string prefix = spec.name + "." + (side.empty() ? "" : side + "_");
      const bool port = spec.as<StorePort>() != nullptr;
      if (name == prefix + "inlet_temperature") return {Sensor::Kind::passing, [&stream] { return stream.inlet; }};
      if (name == prefix + "outlet_temperature") {
        if (!port) return {Sensor::Kind::passing, [&stream] { return stream.outlet; }};
        auto& own = static_cast<PortComponent&>(*components_[link.component]);
        return {Sensor::Kind::outlet, [&own, way = plant_.way(mode, number)] { return own.outlet_for(way); },
                [&own] { return own.trial.standing; }};
      }
      // An exchanger's power goes into the store, and a component's heat into the fluid.
      if (name == prefix + (port ? "power" : "heat"))
        return {Sensor::Kind::passing,
                [&stream, port] { return (port ? -1 : 1) * stream.rate * (stream.outlet - stream.inlet); }};
    }
  }
  return others(name);
}

void Group::begin(Step step, double demand) {
  for (Circuit& circuit : circuits_) circuit.begin(step, demand);
}

/// One circuit solves the others as it meets them. Where it meets one twice, that is repeated until it stands.
void Group::solve_temperatures() {
  constexpr int most_rounds = 200;
  constexpr double tolerance = 1e-10;  // K
  const auto drifts = [&](const Circuit& circuit) { return std::max(circuit.gap(), circuit.drift(turn_)) > tolerance; };
  int round = 0;
  do {
    circuits_.front().solve(turn_);
  } while (meshed_ && ++round < most_rounds && std::any_of(circuits_.begin(), circuits_.end(), drifts));
}

/// Finds the flows of the pumps from the one numbered `paced` on. They are sought outside the temperatures, because
/// behind a heat exchanger the flow that keeps a difference jumps with its inlet.
void Group::solve_circuits(std::size_t paced) {
  if (paced == paced_.size()) return solve_temperatures();
  find_share([&](double share) {
    paced_[paced]->pace(share);
    solve_circuits(paced + 1);
    return share * paced_[paced]->flow_needed();
  });
}

void Group::solve(Turn allowed) {
  const double most = std::min(allowed.share, allowed.open);
  turn_ = {most, loads_.empty() ? most : allowed.open};
  if (cycling_.empty()) return solve_circuits();
  find_share([&](double share) {
    if (share == 0) return 0.0;
    turn_.share = share * most;
    solve_circuits();
    double needed = 0;
    for (const Circuit* circuit : cycling_) needed = std::max(needed, circuit->time_needed());
    return share * needed;
  });
}

/// Cuts the turn short until the conditions on its outcome hold. Says whether anything is left of it.
bool Group::solve_within_conditions(Turn allowed) {
  constexpr double tolerance = 1e-10;
  if (loads_.empty()) allowed.open = std::min(allowed.open, allowed.share);
  const auto excess = [&](double share) {
    solve({allowed.share, share * allowed.open});
    double most = -infinity;
    for (const Switch& each : switches_) most = std::max({most, share - each.opening_after(), -each.room()});
    return most;
  };
  const Tried whole{1, excess(1)};
  if (whole.value <= 0) return true;
  const Tried least{least_turn, excess(least_turn)};
  if (least.value < 0) find_between(excess, least, whole, tolerance);
  for (Switch& each : switches_) {
    constexpr double reached = 1e-6;  // K
    if (each.room() < reached) each.trip();
  }
  return least.value < 0;
}

void Group::keep(PlantFlows& flows, std::span<CircuitBook> books) {
  for (std::size_t c = 0; c < circuits_.size(); ++c) {
    const Circuit& circuit = circuits_[c];
    const CircuitSpec& spec = plant_.circuits[numbers_[c]];
    CircuitBook& book = books[numbers_[c]];
    if (circuit.rate() <= 0) continue;
    // By the affinity laws.
    const double pump_power = turn_.share * spec.pump_power * circuit.speed() * circuit.speed() * circuit.speed();
    book.pump_power += pump_power;
    flows.auxiliary += pump_power;
    if (!spec.ample) book.flow += turn_.share * circuit.rate() / spec.specific_heat;
    book.temperatures = {std::min(book.temperatures.from, circuit.temperatures().from),
                         std::max(book.temperatures.to, circuit.temperatures().to)};
    book.gap = std::max({book.gap, circuit.gap(), meshed_ ? circuit.drift(turn_) : 0});
  }
  const PlantFlows before = flows;
  for (Component* member : members_) member->keep(turn_, flows);
  attribute(before, flows);
}

double Group::take_turn(Turn allowed, PlantFlows& flows, std::span<CircuitBook> books) {
  ran_ = false;
  for (Switch& each : switches_) each.restart();
  if (!loads_.empty() && std::none_of(loads_.begin(), loads_.end(), std::mem_fn(&LoadComponent::lacks))) return 0;
  for (const Component* member : members_) allowed.share = std::min(allowed.share, member->time_left());
  if (allowed.share < least_turn || !std::all_of(circuits_.begin(), circuits_.end(), std::mem_fn(&Circuit::has_flow)))
    return 0;
  for (Switch& each : switches_) {
    if (allowed.open < least_turn) break;
    allowed.open *= each.opening_before();
    if (allowed.open == 0 || each.room() > 0) continue;
    each.trip();
    allowed.open = 0;
  }
  if (allowed.open < least_turn) return 0;
  if (solve_within_conditions(allowed) &&
      std::any_of(circuits_.begin(), circuits_.end(), std::mem_fn(&Circuit::moves_heat))) {
    ran_ = true;
    keep(flows, books);
    return turn_.share;
  }
  for (Component* member : members_) member->stop();
  return 0;
}

double Group::repeat_turn(PlantFlows& flows, std::span<CircuitBook> books) {
  if (!ran_) return 0;
  solve_circuits();
  keep(flows, books);
  return turn_.share;
}

bool Group::depends_on_stores() const {
  const auto is_port = [](const Component* member) { return member->spec().as<StorePort>() != nullptr; };
  return std::any_of(members_.begin(), members_.end(), is_port) ||
         std::any_of(switches_.begin(), switches_.end(), std::mem_fn(&Switch::watches_store));
}

}  // namespace teplo
