// Layers and their groundwater, or a room instead.

#include <fmt/format.h>

#include "case/limits.hpp"
#include "input/sections.hpp"

namespace teplo {
namespace {

// clang-format off
const Record layer_keys{"layer", {
  Key("material", text(), "A name").bars(Bars::resume_with_note),
  Key("thickness", number("m").at_least(1e-4), "The last layer has none").bars(Bars::resume_with_note),
  Key("darcy_velocity", list(number("m/s").within(-0.01, 0.01)).of(2), "Of groundwater, in x and y")
      .without_it("still"),
  Key("hydraulic_conductivity", number("m/s").usually(1e-13, 1), "Wells need it")
      .without_it("1e-4 with a darcy_velocity, and otherwise tight"),
  impedance_key(),
  Key("dispersivity", number("m").within(0, 1000), "Along the water's flow").without_it("0"),
  Key("transverse_dispersivity", number("m").within(0, 1000), "Across the flow").without_it("as dispersivity")
      .limited("At most dispersivity"),
  Key("vertical_dispersivity", number("m").within(0, 1000), "Across the flow, in depth")
      .without_it("as transverse_dispersivity").limited("At most dispersivity"),
  Key("vertical_conductivity", number("W/(m K)").usually(0.1, 10),
      "Of heat, unfrozen; the material's then holds on the level. Ice changes both by one factor")
      .without_it("the material's").limited("From a twentieth of the material's to twenty times it"),
  Key("vertical_hydraulic_conductivity", number("m/s").usually(1e-13, 1),
      "hydraulic_conductivity then holds on the level").without_it("as hydraulic_conductivity")
      .limited("At most 100 times that"),
}};

const Record buoyancy_keys{"buoyancy", {
  Key("expansion", number("1/K").within(0, 0.01), "Density falls by this share for each kelvin; 0 leaves viscosity alone to vary")
      .without_it("water's curve, densest at 4 °C"),
  Key("viscosity", word({"water", "constant"}),
      "With water, hydraulic conductivities are those at the undisturbed temperature, and follow its curve from there")
      .defaults_to("water"),
}};
// clang-format on

/// A room is a nearly perfect conductor held at its temperature.
constexpr double room_conductivity = 1000;
/// Rock and soil stay well within this ratio of their conductivities, and the mesh is not planned for more.
constexpr double widest_anisotropy = 20;
/// Bedding holds water back in depth, and only cracks let a little more of it through there.
constexpr double most_upright_permeation = 100;

void read_seepage(const Value& layer, Geometry geometry, Body& body) {
  if (const auto conductivity = layer.find("hydraulic_conductivity"))
    body.hydraulic_conductivity = conductivity->number();
  if (const auto velocity = layer.find("darcy_velocity")) {
    const std::vector<double> parts = velocity->numbers();
    body.darcy_velocity = {parts[0], parts[1]};
    if (body.speed() > 1e-4) velocity->warn("this is over 8 m a day. Is the unit right? A bare number is m/s.");
    if (body.speed() > 0 && geometry == Geometry::axisymmetric)
      velocity->fail("a flow past the axis is not axisymmetric.\n  Use the 3d or plan geometry.");
    if (body.darcy_velocity[y_axis] != 0 && geometry == Geometry::section)
      velocity->fail("a section has no flow along y.\n  Use the 3d geometry.");
  }
  if (const auto vertical = layer.find("vertical_hydraulic_conductivity")) {
    if (body.permeability() == 0) vertical->fail("give hydraulic_conductivity too, for the flow on the level.");
    body.vertical_permeation = vertical->number() / body.permeability();
    if (body.vertical_permeation > most_upright_permeation)
      vertical->fail(
          fmt::format("this is {:.3g} times the hydraulic_conductivity on the level, where at most {:g} is possible.\n "
                      " Is the unit right? A bare number is m/s.",
                      body.vertical_permeation, most_upright_permeation));
  }
}

/// Dispersion adds to conduction, and the part that is the same all round the layer's own flow goes into its material.
void read_spreading(const Value& layer, Body& body) {
  auto& [along, across, vertical] = body.dispersivity;
  along = layer.has("dispersivity") ? layer["dispersivity"].number() : 0;
  const auto lesser = [&](const char* key, double otherwise) {
    const double value = layer.has(key) ? layer[key].number() : otherwise;
    if (value > body.dispersivity.along)
      layer[key].fail(
          fmt::format("this is more than dispersivity, {:g} m.\n  Give that too, for the way along the flow.",
                      body.dispersivity.along));
    return value;
  };
  across = lesser("transverse_dispersivity", along);
  vertical = lesser("vertical_dispersivity", across);
  const double level = body.material.conductivity;
  const auto given = layer.find("vertical_conductivity");
  const double upright = given ? given->within(level / widest_anisotropy, level * widest_anisotropy) : level;
  body.material.conductivity += across * groundwater_capacity * body.speed();
  body.vertical_conduction = (upright + vertical * groundwater_capacity * body.speed()) / body.material.conductivity;
}

void read_buoyancy(const Value& ground, Geometry geometry, GroundSpec& spec) {
  const auto value = ground.find("buoyancy");
  if (!value || (!value->is_map() && !value->flag())) return;
  Buoyancy& buoyancy = spec.buoyancy.emplace();
  if (value->is_map()) {
    if (const auto expansion = value->find("expansion")) buoyancy.expansion = expansion->number();
    buoyancy.viscosity_varies = (*value)["viscosity"].choice() == 0;
  }
  if (buoyancy.expansion == 0.0 && !buoyancy.viscosity_varies)
    value->warn("this has no effect, as neither density nor viscosity varies.");
  if (geometry == Geometry::plan && buoyancy.expansion != 0.0)
    value->warn(
        "a plan has no depth for water to rise in, so only its viscosity can vary. Give expansion: 0, or use 3d.");
}

void read_layers(const Value& ground, Draft& draft) {
  GroundSpec& spec = draft.result.ground;
  const bool plan = draft.result.mesh.geometry == Geometry::plan;
  const std::vector<Value> layers = ground["layers"].items();
  if (plan && layers.size() > 1)
    layers[1].fail("a plan has no depth, and so one layer.\n  Use the 3d geometry for layers.");
  double top = 0;
  for (const Value& layer : layers) {
    Body& body = spec.bodies.emplace_back(
        Body{fmt::format("layer {}", spec.layers), {}, read_material_name(layer["material"], draft)});
    if (spec.layers++ > 0) body.shape.bounds[depth_axis].from = top;
    if (&layer != &layers.back()) top += layer["thickness"].number();
    if (&layer == &layers.back() && layer.has("thickness"))
      layer["thickness"].fail("the last layer goes on downward, and has no thickness.");
    read_seepage(layer, draft.result.mesh.geometry, body);
    read_spreading(layer, body);
    read_impedance(layer, body);
    for (const char* key : {"vertical_conductivity", "vertical_hydraulic_conductivity", "vertical_dispersivity"}) {
      if (plan && layer.has(key)) layer[key].warn("this has no effect, as a plan has no depth.");
    }
  }
  read_buoyancy(ground, draft.result.mesh.geometry, spec);
  const bool by_flux = ground.has("heat_flux");
  const Value slope = by_flux ? ground["heat_flux"] : ground["gradient"];
  for (const Body& body : spec.bodies)
    spec.gradients.push_back(slope.number() / (by_flux ? body.conductivity(depth_axis) : 1));
  const auto differs = [&](const Body& body) {
    return body.conductivity(depth_axis) != spec.bodies[0].conductivity(depth_axis);
  };
  if (!by_flux && slope.number() != 0 && std::any_of(spec.bodies.begin(), spec.bodies.end(), differs)) {
    slope.warn(
        "one gradient is not steady in layers of different conductivity, so the ground drifts. Give heat_flux "
        "instead.");
  }
  if (std::abs(spec.gradients[0]) > 0.5) slope.warn("this is over 500 K/km. Is the unit right?");
}

void warn_of_dispersion(const Value& root, const GroundSpec& ground) {
  const std::vector<Value> layers = root.has("ground") ? root["ground"]["layers"].items() : std::vector<Value>{};
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const Body& body = ground.bodies[layer];
    if (body.dispersivity.along == 0) continue;
    if (body.permeability() == 0) layers[layer]["dispersivity"].warn("this has no effect, as the layer is tight.");
    for (const Body& region : std::span(ground.bodies).subspan(ground.layers)) {
      if (region.permeability() > 0 &&
          region.shape.bounds[depth_axis].overlap(ground.layer_depths(static_cast<int>(layer))) > 0)
        layers[layer]["dispersivity"].warn(
            fmt::format("this does not hold in the region {}, whose water disperses nothing.", region.name));
    }
  }
}

}  // namespace

// clang-format off
const Record ground_keys{"ground", {
  Key("layers", list(record(layer_keys)).of(1, most::bodies), "From the top down"),
  Key("temperature", number("°C"), "Undisturbed, at the surface; under the weather its yearly mean")
      .without_it("derived, under the weather"),
  Key("gradient", number("K/m").within(-10, 10), "The same in every layer").defaults_to(0),
  Key("heat_flux", number("W/m2").within(-10, 10), "Geothermal, instead of gradient: steady in layers that differ"),
  Key("buoyancy", flag() | record(buoyancy_keys), "Warm groundwater rises, and flows more easily")
      .without_it("false").limited("Something must have a hydraulic_conductivity or a darcy_velocity"),
}};

const Record room_keys{"room", {
  Key("temperature", series("°C"), "Of the air"),
  Key("convection", number("W/(m2 K)").within(0.01, 1e5), "At the regions' outside, radiation included")
      .defaults_to(8),
}};
// clang-format on

Key impedance_key() {
  return Key("ice_impedance", number().within(0, 100),
             "Ice divides the hydraulic conductivity by 10 to the power of this times the frozen fraction")
      .defaults_to(usual_ice_impedance)
      .limited("For what freezes and lets water through");
}

void read_impedance(const Value& owner, Body& body) {
  if (body.can_ice_up()) body.ice_impedance = owner["ice_impedance"].number();
}

Material air(const char* name, double conductivity) {
  constexpr double heat_capacity = 1200;
  return with_curve({name, conductivity, heat_capacity});
}

void read_ground(const Value& root, Draft& draft) {
  GroundSpec& spec = draft.result.ground;
  if (root.one_of({"ground", "room"}) == "ground") {
    read_layers(root["ground"], draft);
    return;
  }
  draft.result.in_room = true;
  const Series temperature = read_series(root["room"]["temperature"], draft);
  spec = {{{"room", {}, air("room air", room_conductivity)}}, 1, temperature.before(0), {0}};
  spec.sides.fill({Exposure::Kind::temperature, temperature});
  if (!root.has("regions")) root["room"].fail("a room needs regions that stand in it.");
}

void warn_of_still_water(const Value& root, const Case& result) {
  const std::vector<Body>& bodies = result.ground.bodies;
  if (result.ground.buoyancy && std::ranges::none_of(bodies, [](const Body& body) { return body.permeability() > 0; }))
    root["ground"]["buoyancy"].fail(
        "nothing lets water through.\n  Give a layer or a region a hydraulic_conductivity.");
  if (result.has_groundwater()) return warn_of_dispersion(root, result.ground);
  const auto warn = [](const Value& owner, const char* key) {
    if (owner.has(key))
      owner[key].warn(
          "this has no effect, as there is no darcy_velocity, no aquifer exchanger and no ground.buoyancy.");
  };
  for (const Value& layer : root.has("ground") ? root["ground"]["layers"].items() : std::vector<Value>{}) {
    for (const char* key : {"hydraulic_conductivity", "vertical_hydraulic_conductivity", "dispersivity",
                            "transverse_dispersivity", "vertical_dispersivity"})
      warn(layer, key);
  }
  for (const Value& region : root.has("regions") ? root["regions"].entries() : std::vector<Value>{})
    warn(region, "hydraulic_conductivity");
}

}  // namespace teplo
