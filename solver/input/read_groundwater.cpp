// The flow in layers and regions, and the wells of aquifer exchangers.
#include <fmt/format.h>

#include "input/sections.hpp"

namespace teplo {

void read_seepage(const Value& owner, bool is_layer, Geometry geometry, Body& body) {
  if (const auto conductivity = owner.find("hydraulic_conductivity"))
    body.hydraulic_conductivity = conductivity->usually(1e-13, 1);
  if (!is_layer) return;
  if (const auto velocity = owner.find("darcy_velocity")) {
    const std::vector<Value> parts = velocity->items(2, 2);
    body.darcy_velocity = {parts[0].within(-0.01, 0.01), parts[1].within(-0.01, 0.01)};
    if (body.speed() > 1e-4) velocity->warn("this is over 8 m a day. Is the unit right? A bare number is m/s.");
    if (body.speed() > 0 && geometry == Geometry::axisymmetric)
      velocity->fail("a flow past the axis is not axisymmetric.\n  Use the 3d or plan geometry.");
    if (body.darcy_velocity[y_axis] != 0 && geometry == Geometry::section)
      velocity->fail("a section has no flow along y.\n  Use the 3d geometry.");
  }
  if (const auto dispersivity = owner.find("dispersivity")) {
    body.dispersivity = dispersivity->within(0, 1000);
    body.material.conductivity += body.dispersivity * groundwater_capacity * body.speed();
  }
}

void warn_of_still_water(const Value& root, const Case& result) {
  if (result.has_groundwater()) return;
  const auto warn = [](const Value& owner, const char* key) {
    if (owner.has(key)) owner[key].warn("this has no effect, as there is no darcy_velocity and no aquifer exchanger.");
  };
  for (const Value& layer : root.has("ground") ? root["ground"]["layers"].items() : std::vector<Value>{}) {
    warn(layer, "hydraulic_conductivity");
    warn(layer, "dispersivity");
  }
  for (const Value& region : root.has("regions") ? root["regions"].entries() : std::vector<Value>{})
    warn(region, "hydraulic_conductivity");
}

void read_wells(const Value& value, const Draft& draft, ExchangerSpec& spec) {
  const Case& result = draft.result;
  const Geometry geometry = result.mesh.geometry;
  if (result.in_room || geometry == Geometry::section)
    value.fail("wells need ground, in the 3d, plan or axisymmetric geometry.");
  if (spec.drive.kind == Drive::Kind::wall_power)
    value["drive"].fail("wells are driven by power or inlet_temperature.");
  const Interval screen = value["screen"].interval();
  if (screen.from < 0) value["screen"].fail("a screen cannot begin above the ground.");
  if (result.ground.transmissivity(screen) == 0)
    value["screen"].fail(
        "no layer at these depths lets water through.\n  Give the aquifer's layer a hydraulic_conductivity.");
  const double radius = value.get("radius", 0.25).usually(0.02, 2);
  for (const char* key : {"warm", "cold"}) {
    if (!spec.wells.empty() && !value.has(key)) break;
    const std::vector<double> place = value[key].numbers(2, 2);
    const Bore& well =
        spec.wells.emplace_back(Bore{{place[0], place[1], screen.from}, {place[0], place[1], screen.to}, radius});
    if (geometry == Geometry::axisymmetric && (place[0] != 0 || place[1] != 0 || spec.wells.size() > 1))
      value[key].fail("an axisymmetric case holds only a warm well at [0, 0].\n  Use the 3d or plan geometry.");
    if (spec.wells.size() > 1 &&
        std::hypot(place[0] - spec.wells[0].head[0], place[1] - spec.wells[0].head[1]) < 10 * radius)
      value[key].fail(fmt::format("the two wells must stand at least {:g} m apart, ten of their radii.", 10 * radius));
    for (std::size_t body = result.ground.layers; body < result.ground.bodies.size(); ++body) {
      const Body& region = result.ground.bodies[body];
      if (region.shape.meets(Shape::cylinder(place[0], place[1], radius, screen).bounds))
        value[key].fail(fmt::format("this well's screen lies in the region {}.\n  Move one of them.", region.name));
    }
    for (const ExchangerSpec& other : result.exchangers) {
      for (const Bore& line : other.lines()) {
        if (geometry == Geometry::plan &&
            (line.head[depth_axis] != well.head[depth_axis] || line.foot[depth_axis] != well.foot[depth_axis]))
          value["screen"].fail(fmt::format(
              "a plan has one thickness, and {} lies at other depths.\n  Use the 3d geometry.", other.name));
      }
    }
  }
  // Its capacity is the groundwater's own, so that no heat is lost at the screen.
  spec.reference = {1000, groundwater_capacity / 1000, 0.6, 1e-3};
  spec.fluid = {"groundwater", 0.0, [water = spec.reference](double /*temperature*/) { return water; }};
  if (spec.drive.kind != Drive::Kind::inlet_temperature && value.has("temperature_change"))
    spec.temperature_change = value["temperature_change"].within(0.1, 100);
}

}  // namespace teplo
