// The loops of the seepage, each over a stretch of cells or of their upper faces. Only seepage.cpp includes this.
#pragma once

#include <cmath>

#include "groundwater/seepage.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {

TEPLO_VECTORISED static inline void add_drops(const double* head, std::size_t stride, const float* conductance,
                                              double strength, std::size_t count, double* flows) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c) flows[c] += strength * conductance[c] * (head[c] - head[c + stride]);
}

struct Halves {
  const float *lower, *upper;  ///< s/m² from the centres of the cells on those sides of a face
  const float *thickness, *passages, *drops;
  float* conductance;
  double* driven;
};

TEPLO_VECTORISED static inline void join_halves(Halves faces, std::size_t stride, std::size_t first, std::size_t end) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const float resistance =
        faces.lower[c] * faces.thickness[c] + faces.upper[c + stride] * faces.thickness[c + stride];
    faces.conductance[c] = faces.passages[c] / (resistance + (1 - faces.passages[c]));
    faces.driven[c] = static_cast<double>(faces.conductance[c]) * faces.drops[c];
  }
}

/// Returns the larger of `largest` and these cells' largest gain, and flow with a share of what is driven.
TEPLO_VECTORISED static inline std::array<double, 2> take_outflows(const FaceFlows& flows, const FaceFlows& driven,
                                                                   double driven_share,
                                                                   std::array<std::size_t, 3> stride, std::size_t first,
                                                                   std::span<double> gains,
                                                                   std::array<double, 2> largest) {
  const double *x = &flows[0][first], *y = &flows[1][first], *z = &flows[2][first];
  const double *below_x = x - stride[0], *below_y = y - stride[1], *below_z = z - stride[2];
  const double *driven_x = &driven[0][first], *driven_y = &driven[1][first], *driven_z = &driven[2][first];
  double* gain = gains.data();
  double most_gain = largest[0];
  double most_flow = largest[1];
#pragma omp simd reduction(max : most_gain, most_flow)
  for (std::size_t i = 0; i < gains.size(); ++i) {
    gain[i] -= (x[i] - below_x[i]) + (y[i] - below_y[i]) + (z[i] - below_z[i]);
    const double flow = std::abs(x[i]) + std::abs(y[i]) + std::abs(z[i]) +
                        driven_share * (std::abs(driven_x[i]) + std::abs(driven_y[i]) + std::abs(driven_z[i]));
    most_gain = std::abs(gain[i]) > most_gain ? std::abs(gain[i]) : most_gain;
    most_flow = flow > most_flow ? flow : most_flow;
  }
  return {most_gain, most_flow};
}

struct Stirring {
  Stencil::View stencil;
  const double *head, *temperature;

  /// m³ K/s, whichever way the water goes.
  [[gnu::always_inline]] double through(const float* conductance, std::size_t stride, std::size_t c) const {
    return conductance[c] * (head[c] - head[c + stride]) * (temperature[c] - temperature[c + stride]);
  }
  [[gnu::always_inline]] double along(const float* conductance, std::size_t stride, std::size_t c) const {
    return (through(conductance, stride, c) + through(conductance, stride, c - stride)) / 2;
  }
};

TEPLO_VECTORISED static inline double fastest_stirring(Stirring given, const float* capacity, std::size_t first,
                                                       std::size_t end) {
  const Stirring water = given;
  const Stencil::View faces = given.stencil;
  double fastest = 0;
#pragma omp simd reduction(max : fastest)
  for (std::size_t c = first; c < end; ++c) {
    const double brought =
        water.along(faces.x, faces.dx, c) + water.along(faces.y, faces.dy, c) + water.along(faces.z, faces.dz, c);
    const double rate = std::abs(brought) / capacity[c];
    fastest = rate > fastest ? rate : fastest;
  }
  return fastest;
}

}  // namespace teplo
