#include "ground/boundaries.hpp"

#include <cmath>
#include <utility>

namespace teplo {
namespace {

using Kind = Exposure::Kind;

/// The end value that makes the time scheme take in the series' exact integral, however rough it is. `owed` is the
/// part of that integral which the steps so far could not take in, and `swing` the series' whole range.
double end_value(const Exposure& exposure, const TimeWeights& weights, double swing, double& owed) {
  const Series& series = exposure.value;
  if (series.constant()) return series.before(0);
  double integral = series.mean(weights.step) * weights.step.length();
  if (weights.carried > 0) integral -= weights.carried * series.mean(weights.previous) * weights.previous.length();
  if (exposure.kind == Kind::flux) return integral / weights.implicit;
  // A temperature must not overshoot where the series jumps. What that cuts off a lopsided wave, such as the sun's,
  // would bias its mean, so it is taken in when the series next moves.
  const auto [low, high] =
      series.range({weights.carried > 0 ? weights.previous.start : weights.step.start, weights.step.end});
  if (low == high) return low;
  // What longer steps left would distort shorter ones.
  const double most = swing * weights.step.length();
  integral += std::clamp(owed, -most, most);
  const double value = std::clamp(integral / weights.implicit, low, high);
  owed = integral - value * weights.implicit;
  return value;
}

}  // namespace

Boundaries::Boundaries(const Medium& medium, const Conduction& conduction, Stencil& stencil)
    : medium_(medium),
      conduction_(conduction),
      stencil_(stencil),
      exposures_(medium.spec().sides.begin(), medium.spec().sides.end()) {
  for (const Cover& cover : medium.spec().covers) exposures_.push_back(cover.exposure);
  values_.resize(exposures_.size());
  owed_.resize(exposures_.size());
  for (const Exposure& exposure : exposures_) {
    const double end = exposure.value.coverage().end;
    const auto [low, high] = exposure.value.range({0, std::isfinite(end) ? end : year});
    swings_.push_back(high - low);
  }
  for (int side = 0; side < 6; ++side) add_side(side);
  patch_conductances_.resize(patches_.size());
}

void Boundaries::add_side(int side) {
  const Grid& grid = medium_.grid();
  const Layout& layout = medium_.layout();
  const int axis = side / 2;
  const int end = side % 2;
  Block cells = layout.owned;
  cells.start[axis] = end == 0 ? 0 : grid.axes[axis].size() - 1;
  cells.count[axis] = 1;
  if (!grid.has(axis) || !layout.owned.contains(cells.start)) return;

  std::vector<Shape> shapes{Shape{}};
  if (side == top_side) {
    for (const Cover& cover : medium_.spec().covers) shapes.push_back(cover.shape);
  }
  const Painter painter(grid, shapes);
  cells.for_each([&](const Cell& cell) {
    if (medium_.is_open(layout.index(cell))) return;
    const double area = grid.area(cell, axis, end);
    // Where groundwater leaves, the ground beyond is not undisturbed, and heat goes with the water alone.
    const Body& layer = medium_.spec().bodies[medium_.spec().layer_at(grid.centre(cell)[depth_axis])];
    if (side < top_side && exposures_[side].kind == Kind::undisturbed && layer.darcy_velocity[axis] * (2 * end - 1) > 0)
      return;
    const std::size_t first = patches_.size();
    bool has_flux = false;
    for (const Share& share : painter.volumes(grid.box(cell))) {
      const int exposure = share.shape == 0 ? side : 5 + share.shape;
      if (exposures_[exposure].kind == Kind::adiabatic || area == 0) continue;
      patches_.push_back({exposure, area * share.amount / grid.volume(cell)});
      has_flux = has_flux || exposures_[exposure].kind == Kind::flux;
    }
    if (patches_.size() == first) return;
    if (has_flux) flux_faces_.push_back(faces_.size());
    const std::size_t index = layout.index(cell);
    faces_.push_back({cell, side, 1 + cell[depth_axis] + (axis == depth_axis ? 2 * end - 1 : 0), -1, index,
                      end == 0 ? index - layout.stride[axis] : index + layout.stride[axis], first, patches_.size()});
  });
}

void Boundaries::expose(const TimeWeights& weights, std::span<const double> undisturbed) {
  trial_owed_ = owed_;
  for (std::size_t i = 0; i < exposures_.size(); ++i)
    values_[i] = end_value(exposures_[i], weights, swings_[i], trial_owed_[i]);
  undisturbed_.assign(undisturbed.begin(), undisturbed.end());
}

Interval Boundaries::range() const {
  const auto [low, high] = std::minmax_element(undisturbed_.begin(), undisturbed_.end());
  Interval range{*low, *high};
  for (std::size_t i = 0; i < exposures_.size(); ++i) {
    const Kind kind = exposures_[i].kind;
    if (kind != Kind::temperature && (kind != Kind::flux || values_[i] == 0)) continue;
    const double value = kind == Kind::flux ? std::copysign(infinity, values_[i]) : values_[i];
    range = {std::min(range.from, value), std::max(range.to, value)};
  }
  return range;
}

double Boundaries::value_at(const Face& face, int exposure) const {
  return exposures_[exposure].kind == Kind::undisturbed ? undisturbed_[face.level] : values_[exposure];
}

bool Boundaries::apply(std::vector<double>& temperature) {
  const bool first = !std::exchange(measured_, true);
  const bool may_vary = conduction_.varies();
  bool changed = false;
  for (Face& face : faces_) {
    if (face.steady_exposure >= 0) {
      const double value = value_at(face, face.steady_exposure);
      temperature[face.ghost] = value;
      if (!may_vary || !conduction_.varies_at(face.index, std::min(value, temperature[face.index]))) continue;
    }
    changed = measure(face, first, temperature) || changed;
  }
  return changed;
}

bool Boundaries::measure(Face& face, bool first, std::vector<double>& temperature) {
  const int axis = face.side / 2;
  const int end = face.side % 2;
  double conductance = 0;
  double weighted = 0;
  face.power = 0;
  for (std::size_t i = face.first_patch; i < face.end_patch; ++i) {
    Patch& patch = patches_[i];
    const Exposure& exposure = exposures_[patch.exposure];
    const double value = value_at(face, patch.exposure);
    if (exposure.kind == Kind::flux) {
      face.power += value * patch.area;
      continue;
    }
    const bool varies = conduction_.varies_at(face.index, std::min(value, temperature[face.index]));
    if (std::exchange(patch.varies, varies) || varies || first) {
      const double area = medium_.grid().area(face.cell, axis, end);
      const double beyond = exposure.resistance / area;
      patch_conductances_[i] =
          patch.area / area /
          (conduction_.to_surface(face.cell, axis, end, temperature[face.index], value, beyond) + beyond);
    }
    conductance += patch_conductances_[i];
    weighted += patch_conductances_[i] * value;
  }
  const Patch& patch = patches_[face.first_patch];
  const bool single = face.end_patch == face.first_patch + 1 && conductance > 0;
  face.steady_exposure = single && !patch.varies ? patch.exposure : -1;
  temperature[face.ghost] = single ? value_at(face, patch.exposure) : conductance > 0 ? weighted / conductance : 0;
  const auto rounded = static_cast<float>(conductance);
  return std::exchange(stencil_.conductance[axis][std::min(face.index, face.ghost)], rounded) != rounded;
}

double Boundaries::inflow(const Face& face, const std::vector<double>& temperature) const {
  return face.power + stencil_.conductance[face.side / 2][std::min(face.index, face.ghost)] *
                          (temperature[face.ghost] - temperature[face.index]);
}

Boundaries::Flow Boundaries::flow(const std::vector<double>& temperature) const {
  Flow total;
  for (const Face& face : faces_) {
    const double watts = inflow(face, temperature);
    total.net += watts;
    total.gross += std::abs(watts);
  }
  return total;
}

double Boundaries::inflow(const Cell& cell, int side, const std::vector<double>& temperature) const {
  const std::pair key{side, medium_.layout().index(cell)};
  const auto found = std::partition_point(faces_.begin(), faces_.end(), [&](const Face& face) {
    return std::pair{face.side, face.index} < key;
  });
  return found != faces_.end() && std::pair{found->side, found->index} == key ? inflow(*found, temperature) : 0;
}

}  // namespace teplo
