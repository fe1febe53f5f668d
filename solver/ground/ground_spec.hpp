#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "materials/material.hpp"
#include "mesh/shape.hpp"
#include "time/series.hpp"

namespace teplo {

inline constexpr double groundwater_capacity = 4.18e6;  ///< J/(m³ K)

/// A layer, a region, or a shell of a tank.
struct Body {
  std::string name;
  Shape shape;
  Material material;
  std::optional<double> temperature;  ///< At the start; undisturbed if none
  bool convects = false;
  bool vessel = false;  ///< Holds heat as a store: a tank's contents, a convecting region, or one with a coil
  bool shell = false;   ///< A wall, lid, floor or insulation, which may be thinner than a cell

  std::array<double, 2> darcy_velocity{};        ///< m/s in x and y, of a layer
  std::optional<double> hydraulic_conductivity;  ///< m/s; without it, a body that does not flow is tight
  double dispersivity = 0;                       ///< m

  double conversion = 0;         ///< Of a reacting material, at the start
  std::vector<Interval> sealed;  ///< Times in which it does not react

  double speed() const { return std::hypot(darcy_velocity[0], darcy_velocity[1]); }
};

/// What lies beyond a boundary.
struct Exposure {
  enum class Kind { undisturbed, adiabatic, temperature, flux };
  Kind kind = Kind::undisturbed;
  Series value;           ///< °C, or W/m² into the ground
  double resistance = 0;  ///< m² K/W between the surface and that temperature
};

/// A part of the ground's surface with an exposure of its own.
struct Cover {
  Shape shape;
  Exposure exposure;
};

/// Sides are numbered 2 × axis + end: x_min, x_max, y_min, y_max, top, bottom.
inline constexpr int top_side = 4;
inline constexpr int bottom_side = 5;

struct GroundSpec {
  std::vector<Body> bodies;  ///< Layers from the top down, then what lies over them. The first fills all space
  int layers = 0;
  double temperature = 0;         ///< Undisturbed yearly mean at the surface
  std::vector<double> gradients;  ///< K/m in each layer
  std::array<Exposure, 6> sides;
  std::vector<Cover> covers;
  bool seasonal = false;  ///< The top sees the weather, and the undisturbed ground follows it

  /// Yearly mean temperature of the undisturbed ground.
  double undisturbed(double depth) const;
  /// Depth of the top of a layer.
  double layer_top(int layer) const { return layer == 0 ? 0 : bodies[layer].shape.bounds[depth_axis].from; }
  int layer_at(double depth) const;
  /// In m²/s, of the layers between two depths that state their hydraulic conductivity.
  double transmissivity(Interval depths) const;
  std::vector<Shape> shapes() const;
  /// Each material's name once, in the order that numbers them in the fields.
  std::vector<std::string> material_names() const;
};

}  // namespace teplo
