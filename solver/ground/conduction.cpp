#include "ground/conduction.hpp"

#include "parallel/vectorise.hpp"

#include <cmath>
#include <utility>

namespace teplo {
namespace {

/// Bits of a cell's state: it needs updating, it did at the update before, it is frozen solid, and it was so at the
/// update before too.
constexpr unsigned active = 1, was_active = 2, solid = 4, stays_solid = 8;

TEPLO_VECTORISED double coldest_of(const double* temperature, int count) {
  double coldest = infinity;
#pragma omp simd reduction(min : coldest)
  for (int i = 0; i < count; ++i) coldest = temperature[i] < coldest ? temperature[i] : coldest;
  return coldest;
}

}  // namespace

/// Visits the lower cell of each inner face of `cells` that this rank needs, but for those of open liquid.
template <class Visit>
void Conduction::for_each_face(const Block& cells, int axis, Visit&& visit) const {
  if (!medium_.grid().has(axis)) return;
  Block lower;
  for (int a = 0; a < 3; ++a) {
    const int along = a == axis ? 1 : 0;
    lower.start[a] = std::max({cells.start[a] - along, layout_.owned.start[a] - along, 0});
    lower.count[a] =
        std::min({cells.end(a), layout_.owned.end(a), medium_.grid().axes[a].size() - along}) - lower.start[a];
  }
  const int length = std::exchange(lower.count[0], 1);
  lower.for_each([&](const Cell& row) {
    const std::size_t first = layout_.index(row);
    for (int i = 0; i < length; ++i) {
      if (has_tanks_ && (medium_.is_open(first + i) || medium_.is_open(first + i + layout_.stride[axis]))) continue;
      visit(Cell{row[0] + i, row[1], row[2]}, first + i);
    }
  });
}

Conduction::Conduction(const Medium& medium, Stencil& stencil)
    : medium_(medium), layout_(medium.layout()), stencil_(stencil) {
  for (const Body& body : medium.spec().bodies) {
    const Material& material = body.material;
    const bool changes =
        material.freezing && material.freezing->conductivity != material.conductivity && !body.convects;
    active_below_.push_back(changes ? material.curve.liquidus() : -infinity);
    frozen_gains_.push_back(changes ? material.freezing->conductivity / material.conductivity - 1 : 0);
    solid_below_.push_back(changes ? material.curve.clamp(0, infinity) : -infinity);
    varies_ = varies_ || changes;
    has_tanks_ = has_tanks_ || body.convects;
  }
  if (varies_) {
    state_.resize(layout_.size);
    integrals_.resize(layout_.size);
    active_rows_.resize(layout_.size / layout_.padded.count[0]);
    plain_faces_.fill(std::vector<bool>(layout_.size));
  }
  for (int axis = 0; axis < 3; ++axis) {
    for_each_face(layout_.padded, axis, [&](const Cell& cell, std::size_t index) {
      stencil.conductance[axis][index] = still_conductance(cell, axis);
      const std::size_t other = index + layout_.stride[axis];
      if (varies_)
        plain_faces_[axis][index] =
            medium.body(index) == medium.body(other) && !medium.is_cut(index) && !medium.is_cut(other);
    });
    if (varies_) still_[axis] = stencil.conductance[axis];
  }
}

float Conduction::still_conductance(const Cell& cell, int axis) const {
  return static_cast<float>(
      1 / (medium_.half(cell, axis, 1).total() + medium_.half(next_cell(cell, axis), axis, 0).total()));
}

double Conduction::to_surface(const Cell& cell, int axis, int end, double temperature, double far,
                              double beyond) const {
  const HalfCell half = medium_.half(cell, axis, end);
  const std::size_t index = layout_.index(cell);
  const Material& material = body_at(index).material;
  const double surface = std::lerp(temperature, far, half.own / (half.total() + beyond));
  return half.other + half.own * material.conductivity / material.conductivity_between(temperature, surface);
}

double Conduction::resistance(const Cell& cell, int axis, const std::vector<double>& temperature) const {
  const Cell other = next_cell(cell, axis);
  const std::size_t index = layout_.index(cell);
  const std::size_t other_index = index + layout_.stride[axis];
  const double here = temperature[index];
  const double there = temperature[other_index];
  const HalfCell near = medium_.half(cell, axis, 1);
  const HalfCell far = medium_.half(other, axis, 0);
  const Material& material = body_at(index).material;
  const bool alike =
      medium_.body(index) == medium_.body(other_index) || material.name == body_at(other_index).material.name;
  if (alike) {
    return near.other + far.other +
           (near.own + far.own) * material.conductivity / material.conductivity_between(here, there);
  }
  return to_surface(cell, axis, 1, here, there, far.total()) + to_surface(other, axis, 0, there, here, near.total());
}

/// Marks the cells whose conductances need updating, and finds the block that holds them.
void Conduction::find_active(const std::vector<double>& temperature) {
  Cell low{INT32_MAX, INT32_MAX, INT32_MAX};
  Cell high{-2, -2, -2};
  const Block& padded = layout_.padded;
  const double warmest_active = std::ranges::max(active_below_);
  Block{padded.start, {1, padded.count[1], padded.count[2]}}.for_each([&](const Cell& row) {
    const std::size_t first = layout_.index(row);
    const std::size_t number = first / padded.count[0];
    if (!active_rows_[number] && coldest_of(&temperature[first], padded.count[0]) >= warmest_active) return;
    int from = padded.count[0];
    int to = -1;
    for (int i = 0; i < padded.count[0]; ++i) {
      const std::size_t at = first + i;
      const std::uint16_t body = medium_.body(at);
      const bool now = body != Medium::outside && temperature[at] < active_below_[body];
      const unsigned before = state_[at];
      if (!now && before == 0) continue;
      const bool frozen = now && temperature[at] < solid_below_[body];
      state_[at] = static_cast<std::uint8_t>((now ? active : 0) | ((before & active) != 0 ? was_active : 0) |
                                             (frozen ? solid | (before & solid) << 1U : 0));
      integrals_[at] = now ? body_at(at).material.curve.fraction_integral(temperature[at]) : 0;
      from = std::min(from, i);
      to = i;
    }
    active_rows_[number] = to >= 0;
    if (to < 0) return;
    low = {std::min(low[0], row[0] + from), std::min(low[1], row[1]), std::min(low[2], row[2])};
    high = {std::max(high[0], row[0] + to), std::max(high[1], row[1]), std::max(high[2], row[2])};
  });
  active_block_ =
      high[0] < low[0] ? Block{} : Block{low, {high[0] - low[0] + 1, high[1] - low[1] + 1, high[2] - low[2] + 1}};
}

void Conduction::update_face(const Cell& cell, int axis, std::size_t index, const std::vector<double>& temperature) {
  const std::size_t other = index + layout_.stride[axis];
  float& conductance = stencil_.conductance[axis][index];
  if (plain_faces_[axis][index]) {
    const double difference = temperature[other] - temperature[index];
    const double frozen = (state_[index] & state_[other] & solid) != 0 || std::abs(difference) < 1e-6
                              ? body_at(index).material.curve.frozen_fraction(temperature[index] + difference / 2)
                              : (integrals_[index] - integrals_[other]) / difference;
    conductance = still_[axis][index] * static_cast<float>(1 + frozen_gains_[medium_.body(index)] * frozen);
  } else {
    conductance = static_cast<float>(1 / resistance(cell, axis, temperature));
  }
}

bool Conduction::update(const std::vector<double>& temperature) {
  if (!varies_) return false;
  find_active(temperature);
  if (active_block_.size() == 0) return false;
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t stride = layout_.stride[axis];
    const std::uint8_t* states = state_.data();
    for_each_face(active_block_, axis, [&](const Cell& cell, std::size_t index) {
      const std::size_t other = index + stride;
      if ((states[index] | states[other]) == 0 ||
          ((states[index] & states[other] & stays_solid) != 0 && plain_faces_[axis][index]))
        return;
      update_face(cell, axis, index, temperature);
    });
  }
  return true;
}

}  // namespace teplo
