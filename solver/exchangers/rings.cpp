#include "exchangers/rings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "case/tube_row.hpp"

namespace teplo {
namespace {

using std::numbers::pi;

constexpr double ring_ratio = 1.5;
/// Rings are thinner toward the wall, where the first hour's heat stays.
constexpr double wall_grading = 1.2;

/// The outer rings keep at least this share of their resistance, and the whole sleeve does too.
constexpr double least_gradient = 0.1;

/// The radial gradient of a finite line source over an endless one's, as a mean along the stretch.
double end_factor(const Departure& departure, double radius) {
  double product = 1;
  for (const std::vector<Departure::End>& ends : departure.ends) {
    double sum = 1;
    for (const auto& [nearest, farthest, change] : ends)
      sum += change / 2 * (1 - (nearest + farthest) / (std::hypot(nearest, radius) + std::hypot(farthest, radius)));
    product *= sum;
  }
  return product;
}

}  // namespace

double Ring::distance_holding(double share) const {
  const double flare = std::pow(outer_perimeter / inner_perimeter, 2) - 1;
  return std::lerp(inner, outer, std::abs(flare) < 1e-6 ? share : std::log1p(share * flare) / std::log1p(flare));
}

int ring_count(double radius, double reach) {
  return std::max(2, static_cast<int>(std::ceil(std::log(reach / radius) / std::log(ring_ratio))));
}

Rings round_rings(double radius, double reach, double allowed, int count) {
  const double span = std::log(reach / radius);
  const auto edge = [&](int i) { return span * std::pow(static_cast<double>(i) / count, wall_grading); };
  Rings result{{}, span / (2 * pi)};
  for (int i = 0; i < count; ++i) {
    const double step = edge(i + 1) - edge(i);
    const double from = radius * std::exp(edge(i));
    const double to = from * std::exp(step);
    Ring ring{std::clamp(allowed - pi * from * from, 0.0, pi * (to * to - from * from)),
              from,
              to,
              2 * pi * from,
              2 * pi * to,
              edge(i) / (2 * pi),
              0,
              edge(i + 1) / (2 * pi)};
    // Where a steady profile has the ring's mean temperature; but the inner rings mostly see a rising one.
    ring.node = std::lerp(ring.inner, ring.outer, 2 * i < count ? 0.5 : 1 / -std::expm1(-2 * step) - 1 / (2 * step));
    result.rings.push_back(ring);
  }
  return result;
}

void depart(Rings& rings, const Departure& departure) {
  const double radius = rings.rings.front().inner_radius;
  const double onset = std::min(departure.onset, rings.rings.back().outer_radius);
  const auto radius_at = [&](double distance) { return radius * std::exp(2 * pi * distance); };
  // The share of the excess rises as r² / (r² + onset²) with the logarithm of the radius r.
  const auto beyond = [&](double distance) { return std::log(std::hypot(radius_at(distance), onset)) / (2 * pi); };
  const double outer_part = beyond(rings.host) - beyond(0);
  const double gain = std::max(departure.excess / outer_part, least_gradient - 1);
  const double scale = std::max((rings.host + departure.excess) / (rings.host + gain * outer_part), least_gradient);
  double plain = 0;
  double moved = 0;
  const auto move = [&](double& distance) {
    // Heat escapes along the pipe only through the ground between the wall and here, as wide as a disc of this radius.
    const double disc = radius * std::sqrt(std::expm1(2 * pi * (plain + distance)) + 1e-12);
    moved += departure.resistivity * scale * (distance - plain + gain * (beyond(distance) - beyond(plain))) *
             end_factor(departure, disc);
    plain = std::exchange(distance, moved);
  };
  for (Ring& ring : rings.rings) {
    for (double* distance : {&ring.inner, &ring.node, &ring.outer}) move(*distance);
  }
  rings.host = moved;
}

Rings row_rings(double radius, double pitch, double filled, double whole, double swelling, int count) {
  const TubeRow row{pitch};
  filled = std::lerp(row.area(radius), filled, swelling);
  whole = std::lerp(row.area(radius), whole, swelling);
  const double span = std::log(row.radius(filled) / radius);
  std::vector<double> edges;
  for (int i = 0; i <= count; ++i) edges.push_back(radius * std::exp(span * i / count));
  // One edge moves to where the circles touch, so that each ring is round or flat.
  const auto touching = static_cast<int>(std::lround(count * std::log(pitch / 2 / radius) / span));
  if (touching > 0 && touching < count) edges[touching] = pitch / 2;

  const double wall = row.distance(row.area(radius));
  Rings result{{}, row.distance(0.5 * (filled + whole)) - wall};
  for (int i = 0; i < count; ++i) {
    const double from = row.area(edges[i]);
    const double to = row.area(edges[i + 1]);
    const auto perimeter = [&](double edge) { return i < touching ? 2 * pi * edge : 2 * pitch; };
    Ring ring{(to - from) / swelling,    edges[i], edges[i + 1],           perimeter(edges[i]), perimeter(edges[i + 1]),
              row.distance(from) - wall, 0,        row.distance(to) - wall};
    ring.node = ring.distance_holding(0.5);
    result.rings.push_back(ring);
  }
  return result;
}

}  // namespace teplo
