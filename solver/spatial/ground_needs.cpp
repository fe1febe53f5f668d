#include "spatial/ground_needs.hpp"

namespace teplo {
namespace {

/// The far boundary stands this many diffusion lengths √(α t) away, where a step has fallen to 3 % of itself.
constexpr double far_lengths = 3;
/// A room's air is held at its temperature, so this many metres of it will do.
constexpr double room_margin = 0.01;
/// The yearly wave has faded to under a hundredth at this depth in any soil, in m.
constexpr double seasonal_depth = 18;
/// Faces are resolved from this share of a run on, whenever its rows are written, so that they move no result.
constexpr double early_share = 1e-3;

// Ratios of neighbouring widths. The error of a graded mesh goes with the square of the ratio's excess over 1.

constexpr ByGeometry usual_growth{1.25, 1.15};
/// Under the weather the top's thin cells run through the whole mesh, and the far ground follows its own column on the
/// same cells, so the error of the grading cancels there.
constexpr ByGeometry seasonal_growth{1.42, 1.2};
/// A front is only as sharp as the cell that it is in, wherever it has got to.
constexpr ByGeometry freezing_growth{1.25, 1.08};

/// Cells across a region or a cover.
constexpr ByGeometry region_cells{8, 20};
constexpr ByGeometry cover_cells{8, 30};
/// A round side is a staircase of cells, which takes this many times as many.
constexpr double staircase = 1.6;
/// A vessel and its shells change fastest at their faces, whose cells are this many times thinner.
constexpr double vessel_face_thinning = 2;
/// The faces of a solid have this many cells to an early diffusion length, but are at most that many times thinner.
constexpr double solid_face_cells = 4;
constexpr double solid_face_thinning = 4;
/// A probe is interpolated, which needs this many cells to the distance that heat travels in the run.
constexpr ByGeometry probe_cells{8, 20};
/// Cells across a plume, on its way to a probe.
constexpr ByGeometry plume_cells{2.5, 6};
/// Heat leaves freely downstream, so no more of a plume is held than this many distances to the far boundary.
constexpr double longest_plume = 10;

/// Cells across a layer in which water can turn over.
constexpr ByGeometry convecting_cells{10, 20};

/// Cells to the depth that a boundary's heat reaches early. A front that starts there needs more, where they are cheap.
constexpr ByGeometry boundary_cells{5, 12};
constexpr ByGeometry frost_cells{5, 60};
/// A series at a boundary is resolved down to changes that last this long, and the weather to its spells.
constexpr double shortest_change = 2 * day;
constexpr double weather_spell = 10 * day;

}  // namespace

GroundNeeds::GroundNeeds(const Case& spec)
    : spec_(spec),
      ground_(spec.ground),
      geometry_(spec.mesh.geometry),
      diffusivity_(ground_.highest_diffusivity()),
      early_(early_share * spec.timing.duration),
      far_(spec.in_room ? room_margin : far_lengths * std::sqrt(diffusivity_ * spec.timing.duration)) {
  for (std::size_t body = ground_.layers; body < ground_.bodies.size() && !spec.in_room; ++body)
    far_ = std::max(far_, least_extent(ground_.bodies[body]) / 2);
}

void GroundNeeds::state(MeshNeeds& needs) const {
  for (int layer = 1; layer < ground_.layers; ++layer) needs.face(depth_axis, ground_.layer_top(layer));
  for (std::size_t body = ground_.layers; body < ground_.bodies.size(); ++body)
    need_region(ground_.bodies[body], needs);
  const Box sources{needs.extent(x_axis), needs.extent(y_axis), needs.extent(depth_axis)};
  for (int layer = 0; layer < ground_.layers; ++layer) need_plume(ground_.bodies[layer], sources, needs);
  for (int layer = 0; layer < ground_.layers && ground_.buoyancy; ++layer) need_convection(layer, sources, needs);
  for (const Cover& cover : ground_.covers) need_cover(cover, needs);
  for (const ProbeSpec& probe : spec_.probes) need_probe(probe.point, needs);
  if (!spec_.in_room) needs.hold(depth_axis, 0);
}

Interval GroundNeeds::span(int axis, const MeshNeeds& needs) const {
  const AxisSpec& given = spec_.mesh.axes[axis];
  Interval held = needs.extent(axis);
  if (held.length() < 0) held.from = held.to = given.from.value_or(given.to.value_or(0));
  const bool from_zero =
      (axis == depth_axis && !spec_.in_room) || (axis == x_axis && geometry_ == Geometry::axisymmetric);
  const double from = given.from.value_or(from_zero ? 0 : std::min(held.from, given.to.value_or(infinity)) - far_);
  const double least = axis == depth_axis && ground_.seasonal ? seasonal_depth : -infinity;
  return {from, given.to.value_or(std::max(std::max(held.to, from) + far_, least))};
}

double GroundNeeds::growth() const {
  return (ground_.seasonal ? seasonal_growth : ground_.layers_freeze() ? freezing_growth : usual_growth).in(geometry_);
}

/// Whether a position is clear of the ends that the case gives an axis.
bool GroundNeeds::inner(int axis, double position) const {
  const AxisSpec& given = spec_.mesh.axes[axis];
  return position > given.from.value_or(-infinity) + rounding_length &&
         position < given.to.value_or(infinity) - rounding_length;
}

double GroundNeeds::least_extent(const Body& body) const {
  double least = infinity;
  for (int axis = 0; axis < 3; ++axis) {
    if (has_axis(geometry_, axis)) least = std::min(least, body.shape.bounds[axis].length());
  }
  return least;
}

void GroundNeeds::need_region(const Body& body, MeshNeeds& needs) const {
  const Box& box = body.shape.bounds;
  const double least = least_extent(body);
  const double parts = region_cells.in(geometry_);
  const double diffusivity =
      spec_.in_room ? body.material.diffusivity() : std::max(diffusivity_, body.material.diffusivity());
  const double thin = body.vessel || body.shell ? least / (vessel_face_thinning * parts)
                                                : std::clamp(std::sqrt(diffusivity * early_) / solid_face_cells,
                                                             least / (solid_face_thinning * parts), least / parts);
  for (int axis = 0; axis < 3; ++axis) {
    if (!has_axis(geometry_, axis)) continue;
    const bool slanting = body.shape.round && axis != depth_axis && geometry_ != Geometry::axisymmetric;
    if (body.shape.slope != 0) need_slope(body.shape, axis, needs);
    needs.resolve(axis, box[axis], box[axis].length() / (slanting ? staircase * parts : parts));
    for (const double face : {box[axis].from, box[axis].to}) {
      needs.hold(axis, face);
      if (slanting || (body.shape.slope != 0 && axis != depth_axis)) continue;
      // A room's film is thinner than any cell, and needs no face.
      if (!(spec_.in_room && body.material.name == "air film")) needs.face(axis, face);
      if (inner(axis, face) && (face > 0 || axis != x_axis || !body.shape.round))
        needs.resolve(axis, {face, face}, thin);
    }
  }
}

/// A sloping side is a staircase, whose steps are as long as the slope makes them.
void GroundNeeds::need_slope(const Shape& shape, int axis, MeshNeeds& needs) const {
  const Interval depths = shape.bounds[depth_axis];
  const double rise = depths.length() / (staircase * region_cells.in(geometry_));
  if (axis == depth_axis) return needs.resolve(axis, depths, rise);
  const Interval top = shape.bounds[axis];
  const Interval floor = shape.section(depths.to).bounds[axis];
  const double tread = rise * std::max(1.0, shape.slope);
  if (shape.round && geometry_ != Geometry::axisymmetric) return needs.resolve(axis, top, tread);
  // Heat crowds round the rim.
  for (const double rim : {top.from, top.to}) needs.resolve(axis, {rim, rim}, rise / vessel_face_thinning);
  needs.resolve(axis, {top.from, floor.from}, tread);
  needs.resolve(axis, {floor.to, top.to}, tread);
}

/// Extends the mesh downstream as far as the heat is carried, and resolves the plume on its way to each probe.
void GroundNeeds::need_plume(const Body& layer, const Box& sources, MeshNeeds& needs) const {
  if (layer.speed() == 0) return;
  for (const int axis : {x_axis, y_axis}) {
    if (sources[axis].length() < 0) return;
    const double carried =
        groundwater_capacity * layer.darcy_velocity[axis] / layer.material.heat_capacity * spec_.timing.duration;
    const double most = longest_plume * far_;
    needs.hold(axis, (carried > 0 ? sources[axis].to : sources[axis].from) + std::clamp(carried, -most, most));
  }
  for (const ProbeSpec& probe : spec_.probes) {
    std::array<Interval, 2> between{};
    for (const int axis : {x_axis, y_axis}) {
      const double nearest = std::clamp(probe.point[axis], sources[axis].from, sources[axis].to);
      between[axis] = {std::min(nearest, probe.point[axis]), std::max(nearest, probe.point[axis])};
    }
    const double width = std::sqrt(2 * layer.fading_length() * std::hypot(between[0].length(), between[1].length()));
    if (!(width > 0 && std::isfinite(width))) continue;
    for (const int axis : {x_axis, y_axis})
      needs.resolve(axis, between[axis], std::max(width / plume_cells.in(geometry_), layer.fading_length()));
  }
}

/// Warm water rises through a permeable layer that the heat reaches, and spreads under its top.
void GroundNeeds::need_convection(int layer, const Box& sources, MeshNeeds& needs) const {
  const Interval own = ground_.layer_depths(layer);
  const Interval depths{std::max(own.from, 0.0), std::min(own.to, sources[depth_axis].to + far_)};
  if (ground_.bodies[layer].permeability() == 0 || !(depths.length() > 0)) return;
  needs.resolve(depth_axis, depths, depths.length() / convecting_cells.in(geometry_));
  for (const int axis : {x_axis, y_axis}) {
    if (sources[axis].length() < 0) return;
    for (const double end : {sources[axis].from - depths.length(), sources[axis].to + depths.length()})
      needs.hold(axis, end);
  }
}

void GroundNeeds::need_cover(const Cover& cover, MeshNeeds& needs) const {
  for (const int axis : {x_axis, y_axis}) {
    const Interval span = cover.shape.bounds[axis];
    if (std::isinf(span.length())) continue;
    needs.resolve(axis, span, span.length() / cover_cells.in(geometry_));
    for (const double end : {span.from, span.to}) needs.hold(axis, end);
  }
}

/// It leaves the cells around pipes as they are.
void GroundNeeds::need_probe(const Point& point, MeshNeeds& needs) const {
  for (int axis = 0; axis < 3; ++axis) {
    needs.hold(axis, point[axis]);
    if (!spec_.in_room)
      needs.resolve(axis, {point[axis], point[axis]}, std::max(far_ / probe_cells.in(geometry_), needs.widest_track()));
  }
}

bool GroundNeeds::liquid_fills(const Box& spans) const {
  return std::any_of(ground_.bodies.begin(), ground_.bodies.end(), [&](const Body& body) {
    bool fills = body.convects;
    for (int axis = 0; axis < 3; ++axis) {
      fills = fills && (!has_axis(geometry_, axis) ||
                        body.shape.bounds[axis].overlap(spans[axis]) > spans[axis].length() - rounding_length);
    }
    return fills;
  });
}

void GroundNeeds::state_at_boundaries(const Box& spans, MeshNeeds& needs) const {
  // Liquid meets a boundary through a film.
  if (spec_.in_room || liquid_fills(spans)) return;
  for (int side = 0; side < 6; ++side) need_boundary(side, ground_.sides[side], spans[side / 2], needs);
  for (const Cover& cover : ground_.covers) need_boundary(top_side, cover.exposure, spans[depth_axis], needs);
}

/// A boundary that drives heat into the ground needs thin cells.
void GroundNeeds::need_boundary(int side, const Exposure& exposure, Interval span, MeshNeeds& needs) const {
  if (exposure.kind == Exposure::Kind::adiabatic || exposure.kind == Exposure::Kind::undisturbed) return;
  double time = early_;
  if (!exposure.value.constant())
    time = std::min(time, std::max(exposure.value.row_after(0).length(), shortest_change));
  if (ground_.seasonal && side == top_side) time = weather_spell;
  const double reached = std::min(std::sqrt(diffusivity_ * time), span.length() / 2);
  const ByGeometry cells = ground_.layers_freeze() && !ground_.seasonal ? frost_cells : boundary_cells;
  const double face = side % 2 == 0 ? span.from : span.to;
  needs.resolve(side / 2, {face, face}, reached / cells.in(geometry_));
}

}  // namespace teplo
