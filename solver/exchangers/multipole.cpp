#include "exchangers/multipole.hpp"

#include <cmath>
#include <numbers>

namespace teplo {
namespace {

using Complex = std::complex<double>;
using Strengths = std::vector<std::vector<Complex>>;  // by pipe, then order from 1

constexpr int most_rounds = 500;

double choose(int n, int k) {
  double result = 1;
  for (int i = 1; i <= k; ++i) result *= static_cast<double>(n - k + i) / i;
  return result;
}

Complex power(Complex base, int exponent) {
  Complex result = 1;
  for (int i = 0; i < exponent; ++i) result *= base;
  return result;
}

/// The problem with lengths in borehole radii and heat flows in kelvin.
struct Reduced {
  std::vector<Complex> z;
  std::vector<double> sources;
  double radius, sigma, beta;
  int order;

  /// The term of order k in the field that all else makes around pipe m.
  Complex expansion(const Strengths& strengths, std::size_t m, int k) const {
    Complex sum = 0;
    for (std::size_t n = 0; n < z.size(); ++n) {
      const Complex mirror = 1.0 / (1.0 - z[m] * std::conj(z[n]));
      const Complex near = n == m ? 0 : radius / (z[m] - z[n]);
      sum += sources[n] / k * (power(-near, k) + sigma * power(radius * std::conj(z[n]) * mirror, k));
      for (int j = 1; j <= order; ++j) {
        sum += strengths[n][j - 1] * choose(j + k - 1, j - 1) * power(near, j) * power(-near, k);
        for (int i = 0; i <= std::min(j, k); ++i) {
          sum += sigma * std::conj(strengths[n][j - 1]) * choose(j, i) * choose(j + k - i - 1, j - 1) *
                 power(radius, j + k) * power(z[m], j - i) * power(std::conj(z[n]), k - i) * power(mirror, j + k - i);
        }
      }
    }
    return sum;
  }

  double temperature(const Strengths& strengths, std::size_t m) const {
    double sum = sources[m] * beta;
    for (std::size_t n = 0; n < z.size(); ++n) {
      const Complex image = 1.0 - z[n] * std::conj(z[m]);
      sum -= sources[n] * (std::log(n == m ? radius : std::abs(z[m] - z[n])) + sigma * std::log(std::abs(image)));
      for (int j = 1; j <= order; ++j) {
        const Complex direct = n == m ? 0 : power(radius / (z[m] - z[n]), j);
        sum += std::real(strengths[n][j - 1] * (direct + sigma * power(radius * std::conj(z[m]) / image, j)));
      }
    }
    return sum;
  }
};

}  // namespace

std::vector<double> multipole_temperatures(const MultipoleProblem& problem, std::span<const double> heat, int order) {
  const double conductance = 2 * std::numbers::pi * problem.grout_conductivity;
  Reduced reduced{.radius = problem.pipe_radius / problem.borehole_radius,
                  .sigma = (problem.grout_conductivity - problem.ground_conductivity) /
                           (problem.grout_conductivity + problem.ground_conductivity),
                  .beta = conductance * problem.pipe_resistance,
                  .order = order};
  for (std::size_t n = 0; n < heat.size(); ++n) {
    reduced.z.push_back(problem.positions[n] / problem.borehole_radius);
    reduced.sources.push_back(heat[n] / conductance);
  }
  Strengths strengths(heat.size(), std::vector<Complex>(order));
  double change = 1;
  for (int round = 0; round < most_rounds && change > 1e-12; ++round) {
    change = 0;
    for (std::size_t m = 0; m < heat.size(); ++m) {
      for (int k = 1; k <= order; ++k) {
        const Complex next =
            -(1 - k * reduced.beta) / (1 + k * reduced.beta) * std::conj(reduced.expansion(strengths, m, k));
        change = std::max(change, std::abs(next - strengths[m][k - 1]));
        strengths[m][k - 1] = next;
      }
    }
  }
  std::vector<double> temperatures(heat.size());
  for (std::size_t m = 0; m < heat.size(); ++m) temperatures[m] = reduced.temperature(strengths, m);
  return temperatures;
}

}  // namespace teplo
