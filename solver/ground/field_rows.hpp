// The loops of a step of the field, each over a row or a stretch of cells. Only the field's own files include this.
#pragma once

#include <cmath>

#include "ground/boundaries.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {

/// In a vector, as the compiler unrolls a loop that mixes them with floats.
inline constexpr std::size_t widest_doubles = 16;

/// Plain pointers, for loops that the compiler is to vectorise.
struct FieldArrays {
  Stencil::View stencil;
  const double* heat;  ///< From the loop's first cell on
  const double *trial, *temperature;
  double *enthalpy, *gain;
  float *change, *curvature;
};

TEPLO_VECTORISED static inline double extrapolate_row(FieldArrays a, double linear, double quadratic,
                                                      Partition::Stretch cells, double* trial) {
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const double change = (linear * a.change[c] + quadratic * a.curvature[c]) * cells.owned(c);
    trial[c] = a.temperature[c] + change;
    squares += change * change;
  }
  return squares;
}

// A cell's enthalpy at a temperature: where nothing freezes, and on the segments of what does.
struct SensibleHeat {
  const float* capacity;
  [[gnu::always_inline]] double at(std::size_t c, double temperature) const { return capacity[c] * temperature; }
};
struct HeatOnLines {
  const double *offsets, *slopes;
  [[gnu::always_inline]] double at(std::size_t c, double temperature) const {
    return offsets[c] + slopes[c] * temperature;
  }
};

/// W that the trial leaves unbalanced in the cell `c` of a row that begins at `first`.
template <class Held>
[[gnu::always_inline]] inline double residual_at(const FieldArrays& a, const Held& held, double carried, double rate,
                                                 std::size_t first, std::size_t c) {
  const double known = a.enthalpy[c] + a.heat[c - first] + carried * a.gain[c];
  return (known - held.at(c, a.trial[c])) * rate - a.stencil.outflow(a.trial, c);
}

template <class Held>
TEPLO_VECTORISED void residual_row(FieldArrays a, Held held, TimeWeights weights, std::size_t first, std::size_t end,
                                   double* result) {
  const double rate = 1 / weights.implicit;
  // The cells that do not fill a vector are done with some of those before them, and not one by one.
  const std::size_t whole = end - first < widest_doubles ? end : end - (end - first) % widest_doubles;
#pragma omp simd
  for (std::size_t c = first; c < whole; ++c) result[c - first] = residual_at(a, held, weights.carried, rate, first, c);
  if (whole == end) return;
#pragma omp simd
  for (std::size_t c = end - widest_doubles; c < end; ++c)
    result[c - first] = residual_at(a, held, weights.carried, rate, first, c);
}

template <class Value>
TEPLO_VECTORISED void scale_row(const Value* capacity, float rate, std::size_t count, float* mass) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c) mass[c] = static_cast<float>(capacity[c]) * rate;
}

TEPLO_VECTORISED static inline void departure_row(FieldArrays a, TimeWeights weights, double growth,
                                                  Partition::Stretch cells, float* result) {
#pragma omp simd
  for (std::size_t c = cells.first; c < cells.end; ++c)
    result[c] =
        static_cast<float>((weights.carried - growth) * a.gain[c] - weights.implicit * a.stencil.outflow(a.trial, c));
}

/// The larger of the damped departures times `scale`, and the bends in temperature times `bend_share`.
TEPLO_VECTORISED static inline double error_row(FieldArrays a, const float* departures, double scale, double growth,
                                                double bend_share, Partition::Stretch cells) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const double damped = scale * (std::abs(departures[c]) / (a.stencil.diagonal(c) + (1 - cells.owned(c))));
    const double bend = bend_share * std::abs(a.trial[c] - a.temperature[c] - growth * a.change[c]);
    const double error = (damped > bend ? damped : bend) * cells.owned(c);
    largest = error > largest ? error : largest;
  }
  return largest;
}

/// The largest bend in temperature, each times the share of its cell that is flushed in `seconds`, up to all.
template <class Value>
TEPLO_VECTORISED double flushed_bend_row(const double* trial, const double* temperature, const float* change,
                                         double growth, const float* flushing, const Value* capacity, double seconds,
                                         int count) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (int i = 0; i < count; ++i) {
    const double flushed = seconds * flushing[i] / capacity[i];
    const double bend = std::abs(trial[i] - temperature[i] - growth * change[i]) * (flushed < 1 ? flushed : 1);
    largest = bend > largest ? bend : largest;
  }
  return largest;
}

TEPLO_VECTORISED static inline void add_rows(const double* first, const double* second, std::size_t count,
                                             double* sum) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c) sum[c] = first[c] + second[c];
}

struct CommitSums {
  double moved = 0;
  double linear_miss = 0;  // squares of what each guess would have missed
  double quadratic_miss = 0;
  double largest_miss = 0;  // K, of the better guess in each cell
};

TEPLO_VECTORISED static inline void commit_row(FieldArrays a, TimeWeights weights, double linear, double quadratic,
                                               Partition::Stretch cells, CommitSums& sums) {
  const double per_curvature = 1 / (weights.step.length() * (weights.step.length() + weights.previous.length()));
  double moved = 0;
  double linear_miss = 0;
  double quadratic_miss = 0;
  double largest_miss = sums.largest_miss;
#pragma omp simd reduction(+ : moved, linear_miss, quadratic_miss) reduction(max : largest_miss)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const double own = cells.owned(c);
    const double gain = own * (weights.carried * a.gain[c] - weights.implicit * a.stencil.outflow(a.trial, c));
    a.gain[c] = gain;
    a.enthalpy[c] += gain + own * a.heat[c - cells.first];
    moved += std::abs(gain);
    const double change = own * (a.trial[c] - a.temperature[c]);
    const double bend = change - linear * a.change[c];
    const double rest = bend - quadratic * a.curvature[c];
    linear_miss += bend * bend;
    quadratic_miss += rest * rest;
    const double miss = std::abs(rest) < std::abs(bend) ? std::abs(rest) : std::abs(bend);
    largest_miss = miss > largest_miss ? miss : largest_miss;
    a.curvature[c] = static_cast<float>(bend * per_curvature);
    a.change[c] = static_cast<float>(change);
  }
  sums = {sums.moved + moved, sums.linear_miss + linear_miss, sums.quadratic_miss + quadratic_miss, largest_miss};
}

}  // namespace teplo
