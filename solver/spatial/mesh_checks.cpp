// What follows from a case and its grid together.

#include <fmt/format.h>

#include "exchangers/on_mesh.hpp"
#include "spatial/meshing.hpp"

namespace teplo {

void check_inside(const Case& spec, const Grid& grid) {
  const auto require = [&](const std::string& key, int axis, Interval stretch, bool wholly) {
    const Interval span = grid.axes[axis].span();
    constexpr double slack = 1e-9;
    if (!grid.has(axis) ||
        (wholly ? stretch.from >= span.from - slack && stretch.to <= span.to + slack : span.overlap(stretch) > 0))
      return;
    throw std::invalid_argument(fmt::format("{}: {} = {:g} m lies outside the mesh, which spans {:g} to {:g} m.", key,
                                            axis_name(grid.geometry, axis),
                                            stretch.from < span.from ? stretch.from : stretch.to, span.from, span.to));
  };
  for (int axis = 0; axis < 3; ++axis) {
    for (const ProbeSpec& probe : spec.probes)
      require("probes." + probe.name, axis, {probe.point[axis], probe.point[axis]}, true);
    for (std::size_t body = spec.ground.layers; body < spec.ground.bodies.size(); ++body) {
      require("regions." + spec.ground.bodies[body].name, axis, spec.ground.bodies[body].shape.bounds[axis], false);
    }
    for (const ExchangerSpec& exchanger : spec.exchangers) {
      for (const Bore& bore : exchanger.lines()) {
        const bool on_axis = grid.geometry == Geometry::axisymmetric && axis == x_axis;
        require("exchangers." + exchanger.name, axis, on_axis ? Interval{bore.radius, bore.radius} : bore.span(axis),
                true);
      }
    }
  }
  for (const ExchangerSpec& exchanger : spec.exchangers) on_mesh(exchanger)->check(spec, grid);
}

Box focus_of(const Case& spec, const Grid& grid) {
  std::vector<Shape> shapes;
  for (const Compartment& compartment : spec.compartments) shapes.push_back(compartment.shape);
  for (std::size_t body = spec.ground.layers; body < spec.ground.bodies.size(); ++body)
    shapes.push_back(spec.ground.bodies[body].shape);
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    for (const Shape& shape : on_mesh(exchanger)->reach(spec)) shapes.push_back(shape);
  }
  Box focus{grid.axes[0].span(), grid.axes[1].span(), grid.axes[2].span()};
  if (shapes.empty()) return focus;
  Box held = shapes[0].bounds;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const Shape& shape : shapes)
      held[axis] = {std::min(held[axis].from, shape.bounds[axis].from), std::max(held[axis].to, shape.bounds[axis].to)};
    if (grid.has(axis)) largest = std::max(largest, held[axis].overlap(focus[axis]));
  }
  const double margin = grid.geometry == Geometry::three_d ? 0.45 * largest : largest;
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.has(axis))
      focus[axis] = {std::max(focus[axis].from, held[axis].from - margin),
                     std::min(focus[axis].to, held[axis].to + margin)};
  }
  return focus;
}

double estimate_memory(const Case& spec, const Grid& grid) {
  constexpr double per_cell = 150, per_freezing_cell = 80, per_sleeve = 1800, per_flowing_cell = 600;
  const std::vector<Body>& bodies = spec.ground.bodies;
  const bool freezes =
      std::any_of(bodies.begin(), bodies.end(), [](const Body& body) { return body.material.freezing.has_value(); });
  double sleeves = 0;
  for (const ExchangerSpec& exchanger : spec.piped()) sleeves += pipes_on_mesh(exchanger)->count_sleeves(spec, grid);
  double padded = 1;
  for (int axis = 0; axis < 3; ++axis) padded *= grid.axes[axis].size() + (grid.has(axis) ? 2 : 0);
  return padded * (per_cell + (freezes ? per_freezing_cell : 0) + (spec.has_groundwater() ? per_flowing_cell : 0)) +
         sleeves * per_sleeve;
}

}  // namespace teplo
