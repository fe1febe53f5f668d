#include "ground/probe.hpp"

namespace teplo {
namespace {

/// Open liquid has one temperature at a depth, as if it conducted this many times better.
constexpr double levelling = 3000;

}  // namespace

Probe::Probe(const Medium& medium, const Point& point) {
  const Grid& grid = medium.grid();
  Block block{grid.locate(point), {1, 1, 1}};
  Point upper_weight{};
  for (int a = 0; a < 3; ++a) {
    if (!grid.has(a)) continue;
    const auto resistance = [&](double from, double to) {
      double sum = 0;
      if (to <= from) return sum;
      for (const Share& length : medium.painter().lengths(point, a, {from, to})) {
        const Body& body = medium.spec().bodies[length.shape];
        sum += length.amount / (body.conductivity(a) * (body.convects && a != depth_axis ? levelling : 1));
      }
      return sum;
    };
    const Axis& axis = grid.axes[a];
    const int lower = block.start[a] - (point[a] < axis.centre(block.start[a]) ? 1 : 0);
    if (lower < 0) {
      overhangs_.push_back({2 * a, resistance(point[a], axis.centre(0))});
    } else if (lower + 1 == axis.size()) {
      overhangs_.push_back({2 * a + 1, resistance(axis.centre(lower), point[a])});
    } else {
      block.start[a] = lower;
      block.count[a] = 2;
      upper_weight[a] =
          resistance(axis.centre(lower), point[a]) / resistance(axis.centre(lower), axis.centre(lower + 1));
    }
  }
  block.for_each([&](const Cell& cell) {
    double weight = 1;
    for (int a = 0; a < 3; ++a) weight *= cell[a] == block.start[a] ? 1 - upper_weight[a] : upper_weight[a];
    if (medium.layout().owned.contains(cell)) corners_.push_back({cell, weight});
  });
}

double Probe::share(const Field& field) const {
  const Medium& medium = field.medium();
  double sum = 0;
  for (const Corner& corner : corners_) {
    const std::size_t index = medium.layout().index(corner.cell);
    double value = field.temperature()[index];
    for (const Overhang& overhang : overhangs_) {
      const int axis = overhang.side / 2;
      const int end = overhang.side % 2;
      // At the start no heat has flowed yet.
      const double watts = field.boundaries().inflow(corner.cell, overhang.side, field.temperature());
      const Body& body = medium.spec().bodies[medium.body(index)];
      if (watts == 0 || field.time() <= 0) continue;
      const double rise = watts / medium.grid().area(corner.cell, axis, end) * overhang.resistance;
      value += rise * body.material.conductivity / body.material.conductivity_between(value, value + rise);
    }
    sum += corner.weight * value;
  }
  return sum;
}

}  // namespace teplo
