#include "mesh/spreading.hpp"

#include <cmath>
#include <numbers>

#include "mesh/sizing.hpp"
#include "mesh/window.hpp"

namespace teplo {
namespace {

constexpr double least_reach = 3;  // pipe radii
/// Farther from the source than this many reaches, a face reflects the grid's solution as it does the exact one.
constexpr double felt_reaches = 3;
/// The cells that stand for the exact solution: so many to the nearest face, and to a reach, and then growing.
constexpr double fine_parts = 3;
constexpr double fine_growth = 1.2;
/// A cell off the source's two lines takes no heat if its way is longer than theirs by this many reaches' resistance.
constexpr double longest_detour = 2;

using Windows = std::array<Window, 2>;

/// The mean over ±`half` of a ramp from 0 at `from` to 1 at `to`.
double mean_ramp(double from, double to, double half) {
  const auto ramp = [&](double x) { return std::clamp((x - from) / (to - from), 0.0, 1.0); };
  if (half < rounding_length) return ramp(0);
  const auto integral = [&](double x) { return ramp(x) * ramp(x) * (to - from) / 2 + std::max(0.0, x - to); };
  return (integral(half) - integral(-half)) / (2 * half);
}

/// Where the hat reaches into another material or over a held side, the source narrows to a box within its own, and
/// each part of that goes to the centres on both sides of it by their resistances. So no heat jumps over insulation.
void confine(Window& window, const Surroundings& around, const Point& point, int axis) {
  const Axis& cells = around.painter.grid().axes[axis];
  const double position = point[axis];
  Interval own = around.clear(point, axis);
  if (own.from == cells.span().from && around.films[2 * axis] > window.reach) own.from = -infinity;
  if (own.to == cells.span().to && around.films[2 * axis + 1] > window.reach) own.to = infinity;
  bool strays = false;
  for (int i = 0; i < window.size(); ++i) {
    const Interval cell{window.centres[i] - window.widths[i] / 2, window.centres[i] + window.widths[i] / 2};
    strays = strays || (window.weights[i] > rounding_length &&
                        cell.overlap({own.from - position, own.to - position}) < cell.length() - rounding_length);
  }
  if (!strays) return;
  // What lay between a held side and the first centre would be taken for the centre's own.
  if (own.from == cells.span().from) own.from = cells.centre(0);
  if (own.to == cells.span().to) own.to = cells.centre(cells.size() - 1);
  const double as_wide_as_hat = std::sqrt(window.reach * window.reach / 2 - window.cell_size * window.cell_size / 4);
  const double half = std::min({as_wide_as_hat, position - own.from, own.to - position});
  std::vector<double> places;
  for (const double centre : window.centres) {
    const double end = position + centre;
    const double length = around.resistance(point, axis, {std::min(position, end), std::max(position, end)});
    places.push_back(std::copysign(length, centre));
  }
  double left = 1;
  for (int i = 0; i < window.size(); ++i) {
    const double beyond = i + 1 < window.size() ? mean_ramp(places[i], places[i + 1], half) : 0;
    window.weights[i] = std::max(0.0, left - beyond);
    left = beyond;
  }
}

std::vector<PlaneWeight> product(const Windows& windows) {
  std::vector<PlaneWeight> weights;
  for (int j = 0; j < windows[1].size(); ++j) {
    for (int i = 0; i < windows[0].size(); ++i) {
      const double share = windows[0].weights[i] * windows[1].weights[j];
      if (share > 1e-15) weights.push_back({windows[0].cells[i], windows[1].cells[j], share});
    }
  }
  return weights;
}

/// Drops the cells behind a corner or a round wall that the two lines through the source miss.
void drop_hidden(std::vector<PlaneWeight>& weights, const Surroundings& around, const Point& point, int axis,
                 double reach) {
  const std::array axes = axes_across(axis);
  const Grid& grid = around.painter.grid();
  std::vector<PlaneWeight> seen;
  double sum = 0;
  for (const PlaneWeight& weight : weights) {
    Point centre = point;
    centre[axes[0]] = grid.axes[axes[0]].centre(weight.first);
    centre[axes[1]] = grid.axes[axes[1]].centre(weight.second);
    const auto detours = [&](int along) {
      const Interval span{std::min(point[along], centre[along]), std::max(point[along], centre[along])};
      return around.resistance(centre, along, span) - around.resistance(point, along, span) > longest_detour * reach;
    };
    if (detours(axes[0]) || detours(axes[1])) continue;
    seen.push_back(weight);
    sum += weight.share;
  }
  if (seen.empty() || seen.size() == weights.size()) return;
  for (PlaneWeight& weight : seen) weight.share /= sum;
  weights = std::move(seen);
}

/// Moves a point into the source's own material, and to half a radius from any face. Nearer than that, the mean over
/// the wall sees the image no more strongly.
Point clear_of_faces(const Surroundings& around, Point point, int axis, double radius) {
  for (const int across : axes_across(axis)) {
    for (const double side : {-0.5, 0.5}) {
      Point beside = point;
      beside[across] += side * radius;
      if (around.resistivities[around.painter.shape_at(point)] != 1 &&
          around.resistivities[around.painter.shape_at(beside)] == 1)
        point = beside;
    }
  }
  for (const int across : axes_across(axis)) {
    const Interval own = around.clear(point, across);
    const double least = std::min(radius, own.length()) / 2;
    point[across] = std::min(std::max(point[across], own.from + least), own.to - least);
  }
  return point;
}

/// The resistance from the wall to the weights' mean: the rise on cells fine enough to be exact, less that on the
/// grid's own, both over the piece of the plane that the windows cover.
double resolved_resistance(const Surroundings& around, const Point& point, const LineSource& source,
                           const Windows& windows, const Spread& spread) {
  const std::array axes = axes_across(source.axis);
  const double size =
      std::max(std::min({spread.clearance, windows[0].reach, windows[1].reach}), source.radius / 100) / fine_parts;
  std::array<Axis, 2> own, fine;
  std::array<int, 2> firsts{};
  Windows fine_windows;
  for (int a = 0; a < 2; ++a) {
    const auto [first, last] = std::minmax_element(windows[a].cells.begin(), windows[a].cells.end());
    const std::vector<double>& faces = around.painter.grid().axes[axes[a]].faces();
    own[a] = Axis({faces.begin() + *first, faces.begin() + *last + 2});
    firsts[a] = *first;
    const double position = point[axes[a]];
    AxisPlan plan{own[a].span(), {}, {{{position - 2 * size, position + 2 * size}, size}}, fine_growth};
    for (const Piece& piece : around.painter.pieces(point, axes[a], plan.span)) plan.lines.push_back(piece.span.to);
    for (const Shape& shape : around.painter.shapes())
      plan.lines.insert(plan.lines.end(), {shape.bounds[axes[a]].from, shape.bounds[axes[a]].to});
    fine[a] = build_axis(plan);
    fine_windows[a] = window_around(fine[a], {position, position}, 0);
  }
  std::vector<PlaneWeight> weights = spread.weights;
  for (PlaneWeight& weight : weights) weight = {weight.first - firsts[0], weight.second - firsts[1], weight.share};
  return std::log(equivalent_radius(fine_windows[0], fine_windows[1], source.radius) / source.radius) / two_pi +
         around.steady_rise(point, source.axis, fine, product(fine_windows)) -
         around.steady_rise(point, source.axis, own, weights);
}

/// The window in a space that is shrunk until the ground conducts alike in every direction.
Window shrunk(Window window, double conduction) {
  const double scale = 1 / std::sqrt(conduction);
  for (std::vector<double>* lengths : {&window.centres, &window.widths}) {
    for (double& length : *lengths) length *= scale;
  }
  window.cell_size *= scale;
  window.reach *= scale;
  return window;
}

/// In uniform ground.
Spread spread_evenly(const Windows& windows, const LineSource& source, std::array<double, 2> slopes, double thickness) {
  const std::array axes = axes_across(source.axis);
  const Shrinking& shrinking = source.shrinking;
  const double along = shrinking.conduction[source.axis];
  Windows even;
  std::array<double, 2> drift{};
  for (int a = 0; a < 2; ++a) {
    const double across = shrinking.conduction[axes[a]];
    even[a] = shrunk(windows[a], across);
    drift[a] = source.drift[a] / std::sqrt(across);
    slopes[a] *= std::sqrt(along / across);
  }
  if (const double speed = std::hypot(drift[0], drift[1]); speed > 0) {
    for (double& part : drift) part *= shrinking.drift * std::hypot(source.drift[0], source.drift[1]) / speed;
  }
  Spread spread{product(windows),
                equivalent_radius(even[0], even[1], shrinking.radius * source.radius, drift) / shrinking.radius};
  if (slopes != std::array{0.0, 0.0})
    spread.excess = std::log(slant_factor(even[0], even[1], slopes, thickness / std::sqrt(along))) / two_pi;
  return spread;
}

Spread spread_in_plane(const Surroundings& around, const LineSource& source, const Point& middle) {
  const Grid& grid = around.painter.grid();
  const std::array axes = axes_across(source.axis);
  const Point point = clear_of_faces(around, middle, source.axis, source.radius);
  Windows windows;
  std::array<double, 2> slopes{};
  Box felt{};
  felt[source.axis] = {point[source.axis] - 2 * rounding_length, point[source.axis] + 2 * rounding_length};
  for (int a = 0; a < 2; ++a) {
    const double path = source.to[axes[a]] - source.from[axes[a]];
    const double position = point[axes[a]];
    slopes[a] = path / (source.to[source.axis] - source.from[source.axis]);
    windows[a] = window_around(grid.axes[axes[a]], {position - std::abs(path) / 2, position + std::abs(path) / 2},
                               least_reach * source.radius);
  }
  const double reach = std::max(windows[0].reach, windows[1].reach);
  for (const int across : axes)
    felt[across] = {point[across] - felt_reaches * reach, point[across] + felt_reaches * reach};
  const bool uniform = around.uniform(felt);
  for (int a = 0; a < 2 && !uniform; ++a) confine(windows[a], around, point, axes[a]);

  const Axis& along = grid.axes[source.axis];
  Spread spread = spread_evenly(windows, source, slopes, along.width(along.locate(point[source.axis])));
  if (uniform) return spread;
  drop_hidden(spread.weights, around, point, source.axis, reach);
  for (const int across : axes) {
    const Interval own = around.clear(point, across);
    spread.clearance = std::min({spread.clearance, point[across] - own.from, own.to - point[across]});
  }
  spread.excess += resolved_resistance(around, point, source, windows, spread) -
                   std::log(equivalent_radius(windows[0], windows[1], source.radius) / source.radius) / two_pi;
  return spread;
}

/// A wide bell, over two rings at least: from a narrower one the sleeve would take most of the volume. It ends where
/// the material does, and if that is close to the wall it begins only there.
Spread spread_on_axis(const Surroundings& around, double radius, double depth) {
  const Axis& rings = around.painter.grid().axes[x_axis];
  const std::vector<double>& faces = rings.faces();
  const Point wall{radius, 0, depth};
  const double clearance = around.clear(wall, x_axis).to;
  int last = std::min(std::max(1, rings.locate(3 * least_reach * radius)), rings.size() - 1);
  while (last > 0 && rings.centre(last) > clearance) --last;
  const int first = clearance < 2 * radius ? std::min(rings.locate(radius), last) : 0;
  const auto share_within = [&](int face) {
    const auto area = [&](int outer) { return faces[outer] * faces[outer] - faces[first] * faces[first]; };
    return 1 - std::pow(1 - std::clamp(area(face) / area(last + 1), 0.0, 1.0), 2);
  };
  // March inward from where the grid's solution is taken as exact. The potentials are 2π times a unit source's: in
  // uniform ground, and what other materials add to that.
  const int anchor = std::min(last + Window::margin, rings.size() - 1);
  double potential = -std::log(rings.centre(anchor));
  double added = 0;
  double mean = 0;
  Spread spread{.clearance = clearance};
  for (int ring = anchor; ring >= first; --ring) {
    if (ring < anchor) {
      const Interval between{rings.centre(ring), rings.centre(ring + 1)};
      potential += share_within(ring + 1) * between.length() / faces[ring + 1];
      added += share_within(ring + 1) * (around.resistance(wall, x_axis, between) - between.length()) / faces[ring + 1];
    }
    if (ring > last) continue;
    spread.weights.push_back({ring, 0, share_within(ring + 1) - share_within(ring)});
    mean += spread.weights.back().share * potential;
    spread.excess -= spread.weights.back().share * added / two_pi;
  }
  for (const Piece& piece : around.painter.pieces(wall, x_axis, {radius, std::max(radius, rings.centre(anchor))}))
    spread.excess += (around.resistivities[piece.shape] - 1) * std::log(piece.span.to / piece.span.from) / two_pi;
  spread.equivalent_radius = std::exp(-mean);
  return spread;
}

}  // namespace

Spread spread_line(const Surroundings& around, const LineSource& source) {
  Point middle{};
  for (int axis = 0; axis < 3; ++axis) middle[axis] = (source.from[axis] + source.to[axis]) / 2;
  return around.painter.grid().geometry == Geometry::axisymmetric
             ? spread_on_axis(around, source.radius, middle[depth_axis])
             : spread_in_plane(around, source, middle);
}

}  // namespace teplo
