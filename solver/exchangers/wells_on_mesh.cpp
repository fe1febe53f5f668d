#include <fmt/format.h>

#include "exchangers/on_mesh.hpp"
#include "exchangers/well_estimates.hpp"

namespace teplo {
namespace {

/// The front of the injected water is sharp, and swings over this many thermal radii with conduction ahead of it.
constexpr double front_radii = 1.2;
/// Cells to a thermal radius. Around one axis they cost least of all.
constexpr ByGeometry front_cells{9, 20};
constexpr double radial_front_cells = 50;
/// In three dimensions, small bubbles far apart get no finer cells than this share of their distance, down to the
/// fewest that still show a bubble.
constexpr double cells_between = 40;
constexpr double fewest_front_cells = 3;
/// The head is undisturbed at the sides, which must lie this many thermal radii, and distances of a pair, away for it
/// to be right.
constexpr double held_radii = 2;
constexpr double held_distances = 3;
/// Without buoyancy little changes along a screen, but for the loss at its ends.
constexpr ByGeometry screen_cells{4, 10};
/// With it, the front tilts: warm water gathers under the top, and spreads this many times as far.
constexpr ByGeometry buoyant_screen_cells{10, 20};
constexpr double buoyant_reach = 1.5;
/// Heat reaches about a season's diffusion length into the layers above and below, which has this many cells.
constexpr ByGeometry skin_cells{3, 12};

class WellsOnMesh : public OnMesh {
 public:
  WellsOnMesh(const Wells& wells, const ExchangerSpec& exchanger) : wells_(wells), exchanger_(exchanger) {}

  void state_needs(const Case& spec, MeshNeeds& needs) const override {
    const Geometry geometry = spec.mesh.geometry;
    const double radius = thermal_radius(spec, exchanger_);
    const Bore& cold = wells_.screens.back();
    const double apart = std::hypot(wells_.warm().head[0] - cold.head[0], wells_.warm().head[1] - cold.head[1]);
    double size = radius / (geometry == Geometry::axisymmetric ? radial_front_cells : front_cells.in(geometry));
    if (geometry == Geometry::three_d)
      size = std::max(size, std::min(radius / fewest_front_cells, apart / cells_between));
    const bool tilts = spec.ground.buoyancy && geometry != Geometry::plan;
    const double reach = tilts ? buoyant_reach * radius : radius;
    for (const Bore& well : wells_.screens) {
      for (const int axis : {x_axis, y_axis}) {
        needs.resolve(axis, {well.head[axis] - front_radii * radius, well.head[axis] + front_radii * radius}, size);
        if (tilts)
          needs.resolve(axis, {well.head[axis] - front_radii * reach, well.head[axis] + front_radii * reach},
                        buoyant_reach * size);
        for (const double side : {-1, 1})
          needs.hold(axis, well.head[axis] + side * (held_radii * reach + held_distances * apart));
      }
    }

    const Interval screen = wells_.depths();
    const double skin = std::sqrt(spec.ground.highest_diffusivity() * std::min(spec.timing.duration, year / 2));
    needs.resolve(depth_axis, screen, screen.length() / (tilts ? buoyant_screen_cells : screen_cells).in(geometry));
    for (const double end : {screen.from, screen.to}) {
      needs.hold(depth_axis, end);
      needs.face(depth_axis, end);
      needs.resolve(depth_axis, {end, end}, skin / skin_cells.in(geometry));
    }
  }

  /// A well has no inside, and may stand on a plane of symmetry.
  void check(const Case& spec, const Grid& grid) const override {
    for (const Bore& well : wells_.screens) {
      for (const int side : sides_through(grid, well)) {
        if (spec.ground.lets_water_through(side, grid.geometry))
          refuse_cut(exchanger_, grid, well, side, "well",
                     "Only a plane of symmetry, which no water crosses, can pass through a well.");
      }
    }
  }

  std::vector<std::string> warnings(const Case& /*spec*/, const Painter& painter) const override {
    for (const Bore& well : wells_.screens) {
      if (sides_through(painter.grid(), well).empty()) continue;
      return {fmt::format(
          "the well at ({:g}, {:g}) stands on a plane of symmetry, and all of its flow goes to this side.\n  Give the "
          "flow and power of the part that the mesh holds.",
          well.head[0], well.head[1])};
    }
    return {};
  }

  std::vector<Shape> reach(const Case& spec) const override {
    std::vector<Shape> bubbles;
    bubbles.reserve(wells_.screens.size());
    for (const Bore& well : wells_.screens)
      bubbles.push_back(Shape::cylinder(well.head[0], well.head[1], thermal_radius(spec, exchanger_), wells_.depths()));
    return bubbles;
  }

 private:
  const Wells& wells_;
  const ExchangerSpec& exchanger_;
};

}  // namespace

std::unique_ptr<OnMesh> on_mesh(const Wells& wells, const ExchangerSpec& exchanger) {
  return std::make_unique<WellsOnMesh>(wells, exchanger);
}

}  // namespace teplo
