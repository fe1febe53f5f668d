#include "exchangers/rings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace teplo {
namespace {

using std::numbers::pi;

constexpr double ring_ratio = 1.5;

/// A circle cut off by a rectangle about the same centre.
struct Lattice {
  double narrow, wide;

  double cut_angle(double pitch, double radius) const { return std::acos(std::min(1.0, pitch / (2 * radius))); }
  double perimeter(double radius) const {
    return 4 * radius * (pi / 2 - cut_angle(narrow, radius) - cut_angle(wide, radius));
  }
  double area(double radius) const {
    const auto caps = [&](double pitch) {
      const double angle = cut_angle(pitch, radius);
      return radius * radius * (2 * angle - std::sin(2 * angle));
    };
    return pi * radius * radius - caps(narrow) - caps(wide);
  }
  double radius_holding(double wanted) const {
    double low = 0;
    double high = std::hypot(narrow, wide) / 2;
    for (int round = 0; round < 40; ++round) (area((low + high) / 2) < wanted ? low : high) = (low + high) / 2;
    return low;
  }
  /// The integral of dr / perimeter.
  double distance(double from, double to) const {
    constexpr int parts = 8;
    const double step = std::log(to / from) / parts;
    double sum = 0;
    for (int part = 0; part < parts; ++part) {
      const double radius = from * std::exp((part + 0.5) * step);
      sum += step * radius / perimeter(radius);
    }
    return sum;
  }
};

}  // namespace

double Ring::distance_holding(double share) const {
  const double flare = std::pow(outer_perimeter / inner_perimeter, 2) - 1;
  return std::lerp(inner, outer, std::abs(flare) < 1e-6 ? share : std::log1p(share * flare) / std::log1p(flare));
}

int ring_count(double radius, double reach) {
  return std::max(2, static_cast<int>(std::ceil(std::log(reach / radius) / std::log(ring_ratio))));
}

Rings round_rings(double radius, double reach, double allowed, int count) {
  const double step = std::log(reach / radius) / count;
  const double width = step / (2 * pi);
  Rings result{{}, count * width};
  for (int i = 0; i < count; ++i) {
    const double from = radius * std::exp(i * step);
    const double to = from * std::exp(step);
    Ring ring{std::clamp(allowed - pi * from * from, 0.0, pi * (to * to - from * from)),
              from,
              to,
              2 * pi * from,
              2 * pi * to,
              i * width,
              0,
              (i + 1) * width};
    // Where a steady profile has the ring's mean temperature.
    ring.node = ring.inner + width * (1 / -std::expm1(-2 * step) - 1 / (2 * step));
    result.rings.push_back(ring);
  }
  return result;
}

Rings lattice_rings(double radius, double narrow_pitch, double wide_pitch, double filled, double whole, int count) {
  const Lattice lattice{narrow_pitch, wide_pitch};
  const double reach = lattice.radius_holding(filled);
  Rings result;
  double distance = 0;
  for (int i = 0; i < count; ++i) {
    const double from = radius * std::pow(reach / radius, static_cast<double>(i) / count);
    const double to = from * std::pow(reach / radius, 1.0 / count);
    Ring ring{
        lattice.area(to) - lattice.area(from), from, to, lattice.perimeter(from), lattice.perimeter(to), distance};
    ring.outer = distance += lattice.distance(from, to);
    ring.node = ring.distance_holding(0.5);
    result.rings.push_back(ring);
  }
  // Half way through what is left, as a slab on the last ring.
  result.host = distance + (whole - filled) / (2 * std::pow(lattice.perimeter(reach), 2));
  return result;
}

}  // namespace teplo
