#include <map>
#include <tuple>
#include <utility>

#include "exchangers/bore_surroundings.hpp"
#include "exchangers/bores_on_mesh.hpp"
#include "exchangers/grain.hpp"
#include "exchangers/placement.hpp"
#include "exchangers/string_deal.hpp"
#include "mesh/spreading.hpp"

namespace teplo {
namespace {

/// Where a bore crosses faces of cells or bodies, as shares of its length from 0 to 1.
std::vector<double> crossings(const Bore& bore, const Medium& medium) {
  const int axis = bore.axis();
  std::vector<double> positions = medium.grid().axes[axis].faces();
  for (const Body& body : medium.spec().bodies) {
    positions.insert(positions.end(), {body.shape.bounds[axis].from, body.shape.bounds[axis].to});
  }
  constexpr double sliver = 1e-6;
  std::vector<double> shares{0, 1};
  for (const double position : positions) {
    const double share = (position - bore.head[axis]) / (bore.foot[axis] - bore.head[axis]);
    if (share > sliver && share < 1 - sliver && medium.grid().has(axis)) shares.push_back(share);
  }
  for (int layer = 1; layer < medium.spec().layers && axis != depth_axis; ++layer) {
    const Interval depths = bore.span(depth_axis);
    const double share = (medium.spec().layer_top(layer) - depths.from) / depths.length();
    if (share > sliver && share < 1 - sliver) shares.push_back(share);
  }
  std::sort(shares.begin(), shares.end());
  shares.erase(std::unique(shares.begin(), shares.end(), [](double a, double b) { return b - a < sliver; }),
               shares.end());
  return shares;
}

void halve_longest(std::vector<double>& shares) {
  std::size_t longest = 1;
  for (std::size_t i = 2; i < shares.size(); ++i) {
    if (shares[i] - shares[i - 1] > 1.000001 * (shares[longest] - shares[longest - 1])) longest = i;
  }
  shares.insert(shares.begin() + static_cast<std::ptrdiff_t>(longest), 0.5 * (shares[longest - 1] + shares[longest]));
}

/// Few cells along a pipe still leave enough segments for the fluid's temperature to vary.
constexpr std::size_t fewest_segments = 6;
constexpr std::size_t fewest_intricate_segments = 24;

/// The part of the groundwater's flow that crosses a bore, as the cells carry it: a layer thinner than they are shares
/// its flow with the others in them.
std::array<double, 2> drift_past(const Bore& bore, const Point& point, int host, const Medium& medium) {
  const GroundSpec& ground = medium.spec();
  const Interval depths = medium.grid().box(medium.grid().locate(point))[depth_axis];
  const auto [x, y] = ground.mean_velocity(depths);
  Point flow{x, y, 0};
  const double along = (x * (bore.foot[0] - bore.head[0]) + y * (bore.foot[1] - bore.head[1])) / bore.length();
  for (int axis = 0; axis < 3; ++axis) flow[axis] -= along * (bore.foot[axis] - bore.head[axis]) / bore.length();
  const auto [first, second] = axes_across(bore.axis());
  const double in_plane = std::hypot(flow[first], flow[second]);
  if (in_plane == 0) return {};
  const double conductivity =
      host >= ground.layers
          ? ground.bodies[host].material.conductivity
          : ground.layer_mean(depths, [&](int layer) { return ground.bodies[layer].material.conductivity; });
  const double scale = groundwater_capacity / (2 * conductivity) * std::hypot(flow[0], flow[1], flow[2]) / in_plane *
                       flow_factor(ground, host, depths);
  return {scale * flow[first], scale * flow[second]};
}

/// Ground that conducts less along a pipe than across it puts its ends further off.
void stretch_ends(Departure& departure, const LineSource& source) {
  const auto [first, second] = axes_across(source.axis);
  const Point& conduction = source.shrinking.conduction;
  const double stretch = std::sqrt(std::sqrt(conduction[first] * conduction[second]) / conduction[source.axis]);
  for (std::vector<Departure::End>& ends : departure.ends) {
    for (Departure::End& end : ends) end = {stretch * end.nearest, stretch * end.farthest, end.change};
  }
}

/// Whether the planes that cross an axis at two points show the same bodies in the same places.
bool same_plane(const Painter& painter, int axis, const Point& first, const Point& second) {
  return std::all_of(painter.shapes().begin(), painter.shapes().end(), [&](const Shape& shape) {
    const bool met = shape.bounds[axis].contains(first[axis]);
    return met == shape.bounds[axis].contains(second[axis]) && !(met && shape.round && axis != depth_axis);
  });
}

/// A sleeve ends at least this many radii out, so that it has rings.
constexpr double least_reach = 1.05;

/// Returns the mean conductivity of the ground along the bore.
double cut_bore(const Bore& bore, bool even_flux, const std::vector<double>& shares, const Medium& medium,
                std::size_t run, Placement& placement) {
  const GroundSpec& ground = medium.spec();
  const Painter& painter = medium.painter();
  const auto [first, second] = axes_across(bore.axis());
  const bool slants = bore.span(first).length() + bore.span(second).length() > 0;
  const std::vector<BoreEnd> ends = ends_of(ground, painter, bore, even_flux);
  Spread spread;
  LineSource last{};
  std::array<double, 6> last_films{};
  double conductivity = 0;
  for (std::size_t k = 0; k + 1 < shares.size(); ++k) {
    const std::size_t place = k * placement.runs.size() + run;
    Placement::Segment& segment = placement.segments[place] = {bore.at(shares[k]), bore.at(shares[k + 1])};
    const Point middle = bore.at(0.5 * (shares[k] + shares[k + 1]));
    segment.body = host_at(ground, painter, bore, middle);
    const Surroundings around = surroundings_of(ground, painter, segment.body, middle);
    const Grain grain(ground.bodies[segment.body], bore);
    const LineSource source{
        segment.from,     segment.to, bore.axis(), bore.radius, drift_past(bore, middle, segment.body, medium),
        grain.shrinking()};
    if (k == 0 || slants || source.drift != last.drift || source.shrinking != last.shrinking ||
        around.films != last_films ||
        !same_plane(painter, bore.axis(), bore.at(0.5 * (shares[k - 1] + shares[k])), middle))
      spread = spread_line(around, source);
    last = source;
    last_films = around.films;
    Cell cell = medium.grid().locate(middle);
    for (const PlaneWeight& weight : spread.weights) {
      cell[first] = weight.first;
      cell[second] = weight.second;
      segment.cells.push_back({cell, weight.share});
    }
    const double length = placement.plans[place].length = bore.length() * (shares[k + 1] - shares[k]);
    segment.reach = std::max(spread.equivalent_radius, least_reach * bore.radius);
    segment.claim = pi * segment.reach * segment.reach * length;
    // A face is felt from the radius of the pipe's image in it.
    segment.departure = {spread.excess + std::log(spread.equivalent_radius / segment.reach) / (2 * pi),
                         2 * spread.clearance,
                         ends_seen(ends, {bore.length() * shares[k], bore.length() * shares[k + 1]}, segment.reach),
                         grain.resistivity()};
    stretch_ends(segment.departure, source);
    conductivity += ground.bodies[segment.body].material.conductivity * (shares[k + 1] - shares[k]);
  }
  return conductivity;
}

}  // namespace

std::unique_ptr<PipesOnMesh> on_mesh(const Boreholes& /*field*/, const ExchangerSpec& exchanger) {
  return std::make_unique<BoresOnMesh>(exchanger);
}

double BoresOnMesh::count_sleeves(const Case& /*spec*/, const Grid& grid) const {
  double count = 0;
  for (const Bore& bore : exchanger_.bores()) count += grid.axes[bore.axis()].cells_over(bore.span(bore.axis()));
  return count;
}

void BoresOnMesh::lay(const Medium& medium, Placement& placement) const {
  const ExchangerSpec& spec = exchanger_;
  const Communicator& comm = medium.partition().comm();
  const std::vector<std::size_t>& starts = spec.as<Boreholes>()->string_starts;
  std::size_t count = spec.has_fluid() ? fewest_segments : 1;
  if (spec.pipe().u_tubes.intricate()) count = fewest_intricate_segments;
  for (const Bore& bore : spec.bores()) count = std::max(count, crossings(bore, medium).size() - 1);
  const StringDeal deal(starts, count, comm);
  placement.runs = deal.runs();
  placement.segments.resize(count * placement.runs.size());
  placement.plans.resize(placement.segments.size());

  std::map<std::pair<double, double>, std::size_t> known;
  for (std::size_t run = 0; run < placement.runs.size(); ++run) {
    const Bore& bore = spec.bores()[placement.runs[run].identity];
    std::vector<double> shares = crossings(bore, medium);
    while (shares.size() <= count) halve_longest(shares);
    // The resistance hardly depends on the ground, so bores in nearly the same share one multipole solution.
    const double conductivity =
        std::exp(std::round(100 * std::log(cut_bore(bore, !spec.has_fluid(), shares, medium, run, placement))) / 100);
    const auto [entry, added] = known.try_emplace({bore.radius, conductivity}, placement.sections.size());
    if (added) placement.sections.emplace_back(spec, bore.radius, conductivity);
    placement.runs[run].section = entry->second;
  }
  deal.keep_own(placement);
}

void BoresOnMesh::ring(const std::vector<double>& crowded, Placement& placement, Medium& medium) const {
  const auto radius = [&](std::size_t i) { return placement.section_of(i).radius(); };
  double count = 0;
  for (std::size_t i = 0; i < crowded.size(); ++i)
    count = std::max<double>(count, ring_count(radius(i), placement.segments[i].reach));
  count = std::min<double>(medium.partition().comm().max(count), Placement::most_rings);
  std::map<std::tuple<double, double, double, Departure>, std::shared_ptr<const Rings>> known;
  for (std::size_t i = 0; i < crowded.size(); ++i) {
    Placement::Segment& segment = placement.segments[i];
    const double allowed = pi * segment.reach * segment.reach / std::max(1.0, crowded[i]);
    const Departure departure = std::exchange(segment.departure, {});
    std::shared_ptr<const Rings>& rings = known[{radius(i), segment.reach, allowed, departure}];
    if (!rings) {
      Rings made = round_rings(radius(i), segment.reach, allowed, static_cast<int>(count));
      depart(made, departure);
      rings = std::make_shared<Rings>(std::move(made));
    }
    placement.plans[i].rings = rings;
    segment.claim = allowed * placement.plans[i].length;
  }
}

}  // namespace teplo
