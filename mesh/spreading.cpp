#include "mesh/spreading.hpp"

#include <Eigen/SparseLU>
#include <cmath>
#include <numbers>

namespace teplo {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
constexpr double least_reach = 3;  // pipe radii
constexpr int margin = 4;          // cells between the weights and the edge of the small solve

/// The cells near a source along one axis. Beyond its ends the axis goes on as its mirror image, so weight that
/// falls outside returns to the cells inside.
struct Window {
  std::vector<int> cells;
  std::vector<double> centres;  // from the source
  std::vector<double> widths;
  std::vector<double> weights;

  int size() const { return static_cast<int>(cells.size()); }
};

/// Share of a hat function of half-width 1 that lies below a position.
double hat_integral(double position) {
  const double x = std::clamp(position, -1.0, 1.0);
  return 0.5 + x - 0.5 * x * std::abs(x);
}

int mirrored(int cell, int size) {
  const int folded = ((cell % (2 * size)) + 2 * size) % (2 * size);
  return folded < size ? folded : 2 * size - 1 - folded;
}

Window window_around(const Axis& axis, Interval path, double radius) {
  const double position = path.middle();
  const int home = axis.locate(position);
  const auto width = [&](int cell) { return axis.width(mirrored(cell, axis.size())); };
  // The local cell size, taken between cell centres so that it is the same on both sides of a face.
  const double offset = position - axis.centre(home);
  const int neighbour = offset < 0 ? home - 1 : home + 1;
  const double size = std::lerp(width(home), width(neighbour), std::abs(offset) / width(home));
  // A slanting pipe's path adds its own variance to the hat's.
  const double reach = std::hypot(std::max(size, least_reach * radius), path.length() / std::numbers::sqrt2);

  int cell = home;
  double face = axis.cell(home).from - position;
  for (int spare = margin; spare > 0; face -= width(--cell)) spare -= face <= -reach ? 1 : 0;
  Window window;
  for (int spare = margin; spare > 0; face += width(cell++)) {
    spare -= face >= reach ? 1 : 0;
    window.cells.push_back(mirrored(cell, axis.size()));
    window.centres.push_back(face + width(cell) / 2);
    window.widths.push_back(width(cell));
    window.weights.push_back(hat_integral((face + width(cell)) / reach) - hat_integral(face / reach));
  }
  return window;
}

/// Solves for a unit source on the window, with the exact solution held on its rim: -ln(r) / 2π at rest, and the
/// moving line source in a drift.
double equivalent_radius(const Window& a, const Window& b, double radius, std::array<double, 2> drift) {
  const double speed = std::hypot(drift[0], drift[1]);
  const auto exact = [&](double x, double y) {
    const double r = std::hypot(x, y);
    if (speed == 0) return -std::log(r);
    return speed * r > 500 ? 0 : std::exp(drift[0] * x + drift[1] * y) * std::cyl_bessel_k(0, speed * r);
  };
  const auto index = [&](int i, int j) { return i + a.size() * j; };
  const auto on_rim = [&](int i, int j) { return i == 0 || j == 0 || i == a.size() - 1 || j == b.size() - 1; };
  const int size = a.size() * b.size();
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(size);
  Eigen::VectorXd from_rim = Eigen::VectorXd::Zero(size);
  for (int j = 0; j < b.size(); ++j) {
    for (int i = 0; i < a.size(); ++i) {
      const int row = index(i, j);
      if (on_rim(i, j)) {
        entries.emplace_back(row, row, 1);
        continue;
      }
      weights[row] = a.weights[i] * b.weights[j];
      for (const auto& [m, n] : {std::pair{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
        const double conductance = n == j ? b.widths[j] / std::abs(a.centres[m] - a.centres[i])
                                          : a.widths[i] / std::abs(b.centres[n] - b.centres[j]);
        const double outflow = n == j ? 2 * drift[0] * (m - i) * b.widths[j] : 2 * drift[1] * (n - j) * a.widths[i];
        const double share =
            n == j ? a.widths[i] / (a.widths[i] + a.widths[m]) : b.widths[j] / (b.widths[j] + b.widths[n]);
        const double link = conductance - outflow * share;
        entries.emplace_back(row, row, link);
        if (on_rim(m, n)) {
          from_rim[row] += link * exact(a.centres[m], b.centres[n]) / two_pi;
        } else {
          entries.emplace_back(row, index(m, n), -link);
        }
      }
    }
  }
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  const Eigen::VectorXd solution = Eigen::SparseLU<Eigen::SparseMatrix<double>>(matrix).solve(weights + from_rim);
  const double reduced = std::min(speed * radius, 500.0);
  const double wall = speed == 0 ? exact(radius, 0) : std::cyl_bessel_i(0, reduced) * std::cyl_bessel_k(0, reduced);
  return radius * std::exp(wall - two_pi * weights.dot(solution));
}

}  // namespace

Spread spread_line(const Axis& first, const Axis& second, Interval a, Interval b, double radius,
                   std::array<double, 2> drift) {
  const Window along_first = window_around(first, a, radius);
  const Window along_second = window_around(second, b, radius);
  Spread spread{{}, equivalent_radius(along_first, along_second, radius, drift)};
  for (int j = 0; j < along_second.size(); ++j) {
    for (int i = 0; i < along_first.size(); ++i) {
      const double share = along_first.weights[i] * along_second.weights[j];
      if (share > 1e-15) spread.weights.push_back({along_first.cells[i], along_second.cells[j], share});
    }
  }
  return spread;
}

Spread spread_on_axis(const Axis& rings, double radius) {
  const std::vector<double>& faces = rings.faces();
  // A wide bell, over two rings at least: from a narrower one the sleeve would take most of the volume.
  const int last = std::min(std::max(1, rings.locate(3 * least_reach * radius)), rings.size() - 1);
  const auto share_within = [&](int face) {
    const auto area = [&](int outer) { return faces[outer] * faces[outer] - faces[0] * faces[0]; };
    return 1 - std::pow(1 - std::min(1.0, area(face) / area(last + 1)), 2);
  };
  // March inward from where the grid's solution is taken as exact; `potential` is 2π times a unit source's.
  const int anchor = std::min(last + margin, rings.size() - 1);
  double potential = -std::log(rings.centre(anchor));
  double mean = 0;
  Spread spread;
  for (int ring = anchor; ring >= 0; --ring) {
    if (ring < anchor)
      potential += share_within(ring + 1) * (rings.centre(ring + 1) - rings.centre(ring)) / faces[ring + 1];
    if (ring > last) continue;
    spread.weights.push_back({ring, 0, share_within(ring + 1) - share_within(ring)});
    mean += spread.weights.back().share * potential;
  }
  spread.equivalent_radius = std::exp(-mean);
  return spread;
}

}  // namespace teplo
