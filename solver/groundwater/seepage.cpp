#include "groundwater/seepage.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "groundwater/seepage_rows.hpp"

namespace teplo {
namespace {

/// What is tight has this share of the largest hydraulic conductivity, and no ice leaves less.
constexpr double tight = 1e-6;
/// About the least share of the largest flow through a face that a cell's gain can be brought to.
constexpr double water_tolerance = 1e-10;
constexpr int most_rounds = 30;

/// What two shares of a cell's volume leave of its conductivity. Ice in the pores chokes all of it. A sheath on a pipe
/// is a frozen cylinder, which water goes round (Maxwell's mixing rule in two dimensions).
double passable_share(double in_pores, double on_pipes, double impedance) {
  const double frozen = std::pow(10, -impedance);
  const double sheaths = std::min(on_pipes, 1.0);
  const double blocking = sheaths * (1 - frozen) / (1 + frozen);
  return std::pow(frozen, in_pores / std::max(1 - sheaths, tight)) * (1 - blocking) / (1 + blocking);
}

}  // namespace

Seepage::Seepage(const Medium& medium, Kind kind) : medium_(medium), layout_(medium.layout()), kind_(kind) {
  const GroundSpec& spec = medium.spec();
  for (const Body& body : spec.bodies) {
    conductivities_.push_back(body.permeability());
    floor_ = std::max(floor_, tight * conductivities_.back());
  }
  for (double& conductivity : conductivities_) conductivity = std::max(conductivity, floor_);
  const Axis& depths = medium.grid().axes[depth_axis];
  for (int k = 0; k < depths.size(); ++k) {
    levels_.push_back({spec.mean_velocity(depths.cell(k)),
                       spec.layer_mean(depths.cell(k), [&](int layer) { return conductivities_[layer]; })});
    if (levels_[k].conductivity > levels_[vent_level_].conductivity) vent_level_ = k;
  }
  for (FaceFlows* flows : {&driven_, &flows_}) flows->fill(std::vector<double>(layout_.size));
  passable_.assign(layout_.size, 1);
  for (int axis = 0; axis < 3; ++axis) {
    per_area_[axis].resize(layout_.size);
    if (!medium.grid().has(axis)) continue;
    layout_.owned.for_each([&](const Cell& cell) {
      per_area_[axis][layout_.index(cell)] =
          static_cast<float>(1 / (medium.grid().area(cell, axis, 0) + medium.grid().area(cell, axis, 1)));
    });
  }
  if (kind != Kind::layered) {
    solver_.emplace(medium.grid(), medium.partition(), stencil_.emplace(layout_), "darcy_");
    sources_.emplace_back(layout_.size);
    heads_.emplace_back(layout_.size);
    halves_.fill(std::vector<float>(layout_.size));
    layout_.padded.for_each([&](const Cell& cell) { measure(cell); });
  }
  lay_faces();
  weigh({}, {});
  solve_all();
  combine({});
}

/// In s/m², along the line from a cell's centre to a face, so that a thin wall holds water back. Sideways, the slices
/// of a cell lie side by side, so that a thin layer lets it through.
double Seepage::half_resistance(const Cell& cell, int axis, int end) const {
  const Grid& grid = medium_.grid();
  const std::size_t index = layout_.index(cell);
  const auto conductivity = [&](int body) {
    const double upright = axis == depth_axis ? medium_.spec().bodies[body].vertical_permeation : 1;
    return std::max(floor_, conductivities_[body] * upright * passable_[index]);
  };
  const Box box = grid.box(cell);
  const Interval span = box[axis];
  if (!medium_.is_cut(index)) return span.length() / 2 / conductivity(medium_.body(index)) / grid.area(cell, axis, end);
  const Interval half = end == 0 ? Interval{span.from, span.middle()} : Interval{span.middle(), span.to};
  Point point = grid.centre(cell);
  double conductance = 0;
  for (const Interval& slice : axis == depth_axis ? std::vector{span} : medium_.painter().slices(box)) {
    point[depth_axis] = slice.middle();
    double sum = 0;
    for (const Share& length : medium_.painter().lengths(point, axis, half))
      sum += length.amount / conductivity(length.shape);
    conductance += slice.length() / box[depth_axis].length() / sum;
  }
  return 1 / (conductance * grid.area(cell, axis, end));
}

void Seepage::measure(const Cell& cell) {
  if (!medium_.grid().cells().contains(cell)) return;
  for (int side = 0; side < 6; ++side)
    halves_[side][layout_.index(cell)] = static_cast<float>(half_resistance(cell, side / 2, side % 2));
}

/// If every side is closed and nothing is pumped, one face holds the head, and no water has anywhere to go through it.
bool Seepage::is_passage(const Cell& inside, int side) const {
  const GroundSpec& spec = medium_.spec();
  const Geometry geometry = medium_.grid().geometry;
  if (side >= top_side || !spec.lets_water_through(side, geometry)) return false;
  return kind_ == Kind::pumped || spec.is_open(side, geometry) ||
         (inside[y_axis] == 0 && inside[depth_axis] == vent_level_);
}

/// Finds which faces water passes, and the head that the layers' own flow loses across each.
void Seepage::lay_faces() {
  const Grid& grid = medium_.grid();
  for (int axis = 0; axis < 3; ++axis) {
    const Axis& cells = grid.axes[axis];
    if (stencil_) drops_[axis] = passages_[axis] = std::vector<float>(layout_.size);
    for_each_face(axis, [&](const Cell& lower, std::size_t index) {
      const bool first = lower[axis] < 0;
      const bool last = lower[axis] + 1 == cells.size();
      const Cell inside = first ? next_cell(lower, axis) : lower;
      if ((first || last) && !is_passage(inside, 2 * axis + (first ? 0 : 1))) return;
      const Level& level = levels_[inside[depth_axis]];
      const double velocity = axis == depth_axis ? 0 : level.velocity[axis];
      if (!stencil_) {
        driven_[axis][index] = velocity * grid.area(inside, axis, first ? 0 : 1);
        return;
      }
      const double distance = ((first ? 0 : cells.width(lower[axis])) + (last ? 0 : cells.width(lower[axis] + 1))) / 2;
      passages_[axis][index] = 1;
      drops_[axis][index] = static_cast<float>(distance * velocity / level.conductivity);
    });
  }
}

void Seepage::weigh(const std::vector<double>& mobility, const std::vector<double>& excess_density) {
  if (!stencil_) return;
  std::vector<float> thickness(layout_.size, 1);  // of the water, over that when undisturbed
  for (std::size_t c = 0; c < mobility.size(); ++c) thickness[c] = static_cast<float>(1 / mobility[c]);
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t stride = layout_.stride[axis];
    if (stride == 0) continue;
    join_halves({halves_[2 * axis + 1].data(), halves_[2 * axis].data(), thickness.data(), passages_[axis].data(),
                 drops_[axis].data(), stencil_->conductance[axis].data(), driven_[axis].data()},
                stride, layout_.begin() - stride, layout_.end());
    medium_.partition().exchange(stencil_->conductance[axis]);
  }
  solver_.value().stencil_changed();
  if (!excess_density.empty()) add_weight(excess_density);
}

void Seepage::add_weight(const std::vector<double>& excess_density) {
  const Axis& depths = medium_.grid().axes[depth_axis];
  const std::size_t stride = layout_.stride[depth_axis];
  for (int k = std::max(0, layout_.padded.start[depth_axis]);
       k < std::min(layout_.owned.end(depth_axis), depths.size() - 1); ++k) {
    const std::size_t first = stride * (k - layout_.padded.start[depth_axis]);
    const double above = depths.width(k) / 2;
    const double below = depths.width(k + 1) / 2;
    for (std::size_t c = first; c < first + stride; ++c)
      driven_[depth_axis][c] = stencil_.value().conductance[depth_axis][c] *
                               (above * excess_density[c] + below * excess_density[c + stride]);
  }
}

void Seepage::add_flows(std::size_t part, double strength, FaceFlows& flows) const {
  const std::vector<double>& head = heads_[part];
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t first = layout_.begin() - layout_.stride[axis];
    add_drops(&head[first], layout_.stride[axis], &stencil_.value().conductance[axis][first], strength,
              layout_.end() - first, &flows[axis][first]);
  }
}

double Seepage::outflow(const FaceFlows& flows, std::size_t index) const {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) sum += flows[axis][index] - flows[axis][index - layout_.stride[axis]];
  return sum;
}

/// Each round solves loosely for what the one before left over, until water is conserved.
void Seepage::solve(std::size_t part, std::span<const double> strengths, double tolerance) {
  std::vector<double>& head = heads_[part];
  const std::span<double> right = solver_.value().right();
  FaceFlows& flows = trial_flows_;
  for (int round = 0; round < most_rounds; ++round) {
    if (part == 0) {
      gather_flows(strengths, flows);
    } else {
      for (std::vector<double>& faces : flows) faces.assign(layout_.size, 0);
      add_flows(part, 1, flows);
    }
    std::array<double, 2> largest{};  // gain of a cell, and flow through a face
    layout_.for_each_row([&](std::size_t first, std::size_t packed) {
      const std::span<double> gains = right.subspan(packed, layout_.owned.count[0]);
      for (std::size_t i = 0; i < gains.size(); ++i)
        gains[i] = part == 0 ? source(strengths, first + i) : sources_[part][first + i];
      // Behind a dam the flow is the small difference of two large ones, and rounding sets a limit.
      largest = take_outflows(flows, driven_, part == 0 ? 1e-2 : 0, layout_.stride, first, gains, largest);
    });
    medium_.partition().comm().max(largest);
    if (largest[0] <= tolerance * largest[1]) return;
    // Scaled so that the correction is of order 1, well within single precision.
    const double scale = largest[0] * tight / floor_;
    for (double& value : right) value /= scale;
    std::vector<double> correction(layout_.size);
    solver_->solve_and_add(correction, 0);
    for (std::size_t c = 0; c < layout_.size; ++c) head[c] += scale * correction[c];
    medium_.partition().exchange(head);
  }
  throw std::runtime_error(
      "the groundwater's flow did not converge.\n  See that each well has a way through permeable ground to the "
      "sides.");
}

void Seepage::add_source(std::vector<double> pattern) {
  sources_.push_back(std::move(pattern));
  heads_.emplace_back(layout_.size);
  solve(heads_.size() - 1, {}, water_tolerance);
}

void Seepage::solve_all() {
  for (std::size_t part = 0; part < heads_.size(); ++part) solve(part, {}, water_tolerance);
}

/// That of the body which carries most of the cell's water.
double Seepage::impedance_in(const Cell& cell) {
  const std::size_t index = layout_.index(cell);
  const std::vector<Body>& bodies = medium_.spec().bodies;
  if (!medium_.is_cut(index)) return bodies[medium_.body(index)].ice_impedance;
  const auto [known, added] = cut_impedances_.try_emplace(index);
  if (added) {
    const std::vector<Share> shares = medium_.painter().volumes(medium_.grid().box(cell));
    const auto carries_less = [&](const Share& a, const Share& b) {
      return a.amount * conductivities_[a.shape] < b.amount * conductivities_[b.shape];
    };
    known->second = bodies[std::max_element(shares.begin(), shares.end(), carries_less)->shape].ice_impedance;
  }
  return known->second;
}

bool Seepage::block(const Ice& ice) {
  const std::vector<float> before = passable_;
  bool changed = false;
  const auto take_in = [&](std::size_t index) {
    const Cell cell = layout_.cell_at(index);
    const double volume = medium_.grid().volume(cell);
    const bool matters = ice.in_pores[index] + ice.on_pipes[index] > 0 &&
                         (medium_.is_cut(index) || conductivities_[medium_.body(index)] > floor_);
    const auto share = static_cast<float>(
        matters ? passable_share(ice.in_pores[index] / volume, ice.on_pipes[index] / volume, impedance_in(cell)) : 1);
    changed = std::exchange(passable_[index], share) != share || changed;
  };
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (std::size_t c = first; c < first + layout_.owned.count[0]; ++c) {
      if (ice.in_pores[c] + ice.on_pipes[c] > 0 || passable_[c] < 1) take_in(c);
    }
  });
  if (medium_.partition().comm().max(changed ? 1 : 0) == 0) return false;
  medium_.partition().exchange(passable_);
  layout_.padded.for_each([&](const Cell& cell) {
    if (passable_[layout_.index(cell)] != before[layout_.index(cell)]) measure(cell);
  });
  weigh({}, {});
  return true;
}

double Seepage::source(std::span<const double> strengths, std::size_t index) const {
  double sum = 0;
  for (std::size_t i = 0; i < strengths.size(); ++i) sum += strengths[i] * sources_[i + 1][index];
  return sum;
}

void Seepage::gather_flows(std::span<const double> strengths, FaceFlows& flows) const {
  flows = driven_;
  if (!heads_.empty()) add_flows(0, 1, flows);
  for (std::size_t i = 0; i < strengths.size(); ++i) {
    if (strengths[i] != 0) add_flows(i + 1, strengths[i], flows);
  }
}

void Seepage::combine(std::span<const double> strengths) { gather_flows(strengths, flows_); }

Point Seepage::velocity(std::size_t index) const {
  Point mean{};
  for (int axis = 0; axis < 3; ++axis)
    mean[axis] = (flows_[axis][index - layout_.stride[axis]] + flows_[axis][index]) * per_area_[axis][index];
  return mean;
}

double Seepage::warmth_drawn(std::size_t source, double strength, std::size_t index,
                             const std::vector<double>& temperature) const {
  const std::vector<double>& head = heads_[source + 1];
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const std::size_t other : {index - layout_.stride[axis], index + layout_.stride[axis]}) {
      const double inflow =
          strength * stencil_.value().conductance[axis][std::min(index, other)] * (head[other] - head[index]);
      if (inflow > 0 && medium_.body(other) != Medium::outside)
        sum += inflow * (temperature[other] - temperature[index]);
    }
  }
  return sum;
}

double Seepage::sensitivity(std::size_t source, const std::vector<double>& temperature,
                            const std::vector<float>& capacity) const {
  // A side's ghost need hold no temperature.
  Block inner = layout_.owned;
  for (int axis = 0; axis < 2; ++axis) {
    if (medium_.grid().axes[axis].size() < 3) continue;
    const int end = std::min(inner.end(axis), medium_.grid().axes[axis].size() - 1);
    inner.start[axis] = std::max(inner.start[axis], 1);
    inner.count[axis] = std::max(0, end - inner.start[axis]);
  }
  const Stirring water{stencil_.value().view(), heads_[source + 1].data(), temperature.data()};
  const int length = std::exchange(inner.count[0], 1);
  double fastest = 0;
  inner.for_each([&](const Cell& row) {
    fastest =
        std::max(fastest, fastest_stirring(water, capacity.data(), layout_.index(row), layout_.index(row) + length));
  });
  return groundwater_capacity * medium_.partition().comm().max(fastest);
}

double Seepage::imbalance(std::span<const double> strengths) const {
  std::array<double, 2> sums{};  // gains, and what enters through sources and sides or is driven by its weight
  layout_.owned.for_each([&](const Cell& cell) {
    const std::size_t index = layout_.index(cell);
    const double fed = source(strengths, index);
    sums[0] += std::abs(fed - outflow(flows_, index));
    sums[1] += std::abs(fed) + (medium_.spec().buoyancy ? std::abs(driven_[depth_axis][index]) : 0);
    for (int axis = 0; axis < 2; ++axis) {
      if (cell[axis] == 0) sums[1] += std::abs(flows_[axis][index - layout_.stride[axis]]);
      if (cell[axis] + 1 == medium_.grid().axes[axis].size()) sums[1] += std::abs(flows_[axis][index]);
    }
  });
  medium_.partition().comm().sum(sums);
  return sums[1] > 0 ? 2 * sums[0] / sums[1] : 0;
}

}  // namespace teplo
