#include "spatial/snapshot.hpp"

#include "spatial/sheaths.hpp"
#include "spatial/tank_picture.hpp"

namespace teplo {
namespace {

template <class Read>
CellArray cell_array(const char* name, const Layout& layout, Read&& read) {
  CellArray array{name};
  const Block& block = layout.owned;
  array.values.reserve(block.size());
  block.for_each([&](Cell cell) {
    cell[depth_axis] = block.start[depth_axis] + block.end(depth_axis) - 1 - cell[depth_axis];
    array.values.push_back(static_cast<float>(read(cell, layout.index(cell))));
  });
  return array;
}

PipeLines pipe_lines(const Case& spec, const Field& field, const std::deque<Exchanger>& exchangers) {
  const std::vector<std::vector<double>> radii = Sheaths(field, exchangers).radii();
  PipeLines lines{{}, {{"fluid_temperature"}, {"wall_temperature"}, {"ice_radius"}, {"exchanger", {}, 1, true}}};
  std::vector<double> own;
  for (std::size_t e = 0; e < exchangers.size(); ++e) {
    const Sleeves& sleeves = exchangers[e].sleeves();
    for (std::size_t i = 0; i < sleeves.size(); ++i) {
      const Placement::Segment& segment = exchangers[e].placement().segments[i];
      for (const Point& end : {segment.from, segment.to}) own.insert(own.end(), {end[0], end[1], 0 - end[2]});
      const bool iced = sleeves.frozen_volume(i) > 0 || radii[e][i] > sleeves.ice_radius(i);
      own.insert(own.end(), {exchangers[e].fluid_temperature(i), exchangers[e].wall_temperature(i),
                             iced ? radii[e][i] : 0, static_cast<double>(spec.port_of(exchangers[e].spec()))});
    }
  }
  for (auto next = own.begin(); next != own.end();) {
    lines.points.insert(lines.points.end(), next, next + 6);
    next += 6;
    for (CellArray& array : lines.arrays) array.values.push_back(static_cast<float>(*next++));
  }
  return lines;
}

CellArray plain_array(const char* name, const Layout& layout, const std::vector<double>& values) {
  return cell_array(name, layout, [&](const Cell& /*cell*/, std::size_t index) { return values[index]; });
}

void add_groundwater(const Groundwater& water, const Case& spec, const Medium& medium, Frame& frame) {
  const Layout& layout = medium.layout();
  CellArray velocity{"darcy_velocity", std::vector<float>(3 * layout.owned.size()), 3};
  for (int axis = 0; axis < 3; ++axis) {
    const CellArray part = cell_array("", layout, [&](const Cell& /*cell*/, std::size_t index) {
      return (axis == depth_axis ? -1 : 1) * water.seepage().velocity(index)[axis];
    });
    for (std::size_t i = 0; i < part.values.size(); ++i) velocity.values[3 * i + axis] = part.values[i];
  }
  frame.arrays.push_back(std::move(velocity));
  if (const std::vector<double> head = water.head(); !head.empty())
    frame.arrays.push_back(plain_array("head", layout, head));
  if (!medium.partition().comm().is_root()) return;
  for (const GridWells& wells : water.wells()) {
    const int port = spec.port_of(wells.spec());
    for (std::size_t well = 0; well < wells.screens().size(); ++well) {
      const Bore& screen = wells.screens()[well];
      for (const Point& end : {screen.head, screen.foot})
        frame.pipes.points.insert(frame.pipes.points.end(), {end[0], end[1], 0 - end[2]});
      const std::array values{wells.temperatures()[well], wells.temperatures()[well], 0.0, static_cast<double>(port)};
      for (std::size_t i = 0; i < values.size(); ++i)
        frame.pipes.arrays[i].values.push_back(static_cast<float>(values[i]));
    }
  }
}

}  // namespace

Ice frozen_volumes(const Field& field, const std::deque<Exchanger>& exchangers) {
  Ice frozen{std::vector<double>(field.medium().layout().size), std::vector<double>(field.medium().layout().size)};
  field.phases().for_each_frozen(field.temperature(),
                                 [&](const PhasePart& part, double volume) { frozen.in_pores[part.cell] += volume; });
  for (const Exchanger& exchanger : exchangers) {
    std::vector<double> volumes(exchanger.sleeves().size());
    for (std::size_t i = 0; i < volumes.size(); ++i) volumes[i] = exchanger.sleeves().frozen_volume(i);
    exchanger.link().spread(volumes, frozen.on_pipes);
  }
  return frozen;
}

Frame take_snapshot(const Case& spec, const Field& field, const std::deque<Exchanger>& exchangers,
                    const std::deque<FieldTank>& tanks, const Groundwater* water) {
  const Medium& medium = field.medium();
  const Layout& layout = medium.layout();
  Frame frame{field.time(), layout.owned};
  frame.arrays.push_back(plain_array("temperature", layout, field.temperature()));
  Ice frozen = frozen_volumes(field, exchangers);
  for (const FieldTank& tank : tanks) add_tank_ice(tank, medium, frozen.on_pipes);
  frame.arrays.push_back(cell_array("frozen_fraction", layout, [&](const Cell& cell, std::size_t index) {
    const double volume = frozen.in_pores[index] + frozen.on_pipes[index];
    return volume > 0 ? std::min(1.0, volume / medium.grid().volume(cell)) : 0;
  }));
  const std::vector<std::string> names = medium.spec().material_names();
  std::vector<std::ptrdiff_t> numbers;
  for (const Body& body : medium.spec().bodies)
    numbers.push_back(std::find(names.begin(), names.end(), body.material.name) - names.begin());
  frame.arrays.push_back(cell_array(
      "material", layout, [&](const Cell& /*cell*/, std::size_t index) { return numbers[medium.body(index)]; }));
  frame.arrays.back().whole_numbers = true;
  if (field.reactions().present())
    frame.arrays.push_back(plain_array("conversion", layout, field.reactions().conversions()));
  frame.pipes = pipe_lines(spec, field, exchangers);
  for (const FieldTank& tank : tanks) {
    if (medium.partition().comm().is_root()) add_tank_lines(tank.tank(), spec, frame.pipes);
  }
  if (water != nullptr) add_groundwater(*water, spec, medium, frame);
  frame.pipes.count(medium.partition().comm().handle());
  return frame;
}

}  // namespace teplo
