// Each feature of a case is either in a lumped model or named here.

#include "lumped/omissions.hpp"

#include "lumped/bores.hpp"

namespace teplo {
namespace {

using Parts = std::vector<std::string>;

template <class Range, class Test>
bool any(const Range& range, Test&& test) {
  return std::any_of(range.begin(), range.end(), test);
}

void note(Parts& parts, bool present, const std::string& part) {
  if (present) parts.push_back(part);
}

bool has_gradient(const Case& spec) {
  return has_axis(spec.mesh.geometry, depth_axis) && any(spec.ground.gradients, [](double each) { return each != 0; });
}

bool reverses(const Case& spec, const ExchangerSpec& exchanger) {
  const auto [low, high] = exchanger.flow.range({0, spec.timing.duration});
  return exchanger.reverses_to_discharge || (low < 0 && high > 0);
}

bool has_given_values(const Case& spec) {
  return !spec.lumped.capacity.empty() || !spec.lumped.loss_conductance.empty() || !spec.lumped.conductance.empty();
}

/// `in_layers` is for a model that has the tanks' own.
Parts common_omissions(const Case& spec, bool in_layers = false) {
  const GroundSpec& ground = spec.ground;
  const std::span layers = std::span(ground.bodies).first(ground.layers);
  const std::span regions = std::span(ground.bodies).subspan(ground.layers);
  Parts parts{"the field and its mesh"};
  note(parts, any(spec.mesh.axes, [](const AxisSpec& axis) { return axis.from || axis.to; }),
       "the extents of the mesh, and whatever they cut off");
  note(parts, !spec.has_wells() && !in_layers && !spec.piped().empty(), "the heat capacity of fluid, pipes and grout");
  note(parts, spec.has_groundwater() && !spec.has_wells(), "the heat that groundwater carries away");
  note(parts, !spec.probes.empty(), "probes");
  note(parts, ground.buoyancy.has_value(), "buoyancy and the change of viscosity");
  note(parts,
       any(layers, [](const Body& body) { return body.vertical_conduction != 1 || body.vertical_permeation != 1; }),
       "what the layers conduct otherwise in depth than on the level");
  note(parts, ground.layers > 1, "the differences between layers, which are averaged");
  note(parts, any(layers, [](const Body& body) { return body.material.freezing.has_value(); }),
       "freezing of the ground");
  note(parts,
       any(regions, [](const Body& body) { return !body.vessel && !body.shell; }) ||
           any(spec.compartments, [](const Compartment& each) { return each.body && each.ports.empty(); }),
       "regions without a coil");
  note(parts, !in_layers && any(regions, [](const Body& body) { return body.convects; }),
       "stratification of the liquid");
  note(
      parts,
      !spec.in_room && any(ground.sides, [](const Exposure& side) { return side.kind != Exposure::Kind::undisturbed; }),
      "the detail of the boundaries: the ground is endless, with a top that is undisturbed or insulated");
  note(parts, !ground.covers.empty(), "the edges and temperatures of covers");
  note(parts, spec.compartments.size() > 1 || (spec.has_wells() && spec.exchangers.size() > 1),
       "the heat that passes between stores");
  note(parts, any(spec.exchangers, [](const ExchangerSpec& each) { return each.reports_each_bore(); }),
       "results per borehole");
  note(parts, spec.start_from.has_value(), "start_from");
  return parts;
}

}  // namespace

Parts node_omissions(const Case& spec) {
  if (!spec.has_ground()) return {};
  Parts parts = common_omissions(spec);
  note(parts, !spec.in_room, "the heat that the ground around the store takes up and gives back");
  parts.insert(parts.end(), {"any change of the exchanger's conductance with time, flow or ice",
                             "any difference of temperature within a store"});
  note(parts, has_gradient(spec), "the geothermal gradient, but for its mean over the depths of the store");
  note(parts, spec.ground.seasonal, "the seasons in the ground, but for their yearly wave at the middle of the store");
  note(parts, any(spec.ground.bodies, [&](const Body& body) { return body.shell && body.material.name != "air film"; }),
       "the time that heat takes to cross walls and insulation, which hold it as the contents do and never freeze");
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    const std::string& name = exchanger.name;
    const std::span bores = exchanger.bores();
    note(parts,
         any(bores,
             [&](const Bore& bore) {
               return string_shape({&bore, 1}) != string_shape(bores.first(1));
             }),
         "the unequal lengths, depths or radii in " + name + ", whose pipes share one store and the flow by length");
    note(parts, any(bores, leans), "the tilt of " + name + ", whose store is all the ground that it spans");
    note(parts, exchanger.pipe().grouted(), "the heat that passes between the way down and the way up in " + name);
    const auto [fewest, most] = exchanger.in_series();
    note(parts, most > 1, "the order of the pipes in series in " + name);
    note(parts, fewest != most, "the unequal strings of " + name + ", which share the flow by length");
    note(parts, exchanger.shares_by_pressure(),
         "what flow_sharing does to the heat of " + name + ", whose films are those of the mean flow");
    note(parts, reverses(spec, exchanger), "the reversal of the flow in " + name);
    const auto* coil = exchanger.as<Coil>();
    note(parts, coil != nullptr && (coil->pitch || coil->from_wall.from > 0 || std::isfinite(coil->from_wall.to)),
         "the pitch and from_wall of " + name + ", whose tubes fill its region evenly");
    note(parts, coil != nullptr && (std::isfinite(coil->depths.length()) || coil->direction != Coil::Direction::level),
         "the depth and direction of " + name);
    note(parts, exchanger.as<TankPorts>() != nullptr,
         "the depths of " + name + ", whose inflow mixes with all of the tank");
  }
  return parts;
}

Parts layer_omissions(const Case& spec) {
  Parts parts = common_omissions(spec, true);
  note(parts, !spec.in_room, "the heat that the ground around the tank takes up and gives back");
  note(parts, spec.ground.seasonal, "the seasons in the ground, but for their yearly wave at each depth");
  note(parts, any(spec.ground.bodies, [&](const Body& body) { return body.shell && body.material.name != "air film"; }),
       "the time that heat takes to cross walls and insulation, and what they conduct from layer to layer");
  note(parts, !spec.lumped.capacity.empty() || !spec.lumped.conductance.empty(),
       "capacity and conductance under lumped, which are for the models with nodes");
  return parts;
}

Parts bubble_omissions(const Case& spec) {
  Parts parts = common_omissions(spec);
  parts.insert(parts.end(),
               {"the layering of temperature around each well", "the pull of each well on the other's water",
                "the heat that the ground around the bubbles gives back"});
  note(parts, has_gradient(spec), "the geothermal gradient, but for its mean over the screen");
  note(parts, spec.ground.seasonal, "the seasons in the ground");
  note(parts, any(spec.ground.bodies, [](const Body& body) { return body.dispersivity.along > 0; }), "dispersivity");
  note(parts, has_given_values(spec), "the values under lumped, which are for stores with pipes");
  return parts;
}

Parts line_source_omissions(const Case& spec) {
  if (!spec.has_ground()) return {};
  Parts parts = common_omissions(spec);
  parts.emplace_back("the store's mean temperature and loss, which line sources do not give");
  note(parts, spec.ground.seasonal, "the seasons in the ground");
  note(parts, has_given_values(spec), "the values under lumped, which are for the models with nodes");
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    const std::string& name = exchanger.name;
    note(parts, any(exchanger.bores(), leans),
         "the tilt of " + name + ", whose boreholes are taken as parallel at each depth");
    if (!exchanger.has_fluid()) continue;
    const auto [low, high] = exchanger.flow.range({0, spec.timing.duration});
    const bool varies = low != high || exchanger.drive.kind == Drive::Kind::plant;
    note(
        parts, reverses(spec, exchanger),
        "part of what the reversal of the flow does in " + name + ": heat spreads as if each direction had always run");
    note(parts, exchanger.shares_by_pressure(),
         "part of what viscosity does to the shares of the flow in " + name +
             ": heat spreads as if they were those at the ground's temperature");
    note(parts, varies,
         "part of what a varying flow does in " + name + ": heat spreads as if each flow had always run");
    note(parts, (varies || reverses(spec, exchanger)) && has_gradient(spec),
         "part of the heat that a changing flow moves along the geothermal gradient in " + name);
    note(parts, (varies || exchanger.nominal_flow == 0) && has_gradient(spec),
         "the geothermal gradient in the standing fluid of " + name + ", which is given the mean of the walls");
  }
  return parts;
}

}  // namespace teplo
