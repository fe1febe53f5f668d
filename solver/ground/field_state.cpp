// Saving and restoring the field.

#include "ground/field.hpp"

namespace teplo {

/// The archive holds the cells of `block`.
template <class Value>
void Field::sync_cells(Archive& archive, const std::string& name, const Block& block, std::vector<Value>& values) {
  Block own;
  Cell start{};
  for (int axis = 0; axis < 3; ++axis) {
    own.start[axis] = std::clamp(layout_.owned.start[axis], block.start[axis], block.end(axis));
    own.count[axis] = std::clamp(layout_.owned.end(axis), block.start[axis], block.end(axis)) - own.start[axis];
    start[axis] = own.start[axis] - block.start[axis];
  }
  const std::span<double> packed = solver_.right().first(own.size());
  auto next = packed.begin();
  own.for_each([&](const Cell& cell) { *next++ = values[layout_.index(cell)]; });
  archive.brick(name, block.count, start, own.count, packed);
  if (!archive.restoring()) return;
  next = packed.begin();
  own.for_each([&](const Cell& cell) { values[layout_.index(cell)] = static_cast<Value>(*next++); });
}

void Field::sync_array(Archive& archive, const std::string& name, std::vector<double>& values) {
  sync_cells(archive, name, medium_.partition().whole(), values);
  if (archive.restoring()) medium_.partition().exchange(values);
}

void Field::sync_conversions(Archive& archive, const std::string& name, const Block& block) {
  if (!reactions_.present() || archive.lacks(name + ".conversion")) return;
  std::vector<double> cells = reactions_.conversions();
  sync_cells(archive, name + ".conversion", block, cells);
  reactions_.set_conversions(cells);
}

/// Returns the J that the cells hold above their start.
double Field::sync_accounts(Archive& archive, const std::string& name) {
  double stored = energy().stored;
  archive.scalars(name + ".steps", previous_.start, previous_.end, smooth_, boundary_gain_, energy_.boundary,
                  energy_.boundary_gross, energy_.moved, stored);
  return stored;
}

/// Derives all else from restored temperatures and enthalpies.
void Field::take_up_state(double stored) {
  initial_enthalpy_ = total_enthalpy() - (comm_.is_root() ? stored : 0);
  mass_time_ = 0;
  trial_ = temperature_;
  refresh_conductances(true, true);
  temperature_ = trial_;
  survey_temperatures();
}

void Field::show(std::size_t index, double temperature) {
  const double enthalpy = medium_.enthalpy(index, temperature);
  initial_enthalpy_ += enthalpy - static_cast<long double>(std::exchange(enthalpy_[index], enthalpy));
  temperature_[index] = trial_[index] = temperature;
  change_[index] = curvature_[index] = 0;
}

double Field::withdraw(std::size_t index, double shown) {
  const double enthalpy = medium_.enthalpy(index, shown);
  return std::exchange(enthalpy_[index], enthalpy) - enthalpy;
}

void Field::fill_beyond(const Block& block, std::span<const double> undisturbed) {
  std::vector<double> departures(layout_.size);
  const auto far = [&](const Cell& cell) { return undisturbed[1 + cell[depth_axis]]; };
  layout_.owned.for_each([&](const Cell& cell) {
    if (block.contains(cell)) departures[layout_.index(cell)] = temperature_[layout_.index(cell)] - far(cell);
  });
  for (int axis = 0; axis < 3; ++axis) {
    // Each round carries the edge's values across one more rank.
    for (std::size_t round = 1; round < medium_.partition().cuts()[axis].size(); ++round) {
      medium_.partition().exchange(departures);
      layout_.owned.for_each([&](const Cell& cell) {
        Cell edge = cell;
        edge[axis] = std::clamp(cell[axis], block.start[axis], block.end(axis) - 1);
        const int side = 2 * axis + (cell[axis] > edge[axis] ? 1 : 0);
        if (medium_.spec().sides[side].kind != Exposure::Kind::adiabatic) return;
        edge[axis] = std::clamp(edge[axis], layout_.padded.start[axis], layout_.padded.end(axis) - 1);
        departures[layout_.index(cell)] = departures[layout_.index(edge)];
      });
    }
  }
  layout_.owned.for_each([&](const Cell& cell) {
    if (!block.contains(cell)) temperature_[layout_.index(cell)] = far(cell) + departures[layout_.index(cell)];
  });
}

void Field::adopt(Archive& archive, const std::string& name, const Block& block, std::span<const double> undisturbed,
                  bool goes_on) {
  const double stored = goes_on ? sync_accounts(archive, name) : 0;
  forget_steps();
  sync_cells(archive, name + ".temperature", block, temperature_);
  fill_beyond(block, undisturbed);
  layout_.owned.for_each([&](const Cell& cell) {
    const std::size_t index = layout_.index(cell);
    enthalpy_[index] = medium_.enthalpy(index, temperature_[index]);
    initial_[index] = static_cast<float>(temperature_[index]);
  });
  sync_conversions(archive, name, block);
  reactions_.add_heat(enthalpy_);
  phases_.reset(temperature_);
  take_up_state(stored);
}

void Field::sync(Archive& archive, const std::string& name) {
  const double stored = sync_accounts(archive, name);
  const Block whole = medium_.partition().whole();
  sync_cells(archive, name + ".temperature", whole, temperature_);
  sync_cells(archive, name + ".enthalpy", whole, enthalpy_);
  sync_cells(archive, name + ".gain", whole, gain_);
  sync_cells(archive, name + ".change", whole, change_);
  sync_cells(archive, name + ".curvature", whole, curvature_);
  sync_cells(archive, name + ".initial", whole, initial_);
  if (!archive.lacks(name + ".owed")) archive.shared(name + ".owed", boundaries_.owed());
  if (nonlinear_) {
    std::vector<double> packed = phases_.packed();
    sync_cells(archive, name + ".phases", whole, packed);
    phases_.unpack(packed);
  }
  sync_conversions(archive, name, whole);
  if (archive.restoring()) take_up_state(stored);
}

}  // namespace teplo
