#include <map>

#include "exchangers/placement.hpp"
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

Spread spread_segment(const Bore& bore, const Placement::Segment& segment, const Body& host, const Grid& grid) {
  if (grid.geometry == Geometry::axisymmetric) return spread_on_axis(grid.axes[x_axis], bore.radius);
  const int second = bore.axis() == depth_axis ? y_axis : depth_axis;
  const auto path = [&](int axis) {
    return Interval{std::min(segment.from[axis], segment.to[axis]), std::max(segment.from[axis], segment.to[axis])};
  };
  const double scale = groundwater_capacity / (2 * host.material.conductivity);
  return spread_line(grid.axes[x_axis], grid.axes[second], path(x_axis), path(second), bore.radius,
                     {scale * host.darcy_velocity[x_axis], second == y_axis ? scale * host.darcy_velocity[y_axis] : 0});
}

/// Returns the mean conductivity of the ground along the bore.
double cut_bore(const Bore& bore, const std::vector<double>& shares, const Medium& medium, std::size_t run,
                Placement& placement) {
  const int along = bore.axis();
  const int second = along == depth_axis ? y_axis : depth_axis;
  const bool slants = bore.head[x_axis] != bore.foot[x_axis] || bore.head[second] != bore.foot[second];
  Spread spread;
  const Body* last = nullptr;
  double conductivity = 0;
  for (std::size_t k = 0; k + 1 < shares.size(); ++k) {
    const std::size_t place = k * placement.runs.size() + run;
    Placement::Segment& segment = placement.segments[place] = {bore.at(shares[k]), bore.at(shares[k + 1])};
    const Point middle = bore.at(0.5 * (shares[k] + shares[k + 1]));
    segment.body = medium.painter().shape_at(middle);
    const Body& host = medium.spec().bodies[segment.body];
    const bool flow_changes = last != nullptr && last != &host && last->speed() + host.speed() > 0;
    if (k == 0 || slants || flow_changes) spread = spread_segment(bore, segment, host, medium.grid());
    last = &host;
    Cell cell = medium.grid().locate(middle);
    for (const Spread::Weight& weight : spread.weights) {
      cell[x_axis] = weight.first;
      cell[second] = weight.second;
      segment.cells.push_back({cell, weight.share});
    }
    const double length = placement.plans[place].length = bore.length() * (shares[k + 1] - shares[k]);
    segment.reach = std::max(spread.equivalent_radius, 1.05 * bore.radius);
    segment.claim = pi * segment.reach * segment.reach * length;
    conductivity += host.material.conductivity * (shares[k + 1] - shares[k]);
  }
  return conductivity;
}

}  // namespace

void lay_bores(const ExchangerSpec& spec, const Medium& medium, Placement& placement) {
  const Communicator& comm = medium.partition().comm();
  const auto first_bore = [&](int rank) { return std::int64_t{spec.strings()} * rank / comm.size() * spec.in_series; };
  std::size_t count = spec.has_fluid() ? fewest_segments : 1;
  for (const Bore& bore : spec.bores) count = std::max(count, crossings(bore, medium).size() - 1);
  for (std::int64_t bore = first_bore(comm.rank()); bore < first_bore(comm.rank() + 1); ++bore) {
    placement.runs.push_back({bore, 1.0 / spec.strings(), 0});
  }
  placement.segments.resize(count * placement.runs.size());
  placement.plans.resize(placement.segments.size());

  std::map<std::pair<double, double>, std::size_t> known;
  for (std::size_t run = 0; run < placement.runs.size(); ++run) {
    const Bore& bore = spec.bores[placement.runs[run].identity];
    std::vector<double> shares = crossings(bore, medium);
    while (shares.size() <= count) halve_longest(shares);
    // The resistance hardly depends on the ground, so bores in nearly the same share one multipole solution.
    const double conductivity =
        std::exp(std::round(100 * std::log(cut_bore(bore, shares, medium, run, placement))) / 100);
    const auto [entry, added] = known.try_emplace({bore.radius, conductivity}, placement.sections.size());
    if (added) placement.sections.emplace_back(spec, bore.radius, conductivity);
    placement.runs[run].section = entry->second;
  }
}

}  // namespace teplo
