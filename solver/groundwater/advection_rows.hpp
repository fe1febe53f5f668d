// The loops of advection, each over a stretch of cells or of their upper faces. Only advection.cpp includes this.
#pragma once

#include <cmath>

#include "case/ground_spec.hpp"
#include "linear/stencil.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {

struct SplitFaces {
  const double* flows;
  const float *upper_shares, *conducted, *dispersed;
  float *extra, *limited, *forward, *backward;
};

/// A central face is an upwind one that conducts less. It may take away what there is, and the rest is left to slopes.
TEPLO_VECTORISED static inline void split_faces(SplitFaces faces, std::size_t first, std::size_t end) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const auto rate = static_cast<float>(groundwater_capacity * faces.flows[c]);
    const float upward = rate > 0 ? rate : 0;
    const float downward = upward - rate;
    const float share = faces.upper_shares[c];
    const float wanted = share < 0 ? 0 : upward * share + downward * (1 - share);
    const float whole = faces.conducted[c] + faces.dispersed[c];
    const float taken = wanted < whole ? wanted : whole;
    faces.extra[c] = faces.dispersed[c] - taken;
    faces.limited[c] = rate * ((wanted - taken) / (wanted + 1e-30F));
    faces.forward[c] = whole - taken + downward;
    faces.backward[c] = whole - taken + upward;
  }
}

TEPLO_VECTORISED static inline void add_flushing(const double* flows, std::size_t stride, std::size_t first,
                                                 std::size_t end, float* flushing) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c)
    flushing[c] += static_cast<float>(groundwater_capacity / 2 * (std::abs(flows[c]) + std::abs(flows[c - stride])));
}

/// `result` may be `from`. A share of 1 leaves no trace of that.
TEPLO_VECTORISED static inline void blend(const double* from, const double* to, double share, std::size_t count,
                                          double* result) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c) result[c] = to[c] + (1 - share) * (from[c] - to[c]);
}

TEPLO_VECTORISED static inline void find_rises(const double* values, std::size_t stride, const float* weights,
                                               std::size_t first, std::size_t end, float* rises) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const auto before = static_cast<float>(values[c] - values[c - stride]);
    const auto after = static_cast<float>(values[c + stride] - values[c]);
    const float central = (before + after) * weights[c];
    const float least = before < after ? before : after;
    const float most = before < after ? after : before;
    const float high = least > 0 ? least : 0;
    const float low = most < 0 ? most : 0;
    const float capped = central < high ? central : high;
    rises[c] = capped > low ? capped : low;
  }
}

TEPLO_VECTORISED static inline void carry_slopes(const float* rates, const float* rises, std::size_t stride,
                                                 std::size_t first, std::size_t end, double* fluxes) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const double upward = rates[c] > 0 ? rates[c] : 0;
    fluxes[c] = upward * rises[c] + (upward - rates[c]) * rises[c + stride];
  }
}

TEPLO_VECTORISED static inline void add_gains(const double* fluxes, std::size_t stride, std::size_t first,
                                              std::size_t end, double* gains) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) gains[c] += fluxes[c - stride] - fluxes[c];
}

/// In K, if each cell alone took up the change from one of its gains to the other.
TEPLO_VECTORISED static inline double largest_shift(Stencil::View system, const double* proposed, const double* held,
                                                    std::size_t first, std::size_t end) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (std::size_t c = first; c < end; ++c) {
    const double shift = std::abs(proposed[c] - held[c]) / system.diagonal(c);
    largest = shift > largest ? shift : largest;
  }
  return largest;
}

struct Carriers {
  struct Along {
    const double* flows;
    const float* extra;
    std::size_t stride;
  };
  std::array<Along, 3> axes{};
  const double* mean;
  double reference;

  /// W from a cell to the next.
  [[gnu::always_inline]] double flux(const Along& axis, std::size_t c) const {
    const double lower = mean[c];
    const double upper = mean[c + axis.stride];
    const double flow = axis.flows[c];
    return groundwater_capacity * flow * ((flow > 0 ? lower : upper) - reference) + axis.extra[c] * (lower - upper);
  }
  [[gnu::always_inline]] double inflow(const Along& axis, std::size_t c) const {
    return flux(axis, c - axis.stride) - flux(axis, c);
  }
};

TEPLO_VECTORISED static inline void carry_row(Carriers given, const double* deferred, double seconds, std::size_t first,
                                              std::size_t end, double* gain) {
  const Carriers water = given;
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    gain[c] = seconds * (deferred[c] + water.inflow(water.axes[0], c) + water.inflow(water.axes[1], c) +
                         water.inflow(water.axes[2], c));
  }
}

}  // namespace teplo
