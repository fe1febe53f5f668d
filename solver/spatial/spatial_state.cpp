// Saving the spatial store, and restoring it on the same grid or on one that has grown.

#include <fmt/format.h>

#include "spatial/earlier_tanks.hpp"
#include "spatial/spatial_store.hpp"

namespace teplo {
namespace {

/// A coil's records go by the numbers of their cells, which were others in the saved block of the grid.
class Renumbered : public ArchiveFilter {
 public:
  Renumbered(Archive& archive, const Cell& whole, const Block& saved)
      : ArchiveFilter(archive), whole_(whole), saved_(saved) {}

  void records(const std::string& name, std::span<const std::int64_t> identities, std::size_t width,
               std::span<double> values) override {
    std::vector<std::int64_t> earlier;
    for (const std::int64_t cell : identities) {
      const std::int64_t i = cell % whole_[0] - saved_.start[0];
      const std::int64_t j = cell / whole_[0] % whole_[1] - saved_.start[1];
      const std::int64_t k = cell / whole_[0] / whole_[1] - saved_.start[2];
      earlier.push_back(i + saved_.count[0] * (j + saved_.count[1] * k));
    }
    ArchiveFilter::records(name, earlier, width, values);
  }

 private:
  Cell whole_;
  Block saved_;
};

}  // namespace

bool SpatialStore::lacks_tanks(const Archive& archive) const {
  return !tanks_.empty() && archive.lacks("tank." + tanks_.front().tank().compartment().name + ".layers");
}

/// Takes over the temperatures of ground, pipes and tanks, without the history of the field's steps.
void SpatialStore::adopt_cells(Archive& archive, bool goes_on) {
  undisturbed_.adopt(archive, saved_, goes_on);
  field_.adopt(archive, "field", saved_, undisturbed_.profile(), goes_on);
  Renumbered renumbered(archive, grid_.cells().count, saved_);
  for (Exchanger& exchanger : exchangers_) exchanger.sync(exchanger.spec().region() ? renumbered : archive);
  const bool earlier = lacks_tanks(archive);
  for (FieldTank& tank : tanks_) {
    if (earlier) {
      adopt_earlier_tank(spec_, field_, renumbered, compartments_.lost(tank.tank().compartment()), tank);
    } else {
      goes_on ? tank.sync(archive, false) : tank.tank().sync(archive, false);
    }
  }
}

void SpatialStore::sync(Archive& archive) {
  archive.scalars("ground", initial_enthalpy_, scale_, ground_steps_);
  archive.shared("first_walls", first_walls_);
  compartments_.sync(archive);
  // Version 1 had other sleeves at piles and faces, and enthalpies that were never checked.
  const bool first_version = archive.lacks("checks");
  rebuilt_ = first_version || lacks_tanks(archive) || (archive.restoring() && saved_.size() < grid_.cells().size());
  if (rebuilt_) {
    adopt_cells(archive, true);
  } else {
    clock_.sync(archive);
    field_.sync(archive, "field");
    undisturbed_.sync(archive);
    response_.sync(archive);
    for (std::size_t e = 0; e < exchangers_.size(); ++e) {
      exchangers_[e].sync(archive);
      archive.records(fmt::format("powers.{}", e), exchangers_[e].placement().segment_identities(), 1, powers_[e]);
    }
    for (FieldTank& tank : tanks_) tank.sync(archive, true);
  }
  for (std::size_t t = 0; t < tanks_.size() && archive.restoring(); ++t) tanks_[t].show();
  if (water_) water_->sync(archive, !rebuilt_, undisturbed_.profile());
  if (!first_version) checks_.sync(archive);
  if (rebuilt_) checks_.widen(held_temperatures());
  if (archive.restoring()) meet_ice();
}

void SpatialStore::settle_accounts(double fed) {
  const Balance now = balance();
  initial_enthalpy_ += now.stored - now.entered - fed;
}

void SpatialStore::adopt(Archive& archive) {
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    const auto sleeves = static_cast<std::uint64_t>(comm_.sum(static_cast<double>(exchangers_[e].sleeves().size())));
    const std::size_t place = lacks_tanks(archive) ? spec_.port_of(exchangers_[e].spec()) : e;
    if (archive.saved_shape(fmt::format("powers.{}", place)).at(0) == sleeves) continue;
    throw std::invalid_argument(fmt::format(
        "ground.layers: their faces cut the pipes of {} otherwise than in the run that start_from names.\n  Keep the "
        "thicknesses of that run.",
        exchangers_[e].spec().name));
  }
  adopt_cells(archive, false);
  for (FieldTank& tank : tanks_) tank.show();
  for (int number = 0; number < std::ssize(first_walls_); ++number) first_walls_[number] = port(number).wall;
  initial_enthalpy_ = exchanger_enthalpy();
  if (water_) water_->restart(undisturbed_.profile());
  if (!archive.lacks("checks")) checks_.adopt(archive);
  checks_.widen(held_temperatures());
  meet_ice();
}

}  // namespace teplo
