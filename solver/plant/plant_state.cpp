// Saving and restoring the plant.

#include "archive/memory.hpp"
#include "plant/parts.hpp"

namespace teplo {
namespace {

/// Whether each condition of a mode held.
void sync_switches(Mode& mode, Archive& archive) {
  const std::string name = archive_name("mode", mode.spec.name);
  std::vector<bool*> flags;
  std::vector<double> values;
  for (Group& group : mode.groups) {
    for (Switch& each : group.switches()) values.push_back(*flags.emplace_back(&each.was_on()) ? 1 : 0);
  }
  if (values.empty() || archive.lacks(name)) return;
  archive.shared(name, values);
  for (std::size_t i = 0; i < flags.size() && values.size() == flags.size(); ++i) *flags[i] = values[i] != 0;
}

/// Checkpoints up to version 3 hold the short form's tank and thermostats as five numbers. In each of the modes that
/// stand for those, the thermostat is the first condition.
void translate_earlier(const PlantSpec& spec, Archive& archive, Memory& memory) {
  double tank = 0;
  double heater_on = 0;
  double charging_tank = 0;
  double charging_store = 0;
  double cut_out = 0;
  archive.scalars("plant", tank, heater_on, charging_tank, charging_store, cut_out);
  memory.restores = true;
  for (const ComponentSpec& component : spec.components) {
    const auto* own = component.as<BufferTank>();
    if (own == nullptr || spec.wired) continue;
    double first = own->temperature;
    if (!archive.lacks("plant.start")) archive.scalars("plant.start", first);
    memory.saved[archive_name("layers", component.name)] = {tank};
    memory.saved[archive_name("first", component.name)] = {first};
  }
  const std::map<std::string, double> thermostats{{"heater", heater_on},
                                                  {"collector_to_tank", charging_tank},
                                                  {"collector_to_store", charging_store},
                                                  {"heat_pump_hot_water", 1 - cut_out},
                                                  {"heat_pump_heating", 1 - cut_out}};
  for (const ModeSpec& mode : spec.modes) {
    if (!spec.wired && thermostats.contains(mode.name))
      memory.saved[archive_name("mode", mode.name)].assign(mode.conditions.size(), thermostats.at(mode.name));
  }
}

bool is_earlier(const Archive& archive) { return !archive.saved_shape("plant").empty(); }

}  // namespace

void Plant::sync(Archive& archive) {
  parts_->tried = false;
  if (is_earlier(archive)) {
    Memory translated;
    translate_earlier(parts_->spec, archive, translated);
    return sync(translated);
  }
  for (const auto& component : parts_->components) {
    if (component->spec().as<StorePort>() == nullptr) component->sync(archive);
  }
  for (Mode& mode : parts_->modes) sync_switches(mode, archive);
}

void Plant::adopt(Archive& archive, const std::function<bool(const ComponentSpec&)>& kept) {
  parts_->tried = false;
  if (is_earlier(archive)) {
    Memory translated;
    translate_earlier(parts_->spec, archive, translated);
    return adopt(translated, kept);
  }
  for (const auto& component : parts_->components) {
    if (kept(component->spec())) component->adopt(archive);
  }
  for (Mode& mode : parts_->modes) sync_switches(mode, archive);
}

}  // namespace teplo
