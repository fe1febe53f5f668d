#include "spatial/tank_walls.hpp"

#include <map>

namespace teplo {
namespace {

using Form = Contour::Form;

/// A cell's centre is taken to lie no nearer to the liquid than this share of the way between centres.
constexpr double least_way = 0.02;
/// In m² K/W: a surface at a given temperature, and the film of another tank's liquid behind a shared wall.
constexpr double held_surface = 1e-6;
constexpr double other_film = 1.0 / 200;
/// An edge this many metres from a side of the tank's own shape lies on it.
constexpr double on_side = 1e-6;
/// A staircase misses no more than this share of a face.
constexpr double widest_rim = 0.25;

class WallFinder {
 public:
  WallFinder(const GroundSpec& ground, int body, const Painter& painter, const std::vector<Stratum>& strata)
      : ground_(ground),
        body_(body),
        shape_(ground.bodies[body].shape),
        painter_(painter),
        grid_(painter.grid()),
        strata_(strata),
        slivers_(strata.size()) {}

  TankWalls find(const std::function<double(double)>& undisturbed) {
    Block block;
    for (int axis = 0; axis < 3; ++axis) {
      block.start[axis] = grid_.axes[axis].locate(shape_.bounds[axis].from);
      block.count[axis] = grid_.axes[axis].cells_over(shape_.bounds[axis]);
    }
    block.for_each([&](const Cell& cell) {
      if (body_of(cell) != body_) return;
      walls_.cells.push_back(cell);
      add_slivers(cell, undisturbed);
      for (int side = 0; side < 6; ++side) {
        if (grid_.has(side / 2) && grid_.area(cell, side / 2, side % 2) > 0) add_face(cell, side);
      }
    });
    true_up_areas();
    complete_skins();
    return std::move(walls_);
  }

 private:
  /// What lies between a cell's centre and a place along an axis.
  struct Way {
    double resistance = 0;  // m² K/W of all but the liquid
    Point edge{};           // where the liquid ends
    int beyond = -1;        // the body that begins there
  };
  struct Sliver {
    double capacity = 0, heat = 0;
  };

  /// As a `Medium` has it.
  int body_of(const Cell& cell) const {
    const std::optional<int> sole = painter_.sole_shape(grid_.box(cell));
    return sole ? *sole : painter_.shape_at(grid_.centre(cell));
  }

  Way way_to(const Cell& cell, int axis, double place) const {
    Way way{.edge = grid_.centre(cell)};
    const double from = way.edge[axis];
    std::vector<Piece> pieces = painter_.pieces(way.edge, axis, {std::min(from, place), std::max(from, place)});
    if (place < from) std::reverse(pieces.begin(), pieces.end());
    way.edge[axis] = place;
    for (const Piece& piece : pieces) {
      if (piece.shape == body_) continue;
      const Body& body = ground_.bodies[piece.shape];
      way.resistance += body.convects ? other_film : piece.span.length() / body.conductivity(axis);
      if (way.beyond >= 0) continue;
      way.beyond = piece.shape;
      way.edge[axis] = place < from ? piece.span.to : piece.span.from;
    }
    return way;
  }

  /// The part of the normal of the tank's own side that lies along an axis.
  double normal(const Point& edge, int axis) const {
    const double level = 1 / std::hypot(1.0, shape_.slope);
    if (axis == depth_axis) return shape_.slope * level;
    if (!shape_.round || grid_.geometry == Geometry::axisymmetric) return level;
    return level * std::abs(edge[axis] - shape_.bounds[axis].middle()) / shape_.section(edge[depth_axis]).radius();
  }

  template <class Visit>
  void for_each_layer(Interval depths, Visit&& visit) const {
    const double whole = depths.overlap({strata_.front().depths.from, strata_.back().depths.to});
    for (int layer = 0; layer < std::ssize(strata_); ++layer) {
      if (const double share = depths.overlap(strata_[layer].depths) / whole; share > 1e-9) visit(layer, share);
    }
  }

  void add_face(const Cell& cell, int side) {
    const int axis = side / 2;
    const int end = side % 2;
    Cell other = cell;
    other[axis] += 2 * end - 1;
    const bool outer = !grid_.cells().contains(other);
    const Exposure* exposure = outer ? &ground_.exposure_at(side, grid_.centre(cell)) : nullptr;
    const int host = outer ? -1 : body_of(other);
    // Of two tanks that touch, the first one counts the contact.
    if (outer ? exposure->kind == Exposure::Kind::adiabatic : host <= body_ && ground_.bodies[host].convects) return;

    const Interval own = grid_.box(cell)[axis];
    const double place = outer ? (end == 0 ? own.from : own.to) : grid_.axes[axis].centre(other[axis]);
    const Way way = way_to(cell, axis, place);
    const bool own_side = std::abs(shape_.inset(way.edge)) < on_side;
    const Form form = axis != depth_axis || (own_side && shape_.slope != 0 && end == 1) ? Form::upright
                      : end == 0                                                        ? Form::lid
                                                                                        : Form::floor;
    const double face = grid_.area(cell, axis, end);
    const double area =
        face * (form == Form::upright && own_side && !outer ? std::max(normal(way.edge, axis), 1e-3) : 1);
    const double resistance = outer ? std::max(held_surface, way.resistance + exposure->resistance)
                                    : std::max(way.resistance, least_way * std::abs(place - own.middle()) /
                                                                   ground_.bodies[host].conductivity(axis));

    Interval depths = grid_.box(cell)[depth_axis];
    const double inward = (1 - 2 * end) * on_side;
    if (axis == depth_axis) depths = {own.middle(), place};
    if (form != Form::upright)
      depths = {way.edge[axis] + std::min(inward, 2 * inward), way.edge[axis] + std::max(inward, 2 * inward)};
    const bool all_round = form == Form::upright && (shape_.round || shape_.slope != 0);
    const int identity = (all_round ? 0 : side) + 6 * (1 + (way.beyond < 0 ? host : way.beyond));
    if (form == Form::upright && own_side) has_walls_[axis] = true;
    for_each_layer(depths, [&](int layer, double share) {
      const auto [found, fresh] = skins_.try_emplace({layer, identity}, walls_.skins.size());
      if (fresh) {
        walls_.skins.push_back({.layer = layer,
                                .form = form,
                                .identity = static_cast<double>(identity),
                                .encloses = form == Form::upright && own_side});
      }
      walls_.skins[found->second].area += share * area;
      outer ? expose(found->second, *exposure, share * area, share * face / resistance)
            : touch(found->second, other, share * area, share * face / resistance);
    });
  }

  void expose(std::size_t skin, const Exposure& exposure, double area, double conductance) {
    const auto [found, fresh] = exposed_.try_emplace({skin, &exposure}, walls_.exposed.size());
    if (fresh) walls_.exposed.push_back({skin, &exposure, strata_[walls_.skins[skin].layer].depths.middle(), 0, 0});
    walls_.exposed[found->second].area += area;
    walls_.exposed[found->second].conductance += conductance;
  }

  void touch(std::size_t skin, const Cell& cell, double area, double conductance) {
    const auto [host, fresh] = hosts_.try_emplace(cell, walls_.hosts.size());
    if (fresh) walls_.hosts.push_back(cell);
    walls_.contacts.push_back({skin, host->second, conductance, area});
  }

  /// Solid that lies in cells of the liquid goes with the skins.
  void add_slivers(const Cell& cell, const std::function<double(double)>& undisturbed) {
    for (const Share& share : painter_.volumes(grid_.box(cell))) {
      const Body& body = ground_.bodies[share.shape];
      if (body.vessel) continue;
      const double capacity = share.amount * body.material.heat_capacity;
      const double start = body.temperature.value_or(undisturbed(grid_.centre(cell)[depth_axis]));
      for_each_layer(grid_.box(cell)[depth_axis], [&](int layer, double part) {
        slivers_[layer].capacity += part * capacity;
        slivers_[layer].heat += part * capacity * start;
      });
    }
  }

  /// Of the tank's shape within the grid, in m².
  double footprint(double depth) const {
    const Box slice{grid_.axes[x_axis].span(), grid_.axes[y_axis].span(), {depth - on_side, depth + on_side}};
    Shape upright = shape_.section(depth);
    upright.bounds[depth_axis] = {};
    for (const Share& share : Painter(grid_, {Shape{}, upright}).volumes(slice)) {
      if (share.shape == 1) return share.amount / (2 * on_side);
    }
    return 0;
  }

  /// A staircase of cells misses the rim between a lid and a sloping or round side. That goes to the faces that it has.
  void true_up_areas() {
    const auto covers = [&](const Body& later) { return later.shape.meets(shape_.bounds); };
    const bool staircase = shape_.slope != 0 || (shape_.round && grid_.geometry == Geometry::three_d);
    if (!staircase || std::any_of(ground_.bodies.begin() + body_ + 1, ground_.bodies.end(), covers)) return;
    const double top = footprint(strata_.front().depths.from);
    const double floor = footprint(strata_.back().depths.to);
    std::map<Form, double> found;
    for (const SkinPlan& skin : walls_.skins) found[skin.form] += skin.area;
    std::map<Form, double> wanted{{Form::lid, top}, {Form::floor, floor}, {Form::upright, found[Form::upright]}};
    if (shape_.slope != 0) wanted[Form::upright] = (top - floor) * std::hypot(1.0, shape_.slope) / shape_.slope;
    // A face that is partly adiabatic, or a side that a boundary cuts, is not the whole of its kind.
    const auto scale = [&](std::size_t skin) {
      const double ratio = wanted[walls_.skins[skin].form] / found[walls_.skins[skin].form];
      return std::abs(ratio - 1) < widest_rim ? ratio : 1;
    };
    const auto widen = [&](auto& face) {
      face.area *= scale(face.skin);
      face.conductance *= scale(face.skin);
    };
    std::for_each(walls_.contacts.begin(), walls_.contacts.end(), widen);
    std::for_each(walls_.exposed.begin(), walls_.exposed.end(), widen);
    for (std::size_t skin = 0; skin < walls_.skins.size(); ++skin) walls_.skins[skin].area *= scale(skin);
  }

  void complete_skins() {
    const auto weight = [](const SkinPlan& skin) { return skin.area * (skin.form == Form::upright ? 1 : 1e-6); };
    std::vector<double> weights(strata_.size());
    for (const SkinPlan& skin : walls_.skins) weights[skin.layer] += weight(skin);
    for (SkinPlan& skin : walls_.skins) {
      const Sliver& sliver = slivers_[skin.layer];
      skin.capacity = sliver.capacity * weight(skin) / weights[skin.layer];
      skin.temperature = sliver.capacity > 0 ? sliver.heat / sliver.capacity : 0;
      skin.encloses = skin.encloses && (shape_.round || (has_walls_[x_axis] && has_walls_[y_axis]));
    }
  }

  const GroundSpec& ground_;
  int body_;
  const Shape& shape_;
  const Painter& painter_;
  const Grid& grid_;
  const std::vector<Stratum>& strata_;
  TankWalls walls_;
  std::vector<Sliver> slivers_;      // by layer
  std::array<bool, 3> has_walls_{};  // across each axis
  std::map<std::pair<int, int>, std::size_t> skins_;
  std::map<std::pair<std::size_t, const Exposure*>, std::size_t> exposed_;
  std::map<Cell, std::size_t> hosts_;
};

}  // namespace

TankWalls find_walls(const GroundSpec& ground, int body, const Painter& painter, const std::vector<Stratum>& strata,
                     const std::function<double(double)>& undisturbed) {
  return WallFinder(ground, body, painter, strata).find(undisturbed);
}

}  // namespace teplo
