// What a crust holds between steps.

#include <utility>

#include "liquid/crust.hpp"

namespace teplo {
namespace {

/// A cell that holds less than this share of a full first one is rounding.
constexpr double least_cell = 1e-9;
/// Whatever a solution asks, an edge leaves this share of the layer's rest.
constexpr double least_rest = 1e-3;
/// Ice closes off the liquid between tubes as it fills this last share of their room.
constexpr double closing_share = 0.1;

}  // namespace

Crust::Crust(const Contents& contents, const Contour& contour, double amount, double temperature)
    : contents_(&contents),
      contour_(contour),
      amount_(amount),
      least_(least_cell * amount * contour.filling(1)),
      wetting_(contour, 0),
      temperatures_(2, temperature),
      kept_(temperatures_) {}

void Crust::add(Parcel parcel) {
  while (parcel.volume > 0) {
    if (cells_.empty() || amount_ * contour_.filling(cells_.size()) - held_ < least_) cells_.emplace_back();
    const double space = amount_ * contour_.filling(cells_.size()) - held_;
    const Parcel part = parcel.volume < space + least_ ? parcel : Parcel{space, space * parcel.density()};
    parcel = {parcel.volume - part.volume, parcel.enthalpy - part.enthalpy};
    Cell& last = cells_.back();
    last.volume += part.volume;
    last.enthalpy += part.enthalpy;
    held_ += part.volume;
  }
  measure();
}

/// Whether the melt fills a bundle, so that the ice which grew beyond that floats in open liquid.
bool Crust::has_melted_through() const {
  double melt = 0;
  for (auto cell = cells_.begin(); cell != cells_.end() && cell->enthalpy >= 0; ++cell) melt += cell->volume;
  return contents_->sharp() && melt > (1 - least_rest) * amount_ * contour_.room;
}

/// Within one step, the edge may have frozen liquid that also froze in the bulk. What then takes the little that is
/// left of the bulk below `coldest` J/m³ cools all of this ice instead.
void Crust::share_cold(double coldest, Parcel& bulk) {
  const double lacking = coldest * bulk.volume - bulk.enthalpy;
  if (lacking <= 0) return;
  double volume = bulk.volume;
  for (const Cell& cell : cells_) volume += cell.volume;
  for (Cell& cell : cells_) cell.enthalpy -= lacking * cell.volume / volume;
  bulk.enthalpy += lacking * (1 - bulk.volume / volume);
}

void Crust::move_edge(Parcel& bulk) {
  double freezing = std::exchange(freezing_, 0);
  const double liquid = std::max(0.0, bulk.density());
  const double coldest = std::min(fresh_, bulk.density());
  if (freezing > 0 && contents_->freezes()) {
    const double volume = std::min(freezing / (liquid - fresh_), (1 - least_rest) * bulk.volume);
    if (volume > least_) {
      bulk = {bulk.volume - volume, bulk.enthalpy - volume * liquid};
      add({volume, volume * fresh_});
      bulk.enthalpy -= std::exchange(freezing, 0) - volume * (liquid - fresh_);
    }
  }
  // Melt joins the layer, with all that it enclosed, unless the layer has set.
  const bool open = conditions_.open.liquid > 0 || !contents_->is_set(contents_->temperature(bulk.density()));
  while (!cells_.empty() && (freezing < 0 || (open && cells_.back().enthalpy >= 0))) {
    Cell& last = cells_.back();
    const double melted = last.enthalpy < 0 ? std::min(1.0, freezing / last.enthalpy) : 1;
    if ((1 - melted) * last.volume > least_) {
      bulk.volume += melted * last.volume;
      last.volume *= 1 - melted;
      last.enthalpy -= std::exchange(freezing, 0);
      break;
    }
    bulk.volume += last.volume;
    if (last.enthalpy < 0) {
      freezing -= last.enthalpy;
    } else {
      bulk.enthalpy += last.enthalpy;
    }
    cells_.pop_back();
  }
  bulk.enthalpy -= freezing;
  if (contents_->freezes()) share_cold(coldest, bulk);
  if (has_melted_through()) {
    for (const Cell& cell : cells_) bulk = {bulk.volume + cell.volume, bulk.enthalpy + cell.enthalpy};
    cells_.clear();
  }
  measure();
}

void Crust::measure() {
  const bool was_held = held_ > 0;
  held_ = frozen_ = 0;
  meltable_ = {};
  for (Cell& cell : cells_) {
    held_ += cell.volume;
    if (std::exchange(cell.within, held_) != held_) cell.far = contour_.distance(held_ / amount_);
    cell.temperature = contents_->temperature(cell.density());
    cell.frozen = cell.enthalpy < 0 ? contents_->frozen_at(cell.temperature) : 0;
    frozen_ += cell.volume * cell.frozen;
    meltable_ =
        cell.enthalpy < 0 ? Parcel{meltable_.volume + cell.volume, meltable_.enthalpy + cell.enthalpy} : Parcel{};
  }
  if (held_ > 0 || was_held) wetting_ = {contour_, held_ / amount_};
}

double Crust::enthalpy() const {
  double sum = 0;
  for (const Cell& cell : cells_) sum += cell.enthalpy;
  return sum;
}

Interval Crust::extremes() const {
  Interval found{kept_[0], kept_[0]};
  for (const Cell& cell : cells_) found = found.joined({cell.temperature, cell.temperature});
  return found;
}

double Crust::solidity() const {
  if (!contour_.in_bundle()) return 1;
  return std::clamp(1 - (1 - held_ / (amount_ * contour_.room)) / closing_share, 0.0, 1.0);
}

double Crust::temperature_at(double held) const {
  const auto cell =
      std::find_if(cells_.begin(), cells_.end() - 1, [&](const Cell& each) { return each.within >= held; });
  return cell->temperature;
}

double Crust::temperature_integral() const {
  double sum = 0;
  for (const Cell& cell : cells_) sum += cell.volume * cell.temperature;
  return sum;
}

double Crust::steady_resistance(const Openness& open, double bulk) const {
  const Material& material = contents_->material();
  const bool warm = kept_[0] > contents_->melting();
  double within = 0;
  for (const Cell& cell : cells_) {
    const double alike = warm ? 1 - cell.frozen : cell.frozen;
    within += alike * cell.volume / amount_;
    if (alike > 1 - least_rest || !(warm || contents_->sharp())) continue;
    const double stirring = warm ? stirring_of_melt(*contents_, contour_, within, kept_[0]) : 1;
    return contour_.distance(within) /
           (amount_ * stirring * material.conductivity_between(kept_[0], contents_->melting()));
  }
  const double ice = held_ > 0 ? cells_.back().far / material.conductivity_between(kept_[0], kept_[1]) : 0;
  if (held_ > 0 && open.liquid > 0) return ice / amount_;
  const SurfaceFilm film(contour_, wetting_, open);
  return (ice + 1 / film.conductance(contents_->convection(), contour_, kept_[1], bulk)) / amount_;
}

void Crust::save(std::vector<double>& state) const {
  state.insert(state.end(), {kept_[0], kept_[1], static_cast<double>(cells_.size())});
  for (const Cell& cell : cells_) contents_->save(cell, state);
}

std::span<const double> Crust::restore(std::span<const double> state) {
  temperatures_ = kept_ = {state[0], state[1]};
  cells_.resize(static_cast<std::size_t>(state[2]));
  state = state.subspan(3);
  for (Cell& cell : cells_) {
    cell = {contents_->restore(state)};
    state = state.subspan(Contents::saved_size);
  }
  measure();
  return state;
}

}  // namespace teplo
