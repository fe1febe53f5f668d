#include <fmt/format.h>

#include "input/sections.hpp"

namespace teplo {
namespace {

// clang-format off
const Record surface_keys{"surface", {
  Key("absorptance", number().within(0, 1), "Of sunlight, less what evaporation takes").defaults_to(0.55),
  Key("emissivity", number().within(0, 1), "Toward the sky").defaults_to(0.9),
  Key("convection", number("W/(m2 K)").positive(), "To the air").defaults_to(15),
}};

const Record boundary_keys{"boundary", {
  Key("temperature", series("°C"), "Of the face, or of what lies beyond its convection"),
  Key("convection", number("W/(m2 K)").positive(), "Film coefficient").without_it("the face has the temperature"),
  Key("flux", series("W/m2"), "Into the ground"),
  Key("weather", record(surface_keys), "The top under the weather, with other than the default surface"),
}};

const Record cover_keys{"cover", {
  Key("box", record(box_keys), "With x and y").without_it("it lies over the whole top"),
  Key("cylinder", record(cylinder_keys), "Instead, with x, y and radius"),
  Key("resistance", number("m2 K/W").at_least(0), "Of the cover, which has no heat capacity"),
  Key("temperature", series("°C"), "Above it").without_it("it lies under the top boundary"),
}};
// clang-format on

Key side_key(const char* name, const char* help = "One face") {
  return {name, record(boundary_keys) | word({"undisturbed", "adiabatic"}), help};
}

using Kind = Exposure::Kind;

Exposure read_exposure(const Value& value, const Draft& draft) {
  if (!value.is_map()) return {value.choice() == 0 ? Kind::undisturbed : Kind::adiabatic};
  if (value.has("weather")) value["weather"].fail("only the top can be under the weather.");
  if (value.one_of({"temperature", "flux"}) == "flux") return {Kind::flux, read_series(value["flux"], draft)};
  Exposure exposure{Kind::temperature, read_series(value["temperature"], draft)};
  if (const auto convection = value.find("convection")) exposure.resistance = 1 / convection->number();
  return exposure;
}

/// The surface sees the sol-air temperature. A given ground temperature shifts it, so that the two agree over a year.
Exposure read_weather_top(const Value& top, const Value& ground, Draft& draft) {
  const std::optional<Weather>& weather = draft.result.weather;
  if (!weather || draft.weather_is_partial)
    top.fail("a top under the weather needs a weather section with a whole year.");
  const auto property = [&](const char* key) {
    return top.is_map() ? top["weather"][key].number() : surface_keys.default_of(key);
  };
  const Surface surface{property("absorptance"), property("emissivity"), property("convection")};
  GroundSpec& spec = draft.result.ground;
  const std::span years = std::span(weather->hours).first(weather->hours.size() / hours_per_year * hours_per_year);
  double mean = 0;
  for (const WeatherHour& each : years) mean += surface.sol_air(each) / static_cast<double>(years.size());
  const double geothermal = spec.gradients[0] * spec.bodies[0].conductivity(depth_axis) / surface.conductance();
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
  exposure.resistance += cover["resistance"].number();
  spec.covers.push_back(
      {cover.has("box") || cover.has("cylinder") ? read_shape(cover, draft.result.mesh.geometry, false) : Shape{},
       exposure});
}

}  // namespace

// clang-format off
const Record boundaries_keys{"boundaries", {
  side_key("all", "The narrowest name wins").defaults_to("undisturbed"),
  side_key("sides", "All but top and bottom"),
  Key("top", record(boundary_keys) | word({"undisturbed", "adiabatic", "weather"}), "The ground's surface"),
  side_key("bottom"),
  side_key("x_min"),
  side_key("x_max"),
  side_key("y_min"),
  side_key("y_max"),
  side_key("r_min", "Where mesh.r begins off the axis").without_it("adiabatic"),
  side_key("r_max"),
  Key("covers", named(cover_keys), "Insulation or a building's floor over part of the top"),
}};
// clang-format on

void read_boundaries(const Value& root, Draft& draft) {
  GroundSpec& spec = draft.result.ground;
  const MeshSpec& mesh = draft.result.mesh;
  const bool radial = mesh.geometry == Geometry::axisymmetric;
  if (!draft.result.in_room) {
    const Value boundaries = root["boundaries"];
    spec.sides.fill(read_exposure(boundaries["all"], draft));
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
