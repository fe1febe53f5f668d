#include "ground/ground_spec.hpp"

namespace teplo {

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

double GroundSpec::transmissivity(Interval depths) const {
  double sum = 0;
  for (int layer = 0; layer < layers; ++layer) {
    sum += bodies[layer].hydraulic_conductivity.value_or(0) *
           depths.overlap({layer_top(layer), layer + 1 < layers ? layer_top(layer + 1) : infinity});
  }
  return sum;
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
