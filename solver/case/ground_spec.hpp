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
/// Ice divides the hydraulic conductivity by 10 to the power of this times the frozen fraction.
inline constexpr double usual_ice_impedance = 6;

/// In m: along the water's flow, and across it on the level and upright.
struct Dispersivity {
  double along = 0, across = 0, vertical = 0;
};

/// How temperature moves groundwater.
struct Buoyancy {
  std::optional<double> expansion;  ///< 1/K; without it, density follows water's curve
  bool viscosity_varies = true;

  /// By what share water at a temperature is denser than that `around` it.
  double excess_density(double temperature, double around) const;
};

/// A layer, a region, or a shell of a tank.
struct Body {
  std::string name;
  Shape shape;
  Material material;
  std::optional<double> temperature;  ///< At the start; undisturbed if none
  bool convects = false;
  bool vessel = false;  ///< Holds heat as a store: a tank's contents, a convecting region, or one with a coil
  bool shell = false;   ///< A wall, lid, floor or insulation, which may be thinner than a cell

  int liquid_layers = 0;    ///< If it convects
  double ice_fraction = 0;  ///< At the start, if it convects

  std::array<double, 2> darcy_velocity{};        ///< m/s in x and y, of a layer
  std::optional<double> hydraulic_conductivity;  ///< m/s; without it, a body that does not flow is tight
  double ice_impedance = usual_ice_impedance;
  /// The material's conductivity holds what the layer's own flow disperses across itself.
  Dispersivity dispersivity;
  /// Of a layer: what it conducts of heat and of water in depth, over that on the level.
  double vertical_conduction = 1, vertical_permeation = 1;

  double conversion = 0;         ///< Of a reacting material, at the start
  std::vector<Interval> sealed;  ///< Times in which it does not react

  double speed() const { return std::hypot(darcy_velocity[0], darcy_velocity[1]); }
  /// Unfrozen, in W/(m K).
  double conductivity(int axis) const { return material.conductivity * (axis == depth_axis ? vertical_conduction : 1); }
  /// The same along its own flow.
  double streamwise_conductivity() const {
    return material.conductivity + (dispersivity.along - dispersivity.across) * groundwater_capacity * speed();
  }
  /// Whether it conducts better in some directions than in others.
  bool has_grain() const { return vertical_conduction != 1 || streamwise_conductivity() != material.conductivity; }
  /// Its hydraulic conductivity, or 0 if it is tight. A layer that flows and does not say has that of a sand; without
  /// wells only ratios matter.
  double permeability() const { return hydraulic_conductivity.value_or(speed() > 0 ? 1e-4 : 0); }
  /// Whether it lets water through, and can freeze.
  bool can_ice_up() const { return material.freezing && (speed() > 0 || hydraulic_conductivity); }
  /// m upstream over which heat fades by 1/e; infinite in still water. Where a narrow plume runs obliquely through the
  /// grid, the shorter length that its flanks need resolved.
  double fading_length() const;
};

/// What lies beyond a boundary.
struct Exposure {
  enum class Kind { undisturbed, adiabatic, temperature, flux };
  Kind kind = Kind::undisturbed;
  Series value;           ///< °C, or W/m² into the ground
  double resistance = 0;  ///< m² K/W between the surface and that temperature

  /// Whether a temperature lies beyond it, and not a given flux.
  bool held() const { return kind == Kind::undisturbed || kind == Kind::temperature; }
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
  std::optional<Buoyancy> buoyancy;

  /// Yearly mean temperature of the undisturbed ground.
  double undisturbed(double depth) const;
  /// Depth of the top of a layer.
  double layer_top(int layer) const { return layer == 0 ? 0 : bodies[layer].shape.bounds[depth_axis].from; }
  /// The first layer goes on upward, and the last downward.
  Interval layer_depths(int layer) const {
    return {layer == 0 ? -infinity : layer_top(layer), layer + 1 < layers ? layer_top(layer + 1) : infinity};
  }
  int layer_at(double depth) const;
  /// Of any layer, in m²/s.
  double highest_diffusivity() const;
  bool layers_freeze() const;
  /// In m²/s, of the layers between two depths that state their hydraulic conductivity.
  double transmissivity(Interval depths) const;
  /// The mean over a range of depths of what `of` gives for each layer.
  template <class Property>
  double layer_mean(Interval depths, Property&& of) const {
    double sum = 0;
    for (int layer = 0; layer < layers; ++layer)
      sum += of(layer) * (depths.overlap(layer_depths(layer)) / depths.length());
    return sum;
  }
  /// Of the groundwater in the layers between two depths, in m/s along x and y.
  std::array<double, 2> mean_velocity(Interval depths) const;
  /// What lies beyond a side, next to a point: on top it may be a cover.
  const Exposure& exposure_at(int side, const Point& point) const;
  /// Whether groundwater can cross a side. An adiabatic one is a plane of symmetry unless a layer flows through it.
  bool is_open(int side, Geometry geometry) const;
  /// The same for wells, which need at least one such side.
  bool lets_water_through(int side, Geometry geometry) const;
  std::vector<Shape> shapes() const;
  /// Each material's name once, in the order that numbers them in the fields.
  std::vector<std::string> material_names() const;
};

}  // namespace teplo
