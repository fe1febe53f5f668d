#include <fmt/core.h>

#include "input/sections.hpp"

namespace teplo {
namespace {

using Kind = Exposure::Kind;

Exposure read_exposure(const Value& value, const Draft& draft) {
  if (!value.is_map()) return {value.choice() == 0 ? Kind::undisturbed : Kind::adiabatic};
  if (value.has("weather")) value["weather"].fail("only the top can be under the weather.");
  if (value.one_of({"temperature", "flux"}) == "flux") return {Kind::flux, read_series(value["flux"], draft)};
  Exposure exposure{Kind::temperature, read_series(value["temperature"], draft)};
  if (const auto convection = value.find("convection")) exposure.resistance = 1 / convection->positive();
  return exposure;
}

/// The surface sees the sol-air temperature. A given ground temperature shifts it, so that the two agree over a year.
Exposure read_weather_top(const Value& top, const Value& ground, Draft& draft) {
  const std::optional<Weather>& weather = draft.result.weather;
  if (!weather || draft.weather_coverage)
    top.fail("a top under the weather needs a weather section with a whole year.");
  Surface surface{0.55, 0.9, 15};
  if (top.is_map()) {
    const Value given = top["weather"];
    surface = {given.get("absorptance", surface.absorptance).within(0, 1),
               given.get("emissivity", surface.emissivity).within(0, 1),
               given.get("convection", surface.convection).positive()};
  }
  GroundSpec& spec = draft.result.ground;
  double mean = 0;
  for (const WeatherHour& each : weather->hours)
    mean += surface.sol_air(each) / static_cast<double>(weather->hours.size());
  const double geothermal = spec.gradients[0] * spec.bodies[0].material.conductivity / surface.conductance();
  const double shift = ground.get("temperature", mean + geothermal).number() - mean - geothermal;
  spec.seasonal = true;
  return {Kind::temperature, weather->series([&](const WeatherHour& each) { return surface.sol_air(each) + shift; }),
          1 / surface.conductance()};
}

void read_cover(const Value& cover, Draft& draft) {
  GroundSpec& spec = draft.result.ground;
  Exposure exposure = spec.sides[top_side];
  if (const auto temperature = cover.find("temperature"))
    exposure = {Kind::temperature, read_series(*temperature, draft)};
  if (exposure.kind == Kind::adiabatic || exposure.kind == Kind::flux)
    cover.fail("over an adiabatic top or a given flux, a cover needs its own temperature.");
  exposure.resistance += cover["resistance"].at_least(0);
  spec.covers.push_back(
      {cover.has("box") || cover.has("cylinder") ? read_shape(cover, draft.result.mesh.geometry, false) : Shape{},
       exposure});
}

}  // namespace

void read_boundaries(const Value& root, Draft& draft) {
  GroundSpec& spec = draft.result.ground;
  const MeshSpec& mesh = draft.result.mesh;
  const bool radial = mesh.geometry == Geometry::axisymmetric;
  if (!draft.result.in_room) {
    const Value boundaries = root.get("boundaries", "{}");
    spec.sides.fill(read_exposure(boundaries.get("all", "undisturbed"), draft));
    if (const auto sides = boundaries.find("sides"))
      std::fill_n(spec.sides.begin(), top_side, read_exposure(*sides, draft));
    if (radial) spec.sides[0] = {Kind::adiabatic};
    for (int side = 0; side < 6; ++side) {
      if (!has_axis(mesh.geometry, side / 2) || (radial && side == 0 && mesh.axes[x_axis].from.value_or(0) == 0))
        continue;
      const std::string name =
          side >= top_side ? (side == top_side ? "top" : "bottom")
                           : fmt::format("{}_{}", axis_name(mesh.geometry, side / 2), side % 2 == 0 ? "min" : "max");
      const std::optional<Value> value = boundaries.find(name);
      if (!value) continue;
      const bool weather = side == top_side && (value->is("weather") || (value->is_map() && value->has("weather")));
      spec.sides[side] = weather ? read_weather_top(*value, root["ground"], draft) : read_exposure(*value, draft);
    }
    if (has_axis(mesh.geometry, depth_axis) && boundaries.has("covers")) {
      for (const Value& cover : boundaries["covers"].entries()) read_cover(cover, draft);
    }
    spec.temperature = root["ground"]["temperature"].number();
  }
  draft.typical_temperature = spec.temperature;
}

}  // namespace teplo
