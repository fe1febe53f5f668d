#include "ground/medium.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace teplo {
namespace {

template <class Parts>
auto parts_in(Parts& parts, std::size_t cell) {
  const auto first =
      std::partition_point(parts.begin(), parts.end(), [&](const PhasePart& part) { return part.cell < cell; });
  return std::span(first, std::find_if(first, parts.end(), [&](const PhasePart& part) { return part.cell != cell; }));
}

}  // namespace

Medium::Medium(const Grid& grid, const GroundSpec& spec, const Partition& partition)
    : grid_(grid),
      spec_(spec),
      partition_(partition),
      painter_(grid, spec.shapes()),
      bodies_(layout().size, outside),
      is_cut_(layout().size),
      capacity_(layout().size) {
  const Block whole = grid.cells();
  layout().padded.for_each([&](const Cell& cell) {
    if (!whole.contains(cell)) return;
    const std::optional<int> sole = painter_.sole_shape(grid.box(cell));
    bodies_[layout().index(cell)] = static_cast<std::uint16_t>(sole ? *sole : painter_.shape_at(grid.centre(cell)));
    if (!sole) measure_cut_cell(cell);
  });
  weigh_vessels();

  const auto add = [&](std::size_t index, int body, double volume) {
    const Material& material = spec.bodies[body].material;
    if (material.freezing && !is_open(index)) {
      parts_.push_back(
          {static_cast<std::uint32_t>(index), static_cast<std::uint16_t>(body), static_cast<float>(volume)});
    } else {
      capacity_[index] += static_cast<float>(volume * material.heat_capacity);
    }
  };
  layout().owned.for_each([&](const Cell& cell) {
    const std::size_t index = layout().index(cell);
    if (!is_cut_[index]) return add(index, bodies_[index], grid.volume(cell) * vessel_scales_[bodies_[index]]);
    for (const Share& share : volumes(cell)) add(index, share.shape, share.amount);
  });
}

void Medium::weigh_vessels() {
  const std::size_t count = spec_.bodies.size();
  vessel_scales_.assign(count, 1);
  if (std::none_of(spec_.bodies.begin(), spec_.bodies.end(), [](const Body& body) { return body.vessel; })) return;
  std::vector<double> sums(2 * count);  // all of each body, then what lies in its own cells
  layout().owned.for_each([&](const Cell& cell) {
    const std::size_t index = layout().index(cell);
    if (!is_cut_[index] && !spec_.bodies[bodies_[index]].vessel) return;
    for (const Share& share : painter_.volumes(grid_.box(cell))) {
      sums[share.shape] += share.amount;
      if (share.shape == bodies_[index]) sums[count + share.shape] += share.amount;
    }
  });
  partition_.comm().sum(sums);
  for (std::size_t body = 0; body < count; ++body) {
    if (!spec_.bodies[body].vessel) continue;
    if (sums[count + body] <= 0) {
      throw std::invalid_argument(
          fmt::format("regions.{}: no cell has its centre in this region.\n  Make the mesh finer there, or see whether "
                      "a later region covers it.",
                      spec_.bodies[body].name));
    }
    // Rounded, so that the order of the sum over ranks leaves no trace.
    vessel_scales_[body] = static_cast<float>(sums[body] / sums[count + body]);
  }
}

std::vector<Share> Medium::volumes(const Cell& cell) const {
  std::vector<Share> shares = painter_.volumes(grid_.box(cell));
  const int own = bodies_[layout().index(cell)];
  std::erase_if(shares, [&](const Share& share) { return share.shape != own && spec_.bodies[share.shape].vessel; });
  for (Share& share : shares) share.amount *= vessel_scales_[share.shape];
  return shares;
}

double Medium::own_volume(const Cell& cell) const {
  double sum = 0;
  for (const Share& share : volumes(cell)) sum += share.shape == bodies_[layout().index(cell)] ? share.amount : 0;
  return sum;
}

double Medium::solid_volume(const Cell& cell) const {
  const auto hollow = hollows_.find(layout().index(cell));
  return own_volume(cell) - (hollow == hollows_.end() ? 0 : hollow->second);
}

/// In m² K/W.
double Medium::resistance(const std::vector<Share>& lengths, int axis) const {
  double sum = 0;
  for (const Share& length : lengths) sum += length.amount / spec_.bodies[length.shape].conductivity(axis);
  return sum;
}

/// Slices in series, with the bodies of each side by side. In m² K/W.
double Medium::vertical_resistance(const Cell& cell, Interval depths) const {
  Box box = grid_.box(cell);
  box[depth_axis] = depths;
  double sum = 0;
  for (const Interval& slice : painter_.slices(box)) {
    box[depth_axis] = slice;
    double conductivity = 0;
    for (const Share& share : painter_.volumes(box)) {
      const Body& body = spec_.bodies[share.shape];
      // Side by side, the ground outside a tank would carry heat past its insulation.
      if (body.shell || body.vessel)
        return resistance(painter_.lengths(grid_.centre(cell), depth_axis, depths), depth_axis);
      conductivity += body.conductivity(depth_axis) * share.amount / (grid_.footprint(box) * slice.length());
    }
    sum += slice.length() / conductivity;
  }
  return sum;
}

void Medium::measure_cut_cell(const Cell& cell) {
  const std::size_t index = layout().index(cell);
  const Box box = grid_.box(cell);
  const Point centre = grid_.centre(cell);
  is_cut_[index] = true;
  cut_places_.resize(layout().size);
  cut_places_[index] = static_cast<std::uint32_t>(cut_cells_.size());
  std::array<HalfCell, 6>& halves = cut_cells_.emplace_back();
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const Interval span = side % 2 == 0 ? Interval{box[axis].from, centre[axis]} : Interval{centre[axis], box[axis].to};
    double total = 0;
    if (axis == depth_axis) {
      total = vertical_resistance(cell, span);
    } else {
      double conductance = 0;
      for (const Interval& slice : painter_.slices(box)) {
        conductance +=
            slice.length() / resistance(painter_.lengths({centre[0], centre[1], slice.middle()}, axis, span), axis);
      }
      total = box[depth_axis].length() / conductance;
    }
    total /= grid_.area(cell, axis, side % 2);
    std::vector<Share> line = painter_.lengths(centre, axis, span);
    const double whole_line = resistance(line, axis);
    const std::string& own = spec_.bodies[bodies_[index]].material.name;
    std::erase_if(line, [&](const Share& share) { return spec_.bodies[share.shape].material.name != own; });
    const double own_share = resistance(line, axis) / whole_line;
    halves[side] = {own_share * total, (1 - own_share) * total};
  }
}

HalfCell Medium::half(const Cell& cell, int axis, int end) const {
  const std::size_t index = layout().index(cell);
  if (is_cut_[index]) return cut_cells_[cut_places_[index]][2 * axis + end];
  const double conductivity = spec_.bodies[bodies_[index]].conductivity(axis);
  return {0.5 * grid_.axes[axis].width(cell[axis]) / (conductivity * grid_.area(cell, axis, end)), 0};
}

double Medium::enthalpy(std::size_t index, double temperature) const {
  double sum = capacity_[index] * temperature;
  for (const PhasePart& part : parts_in(parts_, index)) sum += part.volume * curve(part).enthalpy(temperature);
  return sum;
}

double Medium::initial_temperature(const Cell& cell, double undisturbed) const {
  const std::size_t index = layout().index(cell);
  const auto start = [&](int body) { return spec_.bodies[body].temperature.value_or(undisturbed); };
  if (!is_cut_[index]) return start(bodies_[index]);
  const std::vector<Share> shares = volumes(cell);
  Interval bracket{infinity, -infinity};
  for (const Share& share : shares)
    bracket = {std::min(bracket.from, start(share.shape)), std::max(bracket.to, start(share.shape))};
  while (bracket.length() > 1e-10) {
    double excess = 0;
    for (const Share& share : shares) {
      const EnthalpyCurve& curve = spec_.bodies[share.shape].material.curve;
      excess += share.amount * (curve.enthalpy(bracket.middle()) - curve.enthalpy(start(share.shape)));
    }
    (excess > 0 ? bracket.to : bracket.from) = bracket.middle();
  }
  return bracket.middle();
}

void Medium::displace(const Cell& cell, int body, double volume) {
  const std::size_t index = layout().index(cell);
  if (is_open(index)) return;
  const Material& material = spec_.bodies[body].material;
  if (!material.freezing) capacity_[index] -= static_cast<float>(volume * material.heat_capacity);
  for (PhasePart& part : parts_in(parts_, index)) {
    if (part.body == body) part.volume -= static_cast<float>(volume);
  }
}

}  // namespace teplo
