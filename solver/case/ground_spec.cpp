#include "case/ground_spec.hpp"

#include "materials/fluid.hpp"

namespace teplo {

double Buoyancy::excess_density(double temperature, double around) const {
  return expansion ? *expansion * (around - temperature) : water_density(temperature) / water_density(around) - 1;
}

double Body::fading_length() const {
  const double oblique = std::abs(std::sin(2 * std::atan2(darcy_velocity[1], darcy_velocity[0])));
  return std::min(streamwise_conductivity(), material.conductivity / oblique) / (groundwater_capacity * speed());
}

double GroundSpec::undisturbed(double depth) const {
  double result = temperature + gradients.front() * depth;
  for (int layer = 1; layer < layers; ++layer) {
    result += (gradients[layer] - gradients[layer - 1]) * std::max(0.0, depth - layer_top(layer));
  }
  return result;
}

int GroundSpec::layer_at(double depth) const {
  int layer = layers - 1;
  while (layer > 0 && depth < layer_top(layer)) --layer;
  return layer;
}

double GroundSpec::highest_diffusivity() const {
  double highest = 0;
  for (int layer = 0; layer < layers; ++layer)
    highest =
        std::max(highest, bodies[layer].material.diffusivity() * std::max(1.0, bodies[layer].vertical_conduction));
  return highest;
}

bool GroundSpec::layers_freeze() const {
  return std::any_of(bodies.begin(), bodies.begin() + layers,
                     [](const Body& body) { return body.material.freezing.has_value(); });
}

double GroundSpec::transmissivity(Interval depths) const {
  double sum = 0;
  for (int layer = 0; layer < layers; ++layer) {
    sum += bodies[layer].hydraulic_conductivity.value_or(0) * depths.overlap(layer_depths(layer));
  }
  return sum;
}

std::array<double, 2> GroundSpec::mean_velocity(Interval depths) const {
  const auto along = [&](int axis) {
    return layer_mean(depths, [&](int layer) { return bodies[layer].darcy_velocity[axis]; });
  };
  return {along(x_axis), along(y_axis)};
}

const Exposure& GroundSpec::exposure_at(int side, const Point& point) const {
  for (auto cover = covers.rbegin(); side == top_side && cover != covers.rend(); ++cover) {
    Shape outline = cover->shape;
    outline.bounds[depth_axis] = {};
    if (outline.contains(point)) return cover->exposure;
  }
  return sides[side];
}

bool GroundSpec::is_open(int side, Geometry geometry) const {
  if (side >= top_side || !has_axis(geometry, side / 2)) return false;
  const auto crosses = [&](const Body& body) { return body.darcy_velocity[side / 2] != 0; };
  return sides[side].kind != Exposure::Kind::adiabatic || std::any_of(bodies.begin(), bodies.end(), crosses);
}

bool GroundSpec::lets_water_through(int side, Geometry geometry) const {
  const auto open = [&](int each) { return is_open(each, geometry); };
  return open(side) || (side == 1 && !open(0) && !open(2) && !open(3));
}

std::vector<Shape> GroundSpec::shapes() const {
  std::vector<Shape> all;
  all.reserve(bodies.size());
  for (const Body& body : bodies) all.push_back(body.shape);
  return all;
}

std::vector<std::string> GroundSpec::material_names() const {
  std::vector<std::string> names;
  for (const Body& body : bodies) {
    if (std::find(names.begin(), names.end(), body.material.name) == names.end()) names.push_back(body.material.name);
  }
  return names;
}

}  // namespace teplo
