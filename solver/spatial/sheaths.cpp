#include "spatial/sheaths.hpp"

#include "case/bore_geometry.hpp"
#include "case/limits.hpp"

namespace teplo {
namespace {

/// Groundwater draws a sheath out downstream. Ice more than this many times as far as the nearest thawed cell is
/// another's.
constexpr double longest_sheath = 3;
constexpr double sliver = 1e-5;  // m

bool can_freeze(const Exposure& exposure, double liquidus) {
  if (exposure.kind != Exposure::Kind::temperature && exposure.kind != Exposure::Kind::flux) return false;
  const Step all{0, std::min(exposure.value.coverage().end, most::years * year)};
  return exposure.value.range(all).first < (exposure.kind == Exposure::Kind::flux ? 0 : liquidus);
}

}  // namespace

Sheaths::Sheaths(const Field& field, const std::deque<Exchanger>& exchangers) : field_(field), exchangers_(exchangers) {
  const GroundSpec& ground = field.medium().spec();
  double liquidus = -infinity;
  for (const Body& body : ground.bodies) {
    if (body.material.freezing) liquidus = std::max(liquidus, body.material.curve.liquidus());
  }
  if (std::isinf(liquidus)) return;
  for (int side = 0; side < 6; ++side)
    frosty_[side] = field.medium().grid().has(side / 2) && can_freeze(ground.sides[side], liquidus);
  for (const Cover& cover : ground.covers)
    frosty_[top_side] = frosty_[top_side] || can_freeze(cover.exposure, liquidus);
  for (const Exchanger& exchanger : exchangers) {
    first_lines_.push_back(lines_.size());
    for (const Bore& bore : exchanger.spec().bores()) {
      const Axis& along = field.medium().grid().axes[bore.axis()];
      const Interval span = bore.span(bore.axis());
      lines_.push_back({&bore, along.locate(span.from), stretches_});
      stretches_ += 1 + along.locate(span.to) - along.locate(span.from);
    }
  }
}

std::size_t Sheaths::stretch_at(const Line& line, const Point& point) const {
  const int axis = line.bore->axis();
  return line.first_stretch + field_.medium().grid().axes[axis].locate(point[axis]) - line.first_layer;
}

Sheaths::Owner Sheaths::owner_of(const Cell& cell) const {
  const Medium& medium = field_.medium();
  Owner& owner = owners_[medium.layout().index(cell)];
  const Point centre = medium.grid().centre(cell);
  double nearest = infinity;
  for (int side = 0; side < 6; ++side) {
    const Interval span = medium.grid().axes[side / 2].span();
    if (frosty_[side]) nearest = std::min(nearest, std::abs(centre[side / 2] - (side % 2 == 0 ? span.from : span.to)));
  }
  owner.stretch = Owner::none;
  // Ground that starts frozen owes that to no pipe.
  const Body& body = medium.spec().bodies[medium.body(medium.layout().index(cell))];
  if (body.material.freezing &&
      body.temperature.value_or(medium.spec().undisturbed(centre[depth_axis])) < body.material.curve.liquidus())
    return owner;
  for (const Line& line : lines_) {
    const double share = nearest_share(*line.bore, centre);
    const Point point = line.bore->at(share);
    const double distance = std::hypot(point[0] - centre[0], point[1] - centre[1], point[2] - centre[2]);
    if (distance >= nearest) continue;
    nearest = distance;
    // The caps beyond a bore's ends do not make its sheath thicker.
    owner = {share > 0 && share < 1 ? static_cast<int>(stretch_at(line, point)) : Owner::none,
             static_cast<float>(distance)};
  }
  return owner;
}

/// In m³ for each cell and its ghosts. A vessel's ice is its coils'.
std::vector<double> Sheaths::cell_ice() const {
  const Medium& medium = field_.medium();
  std::vector<bool> coiled(medium.spec().bodies.size());
  for (const Exchanger& exchanger : exchangers_) {
    if (const std::optional<int> body = exchanger.spec().region()) coiled[*body] = true;
  }
  std::vector<double> ice(medium.layout().size);
  field_.phases().for_each_frozen(field_.temperature(), [&](const PhasePart& part, double volume) {
    if (!coiled[part.body]) ice[part.cell] += volume;
  });
  medium.partition().exchange(ice);
  return ice;
}

/// In m³ for each stretch.
std::vector<double> Sheaths::adjoining_ice() const {
  const Medium& medium = field_.medium();
  const Layout& layout = medium.layout();
  if (medium.partition().comm().max(field_.phases().holds_ice() ? 1 : 0) == 0) return std::vector<double>(stretches_);
  const std::vector<double> ice = cell_ice();
  owners_.resize(layout.size);
  std::vector<std::pair<Owner, double>> frozen;
  std::vector<double> nearness(2 * stretches_, -infinity);  // less the distances of the nearest thawed and frozen cells
  const auto look_at = [&](std::size_t index) {
    double around = ice[index];
    for (int axis = 0; axis < 3; ++axis) around += ice[index - layout.stride[axis]] + ice[index + layout.stride[axis]];
    if (around == 0 || (ice[index] == 0 && !medium.spec().bodies[medium.body(index)].material.freezing)) return;
    const Owner owner = owners_[index].stretch != Owner::unknown ? owners_[index] : owner_of(layout.cell_at(index));
    if (owner.stretch == Owner::none) return;
    double& nearest = nearness[2 * owner.stretch + (ice[index] > 0 ? 1 : 0)];
    nearest = std::max<double>(nearest, -owner.distance);
    if (ice[index] > 0) frozen.emplace_back(owner, ice[index]);
  };
  layout.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (int i = 0; i < layout.owned.count[0]; ++i) look_at(first + i);
  });
  medium.partition().comm().max(nearness);
  std::vector<double> volumes(stretches_);
  for (const auto& [owner, volume] : frozen) {
    const double thawed = -nearness[2 * owner.stretch];
    const bool adjoins = -nearness[2 * owner.stretch + 1] < thawed + sliver;
    if (adjoins && owner.distance < longest_sheath * thawed + sliver) volumes[owner.stretch] += volume;
  }
  medium.partition().comm().sum(volumes);
  return volumes;
}

std::vector<std::vector<double>> Sheaths::radii() const {
  const std::vector<double> volumes = stretches_ > 0 ? adjoining_ice() : std::vector<double>{};
  std::vector<std::vector<double>> all;
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    const Sleeves& sleeves = exchangers_[e].sleeves();
    const Placement& placement = exchangers_[e].placement();
    std::vector<double>& radii = all.emplace_back();
    for (std::size_t i = 0; i < sleeves.size(); ++i) radii.push_back(sleeves.ice_radius(i));
    if (stretches_ == 0 || exchangers_[e].spec().region()) continue;
    std::vector<std::size_t> stretches;
    std::vector<double> lengths(stretches_);
    for (std::size_t i = 0; i < sleeves.size(); ++i) {
      const Line& line = lines_[first_lines_[e] + placement.runs[placement.run_of(i)].identity];
      stretches.push_back(stretch_at(line, Bore{placement.segments[i].from, placement.segments[i].to}.at(0.5)));
      lengths[stretches.back()] += sleeves.plan(i).length;
    }
    if (placement.share.is_split()) field_.medium().partition().comm().sum(lengths);
    for (std::size_t i = 0; i < sleeves.size(); ++i) {
      const double area = volumes[stretches[i]] / lengths[stretches[i]];
      if (area > 0) radii[i] = std::sqrt(radii[i] * radii[i] + area / pi);
    }
  }
  return all;
}

}  // namespace teplo
