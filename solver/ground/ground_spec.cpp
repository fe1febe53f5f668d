#include "ground/ground_spec.hpp"

namespace teplo {

double GroundSpec::undisturbed(double depth) const {
  double result = temperature + gradients.front() * depth;
  for (int layer = 1; layer < layers; ++layer) {
    result += (gradients[layer] - gradients[layer - 1]) * std::max(0.0, depth - layer_top(layer));
  }
  return result;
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
