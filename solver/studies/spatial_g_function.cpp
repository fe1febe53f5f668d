#include "studies/spatial_g_function.hpp"

#include "exchangers/bore_geometry.hpp"
#include "lumped/node_parameters.hpp"
#include "simulation/run.hpp"
#include "spatial/meshing.hpp"
#include "spatial/spatial_store.hpp"

namespace teplo {
namespace {

/// Leaves the response to heat alone: everything starts and is bounded at 0 °C, and nothing changes phase.
void make_linear(GroundSpec& ground) {
  ground.temperature = 0;
  ground.seasonal = false;
  std::fill(ground.gradients.begin(), ground.gradients.end(), 0);
  for (Body& body : ground.bodies) {
    body.temperature.reset();
    body.convects = false;
    body.material.freezing.reset();
    body.material.reaction.reset();
    body.material = with_curve(body.material);
  }
  const auto quieten = [](Exposure& exposure) {
    exposure.value = Series(0);
    if (exposure.kind == Exposure::Kind::temperature) exposure.kind = Exposure::Kind::undisturbed;
    if (exposure.kind == Exposure::Kind::flux) exposure.kind = Exposure::Kind::adiabatic;
  };
  for (Exposure& side : ground.sides) quieten(side);
  for (Cover& cover : ground.covers) quieten(cover.exposure);
}

/// A weightless fluid that flows so fast, behind so little resistance, that all walls have one temperature.
void make_isothermal(ExchangerSpec& exchanger) {
  const double radius = exchanger.bores[0].radius;
  exchanger.pipe = {Pipe::Kind::plain, {radius, radius / 10, 1, 0}};
  exchanger.resistance = 1e-4;
  exchanger.reference = {1e-3, 1000, 1, 1};
  exchanger.fluid = {"ideal", {}, [fluid = exchanger.reference](double /*temperature*/) { return fluid; }};
  exchanger.nominal_flow = 100 * exchanger.total_length();
  exchanger.flow = Series(exchanger.nominal_flow);
  exchanger.drive.kind = Drive::Kind::power;
}

}  // namespace

GFunctionTable spatial_g_function(Case spec, int port, bool uniform_temperature, const std::vector<double>& logarithms,
                                  const Communicator& comm) {
  ExchangerSpec exchanger{spec.exchangers[port].name, spec.exchangers[port].bores};
  const MeanGround ground = mean_ground(spec.ground, store_shape(exchanger.bores).bounds[depth_axis]);
  const double length = exchanger.total_length() / static_cast<double>(exchanger.bores.size());
  GFunctionTable table{ground.conductivity, length * length / (9 * ground.diffusivity())};
  for (const double logarithm : logarithms) table.times.push_back(table.characteristic_time * std::exp(logarithm));

  // This power makes the wall's temperature g itself.
  exchanger.drive = {Drive::Kind::wall_power, Series(2 * pi * ground.conductivity * exchanger.total_length())};
  if (uniform_temperature) make_isothermal(exchanger);
  make_linear(spec.ground);
  spec.exchangers = {exchanger};
  spec.compartments.clear();
  spec.probes.clear();
  spec.plant.reset();
  spec.writes_vtk = false;
  spec.timing = {.duration = table.times.back(),
                 .tolerance = spec.timing.tolerance > 0 ? spec.timing.tolerance : default_tolerance,
                 .series = {0, table.times}};

  const Grid grid = build_grid(spec);
  require_room(spec, grid, comm);
  SpatialStore store(spec, grid, comm);
  Stepper stepper(spec, store);
  for (const double time : table.times) {
    while (stepper.now() < time - time_slack) stepper.advance();
    table.values.push_back(stepper.last().ports[0].wall);
  }
  return table;
}

}  // namespace teplo
