#include <fmt/core.h>

#include <stdexcept>

#include "exchangers/placement.hpp"

namespace teplo {
namespace {

constexpr int most_segments = 5;

/// Enough that the fluid's temperature, and so the ice, may differ along a circuit.
int segment_count(const ExchangerSpec& spec, const CrossSection& section, const Material& host) {
  const double tube = section.local_resistance(section.links(spec.nominal_flow, 10));
  const double around = 0.5 / (2 * pi * std::max(host.conductivity, host.freezing ? host.freezing->conductivity : 0));
  const double transfer_units = spec.total_length() / (tube + around) / spec.capacity_rate(spec.nominal_flow);
  return static_cast<int>(std::clamp(std::ceil(3 * transfer_units), 1.0, static_cast<double>(most_segments)));
}

/// The share of a region's part in a cell that is open to the coil.
double open_share(const Coil& coil, const Shape& shape, const Grid& grid, const Cell& cell) {
  const auto beyond = [&](double distance) {
    const bool vanishes =
        2 * distance >= shape.bounds[x_axis].length() || 2 * distance >= shape.bounds[y_axis].length();
    return vanishes ? 0 : shared_volume(grid, shape.grown(-distance, 0, 0), cell);
  };
  const double share = (beyond(coil.from_wall.from) - beyond(coil.from_wall.to)) / beyond(0);
  return share < 0.05 ? 0 : share;
}

}  // namespace

void lay_coil(const ExchangerSpec& spec, const Medium& medium, Placement& placement) {
  const Coil& coil = spec.coil.value();
  const Grid& grid = medium.grid();
  const Body& body = medium.spec().bodies[coil.body];
  const CrossSection& section =
      placement.sections.emplace_back(spec, spec.pipe.tube.outer_radius, body.material.conductivity);
  if (body.convects) placement.convection = std::make_unique<Convection>(body.material);

  std::vector<Cell> cells;
  double volume = 0;
  const Cell whole = grid.cells().count;
  // A power of two in scale with the region's volume, so that the sum of its parts is exact.
  Box held = body.shape.bounds;
  for (int axis = 0; axis < 3; ++axis)
    held[axis] = {std::max(held[axis].from, grid.axes[axis].span().from),
                  std::min(held[axis].to, grid.axes[axis].span().to)};
  const double bounding = std::ldexp(1, std::ilogb(grid.footprint(held) * held[depth_axis].length()) - 8);
  medium.layout().owned.for_each([&](const Cell& cell) {
    if (medium.body(medium.layout().index(cell)) != coil.body) return;
    const double open =
        summable(open_share(coil, body.shape, grid, cell) * medium.own_volume(cell) / bounding) * bounding;
    if (open <= 0) return;
    cells.push_back(cell);
    placement.runs.push_back({cell[0] + whole[0] * (cell[1] + std::int64_t{whole[1]} * cell[2]), open, 0});
    volume += open;
  });
  volume = medium.partition().comm().sum(volume);
  if (volume <= 0) {
    throw std::invalid_argument(
        fmt::format("exchangers.{}.from_wall: this leaves no cell of the region {} for the coil.\n  Widen it, or make "
                    "the mesh finer there.",
                    spec.name, body.name));
  }
  for (Placement::Run& run : placement.runs) run.flow_share /= volume;

  const int count = segment_count(spec, section, body.material);
  for (int k = 0; k < count; ++k) {
    for (std::size_t run = 0; run < cells.size(); ++run) {
      // The tubes of a cell are drawn as one line across it.
      Placement::Segment segment{grid.centre(cells[run]), grid.centre(cells[run]), {{cells[run], 1}}, 0, 0, coil.body};
      const Interval across = grid.box(cells[run])[x_axis];
      segment.from[x_axis] = across.from + across.length() * k / count;
      segment.to[x_axis] = across.from + across.length() * (k + 1) / count;
      placement.segments.push_back(segment);
      placement.plans.push_back({.length = spec.total_length() * placement.runs[run].flow_share / count,
                                 .convection = placement.convection.get()});
    }
  }
}

}  // namespace teplo
