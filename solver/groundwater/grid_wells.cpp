#include "groundwater/grid_wells.hpp"

#include <fmt/format.h>

#include <utility>

#include "mesh/spreading.hpp"

namespace teplo {

GridWells::GridWells(const ExchangerSpec& spec, const Medium& medium)
    : spec_(&spec), medium_(&medium), ledger_(spec, medium.spec().undisturbed(spec.lines()[0].at(0.5)[depth_axis])) {
  const Grid& grid = medium.grid();
  const Axis& depths = grid.axes[depth_axis];
  Surroundings around{medium.painter(), std::vector<double>(medium.spec().bodies.size(), 1)};
  for (int side = 0; side < 6; ++side)
    around.films[side] = medium.spec().lets_water_through(side, grid.geometry) ? 0 : infinity;
  for (std::size_t well = 0; well < spec.lines().size(); ++well) {
    const Bore& screen = spec.lines()[well];
    const Interval screened = screen.span(depth_axis);
    const Spread spread = spread_line(around, {screen.head, screen.foot, depth_axis, screen.radius});
    const double whole = medium.spec().transmissivity(screened);
    near_heads_[well] = (std::log(spread.equivalent_radius / screen.radius) / (2 * pi) + spread.excess) / whole;
    for (int k = 0; k < depths.size(); ++k) {
      const double share = medium.spec().transmissivity({std::max(depths.cell(k).from, screened.from),
                                                         std::min(depths.cell(k).to, screened.to)}) /
                           whole;
      for (const PlaneWeight& weight : spread.weights) {
        const Cell cell{weight.first, weight.second, k};
        if (share > 0 && medium.layout().owned.contains(cell))
          taps_[well].push_back({medium.layout().index(cell), share * weight.share});
      }
    }
  }
}

std::array<double, 2> GridWells::means(const std::vector<double>& field) const {
  std::array<double, 2> sums{};
  for (int well = 0; well < 2; ++well) {
    for (const Tap& tap : taps_[well]) sums[well] += tap.share * field[tap.cell];
  }
  medium_->partition().comm().sum(sums);
  return sums;
}

std::vector<double> GridWells::pattern() const {
  std::vector<double> cells(medium_->layout().size);
  for (int well = 0; well < 2; ++well) {
    for (const Tap& tap : taps_[well]) cells[tap.cell] += well == 0 ? tap.share : -tap.share;
  }
  return cells;
}

void GridWells::set_heads(const std::vector<double>& idle, const std::vector<double>& pumping,
                          const std::vector<double>& mobility) {
  idle_heads_ = means(idle);
  unit_heads_ = means(pumping);
  const std::array eases = mobility.empty() ? std::array{1.0, 1.0} : means(mobility);
  for (int well = 0; !is_missing(well); ++well)
    unit_heads_[well] += (well == 0 ? 1 : -1) * near_heads_[well] / eases[well];
}

void GridWells::set_temperatures(const std::vector<double>& temperature) {
  const std::array found = means(temperature);
  for (int well = 0; well < 2; ++well) waters_[well].settle(is_missing(well) ? ledger_.undisturbed() : found[well]);
  show(temperatures(),
       feed_.flow != 0 && step_.length() > 0 ? port_.outlet : temperatures()[WellLedger::drawn_from(feed_.flow)]);
}

void GridWells::expect(Step step, const Field& field, const std::vector<float>& capacity, const Seepage& seepage,
                       std::size_t source) {
  const std::vector<double>& temperature = field.temperature();
  std::array<double, 4> sums{};  // for each well 1 over its volume, and its slope
  for (int well = 0; well < 2; ++well) {
    for (const Tap& tap : taps_[well]) {
      const double per_volume = groundwater_capacity / capacity[tap.cell];
      sums[well] += tap.share * tap.share * per_volume;
      sums[2 + well] +=
          tap.share * per_volume * seepage.warmth_drawn(source, well == 0 ? -1 : 1, tap.cell, temperature);
    }
  }
  medium_->partition().comm().sum(sums);
  const std::array ends = means(field.trial_temperature());
  for (int well = 0; !is_missing(well); ++well)
    waters_[well].expect({step, ends[well], 1 / sums[well], sums[2 + well], field.survey().temperatures});
  unexpected_ = 0;
  sensitivity_ = seepage.sensitivity(source, temperature, capacity);
}

Pumping GridWells::pumping(int well, const Feed& feed) const {
  const double rate = std::abs(feed.flow) / spec_->reference.density;
  return well == WellLedger::drawn_from(feed.flow) ? Pumping{.out = rate} : Pumping{rate, feed.inlet};
}

double GridWells::outlet(double flow) const {
  const int well = WellLedger::drawn_from(flow);
  return is_missing(well) ? ledger_.undisturbed() : waters_[well].outlet(step_, pumping(well, {flow}));
}

Reply GridWells::ask(double flow) const { return {outlet(flow), 0}; }

void GridWells::show(std::array<double, 2> temperatures, double outlet) {
  port_ = ledger_.state(feed_, temperatures, unit_heads_);
  if (feed_.flow != 0) port_.outlet = outlet;
}

void GridWells::revise(const Feed& feed) {
  feed_ = feed;
  std::array after = temperatures();
  for (int well = 0; !is_missing(well); ++well)
    after[well] = waters_[well].temperature_after(step_, pumping(well, feed));
  show(after, outlet(feed.flow));
}

void GridWells::advance() {
  ledger_.count(feed_, port_, step_.length());
  unexpected_ += unexpected_rate() * step_.length();
  for (int well = 0; !is_missing(well); ++well) waters_[well].advance(step_, pumping(well, feed_));
  if (!is_missing(1)) return;
  const auto [in, inlet, out] = pumping(1, feed_);
  from_afar_.volume += (out - in) * step_.length();
  from_afar_.warmth += (out * ledger_.undisturbed() - in * inlet) * step_.length();
}

double GridWells::unexpected_rate() const {
  return feed_.flow / spec_->reference.density - (waters_[0].usual().in - waters_[0].usual().out);
}

GridWells::Rates GridWells::add_flows(std::optional<double> seconds, std::vector<WellFlow>& flows) const {
  const auto mean = [&](int well) { return seconds ? waters_[well].mean(*seconds) : waters_[well].usual(); };
  for (int well = 0; !is_missing(well); ++well) {
    const auto [in, inlet, out] = mean(well);
    for (const Tap& tap : taps_[well]) flows.push_back({tap.cell, tap.share * in, inlet, tap.share * out});
  }
  return {mean(0).in - mean(0).out, mean(0).in + mean(0).out};
}

GridWells::Surprise GridWells::surprise() const {
  Surprise found{0, sensitivity_ * std::abs(unexpected_ + unexpected_rate() * step_.length())};
  for (int well = 0; !is_missing(well); ++well)
    found.water = std::max(found.water, waters_[well].departure(step_, pumping(well, feed_)));
  return found;
}

double GridWells::mismatch(const std::vector<double>& temperature) const {
  const std::array found = means(temperature);
  double most = 0;
  for (int well = 0; !is_missing(well); ++well)
    most = std::max(most, std::abs(found[well] - waters_[well].temperature()));
  return most;
}

double GridWells::injected_change() const {
  double most = 0;
  for (const WellWater& water : waters_)
    most = std::max(most, water.usual().in > 0 ? std::abs(water.usual().inlet - ledger_.undisturbed()) : 0);
  return most;
}

double GridWells::close(double seconds, const std::vector<double>& mean_temperature, double reference) {
  const std::array found = means(mean_temperature);
  for (int well = 0; !is_missing(well); ++well) waters_[well].close(seconds, found[well]);
  const auto [volume, warmth] = std::exchange(from_afar_, {});
  return groundwater_capacity * (warmth - volume * reference);
}

void GridWells::declare(Columns& columns) const {
  const auto head = [this](std::size_t well) {
    return idle_heads_[well] + feed_.flow / spec_->reference.density * unit_heads_[well];
  };
  ledger_.declare(
      columns, [this](std::size_t well) { return waters_[well].temperature(); }, head);
}

void GridWells::sync(Archive& archive) {
  archive.scalars(spec_->name + ".feed", feed_.flow, feed_.inlet);
  ledger_.sync(archive);
  for (int well = 0; !is_missing(well); ++well)
    waters_[well].sync(archive, fmt::format("{}.water.{}", spec_->name, well));
  if (archive.lacks(spec_->name + ".outlet")) return;
  archive.scalars(spec_->name + ".outlet", port_.outlet, step_.start, step_.end);
}

}  // namespace teplo
