#include <fmt/format.h>

#include <stdexcept>

#include "plant/kinds.hpp"
#include "plant/parts.hpp"

namespace teplo {
namespace {

std::unique_ptr<Component> make_any(const ComponentSpec& spec, const ExchangerSpec* exchanger) {
  return std::visit(
      [&]<class Kind>(const Kind& kind) -> std::unique_ptr<Component> {
        if constexpr (std::same_as<Kind, StorePort>) {
          return std::make_unique<PortComponent>(spec, *exchanger);
        } else if constexpr (std::same_as<Kind, Load>) {
          return std::make_unique<LoadComponent>(spec, kind);
        } else if constexpr (std::same_as<Kind, PlantPipe>) {
          return std::make_unique<PipeComponent>(spec, kind);
        } else {
          return make_component(spec, kind);
        }
      },
      spec.kind);
}

}  // namespace

Sensor Plant::Parts::sensor(const std::string& name, const ModeSpec& mode, const Hold& hold) {
  if (const auto found = spec.weather.find(name); found != spec.weather.end())
    return {Sensor::Kind::given, [this, &series = found->second] { return series.mean(step); }};
  // In the short form an exchanger may have the name of a component, but has none of its readings.
  for (const auto& component : components) {
    const std::string prefix = component->spec().name + ".";
    if (!name.starts_with(prefix)) continue;
    if (const std::optional<Sensor> own = component->sensor(name.substr(prefix.size()))) return *own;
  }
  return {Sensor::Kind::held, hold(name, spec.key_of(mode))};
}

void Plant::Parts::attempt() {
  flows = {};
  std::fill(books.begin(), books.end(), CircuitBook{});
  for (const auto& component : components) component->restart();
  for (Mode& mode : modes) {
    double free = 1;
    for (const int other : mode.spec.unless) free -= modes[other].running;
    mode.running = 0;
    for (Group& group : mode.groups) {
      const double share =
          mode.leads && tried ? group.repeat_turn(flows, books) : group.take_turn({free, mode.allowed}, flows, books);
      mode.running = std::max(mode.running, share);
    }
  }
  tried = true;
}

Plant::Plant(const PlantSpec& spec, const std::vector<ExchangerSpec>& exchangers, const Hold& hold)
    : parts_(new Parts{spec}) {
  Parts& parts = *parts_;
  for (int c = 0; c < std::ssize(spec.components); ++c) {
    const bool port = c < std::ssize(exchangers);
    Component& made = *parts.components.emplace_back(make_any(spec.components[c], port ? &exchangers[c] : nullptr));
    if (port && spec.uses(c)) parts.loop.add(c, static_cast<PortComponent&>(made));
  }
  parts.books.resize(spec.circuits.size());
  bool leads = true;
  for (const ModeSpec& mode : spec.modes) {
    std::deque<Group>& groups = parts.modes.emplace_back(mode).groups;
    for (const std::vector<int>& circuits : spec.groups(mode)) {
      groups.emplace_back(spec, mode, circuits, parts.components,
                          [&](const std::string& name) { return parts.sensor(name, mode, hold); });
      leads = leads && !groups.back().depends_on_stores();
    }
    parts.modes.back().leads = leads;
  }
}

Plant::~Plant() = default;

void Plant::operate(Step step, Store& store, std::span<const PortState> ports, std::span<Feed> feeds) {
  Parts& parts = *parts_;
  parts.tried = parts.tried && step.start == parts.step.start && step.end == parts.step.end;
  parts.step = step;
  double demand = 0;
  for (const auto& component : parts.components) {
    component->begin(step);
    if (component->spec().as<Load>() != nullptr) demand += static_cast<const LoadComponent&>(*component).demand();
  }
  for (Mode& mode : parts.modes) {
    mode.allowed = mode.spec.schedule.mean(step);
    for (Group& group : mode.groups) group.begin(step, demand);
  }
  parts.loop.solve(store, ports, feeds);
  parts.strain = 0;
  for (const auto& component : parts.components) parts.strain = std::max(parts.strain, component->strain());
  for (const Mode& mode : parts.modes) {
    for (const Group& group : mode.groups) {
      for (const Switch& each : group.switches()) parts.strain = std::max(parts.strain, each.strain());
    }
  }
}

void Plant::commit() {
  // K by which a circuit may fail to close, with a warning.
  constexpr double widest_gap = 1;
  Parts& parts = *parts_;
  for (std::size_t c = 0; c < parts.books.size(); ++c) {
    if (parts.books[c].gap <= widest_gap) continue;
    throw std::runtime_error(fmt::format(
        "{}: after {:g} s there is no temperature at which this circuit closes.\n  Something in it gives or takes heat "
        "that nothing else in it can take or give. See too whether loads and flows are in the right units.",
        parts.spec.key_of(parts.spec.circuits[c]), parts.step.start));
  }
  parts.tried = false;
  for (const auto& component : parts.components) component->commit(parts.flows);
  for (Mode& mode : parts.modes) {
    for (Group& group : mode.groups) {
      for (Switch& each : group.switches()) each.commit();
    }
  }
}

double Plant::strain() const { return parts_->strain; }

const PlantFlows& Plant::flows() const { return parts_->flows; }

double Plant::pumping(int port) const {
  const auto& own = static_cast<const PortComponent&>(*parts_->components[port]);
  const bool cycles = parts_->spec.wired && own.exchanger().piped() && own.exchanger().drive.kind == Drive::Kind::plant;
  return cycles ? own.running() : 1;
}

double Plant::stored() const {
  double sum = 0;
  for (const auto& component : parts_->components) sum += component->stored();
  return sum;
}

}  // namespace teplo
