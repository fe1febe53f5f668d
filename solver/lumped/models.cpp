#include "lumped/models.hpp"

#include <fmt/core.h>

namespace teplo {
namespace {

std::string needs_store(const Case& spec) {
  if (std::any_of(spec.compartments.begin(), spec.compartments.end(),
                  [](const Compartment& each) { return each.reacts; }))
    return "no lumped model has a reaction";
  if (spec.has_wells() && !spec.piped().empty()) return "no lumped model has both wells and pipes";
  return spec.has_ground() && spec.exchangers.empty() ? "the case has no exchanger" : "";
}

std::string needs_pipes(const Case& spec) { return spec.has_wells() ? "it has no wells" : needs_store(spec); }

std::string needs_bores(const Case& spec) {
  const bool coil = std::any_of(spec.exchangers.begin(), spec.exchangers.end(),
                                [](const ExchangerSpec& each) { return each.coil.has_value(); });
  return coil ? "line sources cannot stand for a coil" : needs_pipes(spec);
}

constexpr std::array<LumpedModel, 3> models{{
    {"single-node", needs_store, make_single_node},
    {"g-function", needs_bores, make_g_function},
    {"monthly", needs_pipes, make_monthly},
}};

}  // namespace

std::span<const LumpedModel> lumped_models() { return models; }

LumpedStore make_lumped(const std::string& name, const Case& spec) {
  for (const LumpedModel& model : models) {
    if (name != model.name) continue;
    if (const std::string objection = model.objection(spec); !objection.empty())
      throw std::invalid_argument(fmt::format("--model {}: {}.", name, objection));
    return model.make(spec);
  }
  throw std::invalid_argument(fmt::format("--model: there is no model {}.", name));
}

std::vector<std::string> common_omissions(const Case& spec) {
  std::vector<std::string> parts;
  if (!spec.has_ground()) return parts;
  const GroundSpec& ground = spec.ground;
  const auto note = [&](bool present, const char* part) {
    if (present) parts.emplace_back(part);
  };
  const auto any_body = [&](std::size_t from, std::size_t to, auto&& test) {
    return std::any_of(ground.bodies.data() + from, ground.bodies.data() + to, test);
  };
  note(true, "the field and its mesh");
  note(!spec.has_wells(), "the heat capacity of fluid, pipes and grout");
  note(spec.has_groundwater() && !spec.has_wells(), "the heat that groundwater carries away");
  note(!spec.probes.empty(), "probes");
  note(ground.layers > 1, "the differences between layers, which are averaged");
  note(any_body(0, ground.layers, [](const Body& body) { return body.material.freezing.has_value(); }),
       "freezing of the ground");
  note(any_body(ground.layers, ground.bodies.size(), [](const Body& body) { return !body.vessel && !body.shell; }),
       "regions without a coil");
  note(any_body(0, ground.bodies.size(), [](const Body& body) { return body.convects; }),
       "stratification of the liquid");
  note(!spec.in_room && std::any_of(ground.sides.begin(), ground.sides.end(),
                                    [](const Exposure& side) { return side.kind != Exposure::Kind::undisturbed; }),
       "the detail of the boundaries: the ground is endless, with a top that is undisturbed or insulated");
  note(!ground.covers.empty(), "the edges and temperatures of covers");
  note(spec.compartments.size() > 1, "the heat that passes between stores");
  note(std::any_of(spec.exchangers.begin(), spec.exchangers.end(),
                   [](const ExchangerSpec& each) { return each.reports_each_bore; }),
       "results per borehole");
  note(spec.start_from.has_value(), "start_from");
  return parts;
}

}  // namespace teplo
