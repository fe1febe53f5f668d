#include "groundwater/dispersion.hpp"

#include <cmath>

#include "mesh/surroundings.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// The harmonic mean, or 0 if the signs differ.
[[gnu::always_inline]] inline float shared_part(float first, float second) {
  return (first * std::abs(second) + second * std::abs(first)) / (std::abs(first) + std::abs(second) + 1e-20F);
}

TEPLO_VECTORISED void join_cells(const float* cells, std::size_t stride, const float* shapes, std::size_t first,
                                 std::size_t end, float* faces) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) faces[c] = shapes[c] * shared_part(cells[c], cells[c + stride]);
}

/// The one nearer to 0, or 0 if the signs differ.
[[gnu::always_inline]] inline float least_part(float first, float second) {
  const float low = first < second ? first : second;
  const float high = first < second ? second : first;
  return (low > 0 ? low : 0) + (high < 0 ? high : 0);
}

/// A link has what all four cells around its corner can spare.
TEPLO_VECTORISED void join_corners(const float* cells, std::size_t first, std::size_t second, std::size_t count,
                                   float* links) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c)
    links[c] =
        least_part(least_part(cells[c], cells[c + first]), least_part(cells[c + second], cells[c + first + second]));
}

struct CrossTerm {
  const float *mixed, *links, *rises, *widths, *per_distance, *areas;
  const double* temperature;
  std::size_t stride, sideways;

  [[gnu::always_inline]] float gradient_above(std::size_t c) const {
    return static_cast<float>(temperature[c + sideways] - temperature[c]) * per_distance[c];
  }
  /// W/m² against the axis, by a link whose heat goes on across the face above `rising` or that above `falling`.
  [[gnu::always_inline]] float linked(float link, std::size_t rising, std::size_t falling) const {
    const float positive = link > 0 ? link : 0;
    return (positive * gradient_above(rising) + (link - positive) * gradient_above(falling)) / 2;
  }
};

TEPLO_VECTORISED void add_cross_term(CrossTerm given, std::size_t first, std::size_t end, double* fluxes) {
  const CrossTerm term = given;
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const std::size_t next = c + term.stride;
    const std::size_t below = c - term.sideways;
    const float limited = shared_part(term.mixed[c], term.mixed[next]) - (term.links[c] + term.links[below]) / 2;
    const float gradient = shared_part(term.rises[c], term.rises[next]) * 2 / term.widths[c];
    fluxes[c] -= term.areas[c] * (term.linked(term.links[c], next, c) +
                                  term.linked(term.links[below], below, below + term.stride) + limited * gradient);
  }
}

}  // namespace

Dispersion::Dispersion(const Medium& medium) : medium_(medium), layout_(medium.layout()) {
  for (const Body& body : medium.spec().bodies) {
    const auto [along, across, vertical] = body.dispersivity;
    present_ = present_ || along > 0;
    directed_ = directed_ || across < along || vertical < along;
  }
  const std::vector<float> blank(layout_.size);
  conductances_.fill(blank);
  if (!present_) return;
  for (ByAxis* values : {&diagonal_, &shapes_}) values->fill(blank);
  for (ByAxis* values : {&mixed_, &slanting_, &links_, &areas_, &per_distance_})
    values->fill(directed_ ? blank : std::vector<float>());
  if (directed_) widths_.fill(std::vector<float>(layout_.size, 1));
  const Grid& grid = medium.grid();
  layout_.padded.for_each([&](const Cell& cell) {
    if (!grid.cells().contains(cell)) return;
    const std::size_t index = layout_.index(cell);
    for (int axis = 0; axis < 3; ++axis) {
      const Axis& cells = grid.axes[axis];
      if (directed_) widths_[axis][index] = static_cast<float>(cells.width(cell[axis]));
      if (cell[axis] + 1 == cells.size()) continue;
      const double area = grid.area(cell, axis, 1);
      shapes_[axis][index] = static_cast<float>(area / (cells.centre(cell[axis] + 1) - cells.centre(cell[axis])));
      if (!directed_) continue;
      areas_[axis][index] = static_cast<float>(area);
      per_distance_[axis][index] = static_cast<float>(1 / (cells.centre(cell[axis] + 1) - cells.centre(cell[axis])));
    }
  });
}

void Dispersion::set_tensor(std::size_t index, const Body& body, const Point& velocity) {
  const auto [along, across, vertical] = body.dispersivity;
  const auto [x, y, z] = velocity;
  const double per_speed = groundwater_capacity / (std::sqrt(x * x + y * y + z * z) + 1e-30);
  const double own = groundwater_capacity * body.speed();
  const auto beyond = [&](double sum, double held) {
    return static_cast<float>(std::max(0.0, per_speed * sum - own * held));
  };
  diagonal_[x_axis][index] = beyond(along * x * x + across * y * y + vertical * z * z, across);
  diagonal_[y_axis][index] = beyond(across * x * x + along * y * y + vertical * z * z, across);
  diagonal_[depth_axis][index] = beyond(vertical * (x * x + y * y) + along * z * z, vertical);
  if (!directed_) return;
  set_mixed(index, body, velocity,
            {per_speed * (along - vertical) * y * z, per_speed * (along - vertical) * x * z,
             per_speed * (along - across) * x * y});
}

/// A diagonal link takes its conductance from the faces beside it, and central advection has had its share of theirs.
void Dispersion::set_mixed(std::size_t index, const Body& body, const Point& velocity, const Point& mixed) {
  Point spare{};  // W/(m K)
  for (int axis = 0; axis < 3; ++axis) {
    spare[axis] = std::max(0.0, body.conductivity(axis) + diagonal_[axis][index] -
                                    groundwater_capacity * std::abs(velocity[axis]) * widths_[axis][index] / 2);
  }
  for (const int lacking : {depth_axis, y_axis, x_axis}) {
    const auto [first, second] = axes_across(lacking);
    const double aspect = widths_[first][index] / widths_[second][index];
    const double slanting = std::min({std::abs(mixed[lacking]), spare[first] / aspect, spare[second] * aspect});
    spare[first] = std::max(0.0, spare[first] - slanting * aspect);
    spare[second] = std::max(0.0, spare[second] - slanting / aspect);
    slanting_[lacking][index] = static_cast<float>(std::copysign(slanting, mixed[lacking]));
    mixed_[lacking][index] = static_cast<float>(mixed[lacking]);
  }
}

void Dispersion::link_corners(int lacking) {
  const auto [first, second] = axes_across(lacking);
  const std::size_t diagonal = layout_.stride[first] + layout_.stride[second];
  medium_.partition().exchange(mixed_[lacking]);
  medium_.partition().exchange(slanting_[lacking]);
  join_corners(slanting_[lacking].data(), layout_.stride[first], layout_.stride[second], layout_.size - diagonal,
               links_[lacking].data());
}

void Dispersion::update(const Seepage& seepage) {
  if (!present_) return;
  [[maybe_unused]] const FlushToZero flush;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (std::size_t c = first; c < first + layout_.owned.count[0]; ++c) {
      const Body& body = medium_.spec().bodies[medium_.body(c)];
      if (body.dispersivity.along > 0) set_tensor(c, body, seepage.velocity(c));
    }
  });
  for (int axis = 0; axis < 3; ++axis) {
    if (directed_) link_corners(axis);
    const std::size_t stride = layout_.stride[axis];
    if (stride == 0) continue;
    medium_.partition().exchange(diagonal_[axis]);
    join_cells(diagonal_[axis].data(), stride, shapes_[axis].data(), layout_.begin() - stride, layout_.end(),
               conductances_[axis].data());
  }
}

void Dispersion::add_cross_fluxes(int axis, const std::vector<double>& temperature, const ByAxis& rises,
                                  std::vector<double>& fluxes) const {
  const std::size_t stride = layout_.stride[axis];
  for (int other = 0; other < 3 && directed_; ++other) {
    if (other == axis || layout_.stride[other] == 0) continue;
    const int lacking = 3 - axis - other;
    add_cross_term(
        {mixed_[lacking].data(), links_[lacking].data(), rises[other].data(), widths_[other].data(),
         per_distance_[other].data(), areas_[axis].data(), temperature.data(), stride, layout_.stride[other]},
        layout_.begin() - stride, layout_.end(), fluxes.data());
  }
}

}  // namespace teplo
