#include "ground/multigrid.hpp"

#include <optional>
#include <utility>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

#include "ground/coarsening.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// Jacobi weights that together are the Chebyshev polynomial for eigenvalues from 0.4 to 2.
constexpr std::array<float, 2> weights{0.566F, 1.577F};
/// Smoothing alone solves a level on which heat capacity is at least this share of every diagonal.
constexpr float dominant_mass = 0.2F;

/// Far from a disturbance values fall below the range of float, where arithmetic is slow unless it flushes to zero.
class FlushToZero {
#if defined(__SSE2__)
 public:
  FlushToZero() { _mm_setcsr(saved_ | 0x8040U); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
  ~FlushToZero() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

TEPLO_VECTORISED float invert_diagonal(Stencil::View stencil, std::size_t first, std::size_t end, float* inverse) {
  float least = 1;
#pragma omp simd reduction(min : least)
  for (std::size_t c = first; c < end; ++c) {
    inverse[c] = 1 / stencil.diagonal(c);
    const float share = stencil.mass[c] * inverse[c];
    least = share < least ? share : least;
  }
  return least;
}

TEPLO_VECTORISED void relax_from_zero(const float* inverse, const float* right, float weight, std::size_t first,
                                      std::size_t end, float* result) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) result[c] = weight * inverse[c] * right[c];
}

TEPLO_VECTORISED void relax(Stencil::View stencil, const float* inverse, const float* right, const float* values,
                            float weight, std::size_t first, std::size_t end, float* result) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c)
    result[c] = values[c] + weight * inverse[c] * (right[c] - stencil.apply(values, c));
}

TEPLO_VECTORISED void find_residual(Stencil::View stencil, const float* inverse, const float* right,
                                    const float* values, std::size_t first, std::size_t end, float* result) {
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const float residual = right[c] - stencil.apply(values, c);
    result[c] = inverse[c] > 0 ? residual : 0;
  }
}

template <class From, class To>
TEPLO_VECTORISED void convert(const From* from, To* to, int length) {
#pragma omp simd
  for (int i = 0; i < length; ++i) to[i] = static_cast<To>(from[i]);
}

}  // namespace

/// Sweeps run straight through the ghosts between rows; an inverse diagonal of 0 keeps those at 0.
struct Multigrid::Level {
  Level(const std::array<Axis, 3>& level_axes, const Partition& level_partition, const Stencil* given)
      : axes(level_axes), partition(level_partition), layout(partition.layout()), stencil(given) {
    if (given == nullptr) stencil = &own_stencil.emplace(layout);
    for (std::vector<float>* values : {&inverse, &right, &solution, &scratch}) values->resize(layout.size);
  }

  /// Runs `first` from the solution into the scratch array and `second` back, each as `sweep(from, to)` over cells.
  /// Where ranks hold whole layers, the second follows a layer behind the first, while the operator is in cache.
  template <class First, class Second>
  void sweep_twice(First&& first, Second&& second) {
    constexpr std::size_t stretch = 2048;
    const int axis = layout.stride[depth_axis] > 0 ? depth_axis : y_axis;
    const std::size_t layer = layout.stride[axis];
    const std::size_t begin = layout.begin();
    const std::size_t end = layout.end();
    // Next to another rank, the second sweep has to wait for that rank's first.
    std::size_t from = std::min(end, begin + (layout.owned.start[axis] > 0 ? layer : 0));
    std::size_t to = std::max(from, end - std::min(end, layout.owned.end(axis) < axes[axis].size() ? layer : 0));
    if (static_cast<int>(partition.cuts()[axis].size()) - 1 != partition.comm().size()) from = to = end;
    partition.exchange(solution);
    std::size_t done = from;
    for (std::size_t at = begin; at < end; at += stretch) {
      first(at, std::min(end, at + stretch));
      const std::size_t ready = at + stretch >= end ? to : std::min(to, at + stretch - std::min(layer, at + stretch));
      if (ready > done) second(std::exchange(done, ready), ready);
    }
    partition.exchange(scratch);
    second(begin, from);
    second(to, end);
  }

  auto smoothing(float weight, const std::vector<float>& values, std::vector<float>& result) {
    return [this, weight, &values, &result](std::size_t from, std::size_t to) {
      relax(stencil->view(), inverse.data(), right.data(), values.data(), weight, from, to, result.data());
    };
  }

  const std::array<Axis, 3>& axes;
  const Partition& partition;
  const Layout& layout;
  const Stencil* stencil;
  std::optional<Stencil> own_stencil;
  std::optional<Coarsening> coarsening;
  std::vector<float> inverse, right, solution, scratch;
};

Multigrid::Multigrid(const Grid& grid, const Partition& partition, const Stencil& stencil) {
  levels_.push_back(std::make_unique<Level>(grid.axes, partition, &stencil));
}

Multigrid::~Multigrid() = default;

void Multigrid::add_level() {
  Level& fine = *levels_.back();
  const double width = levels_.size() > 1 ? levels_[levels_.size() - 2]->coarsening->width() : 0;
  const Coarsening& coarsening = fine.coarsening.emplace(fine.axes, fine.partition, width);
  levels_.push_back(std::make_unique<Level>(coarsening.axes(), coarsening.partition(), nullptr));
}

void Multigrid::update() {
  for (active_ = 1;; ++active_) {
    Level& level = *levels_[active_ - 1];
    float least = 1;
    level.layout.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
      least = std::min(least, invert_diagonal(level.stencil->view(), first, first + level.layout.owned.count[0],
                                              level.inverse.data()));
    });
    if (-level.partition.comm().max(-least) >= dominant_mass || level.partition.whole().size() == 1) return;
    if (active_ == levels_.size()) add_level();
    level.coarsening->coarsen(*level.stencil, *levels_[active_]->own_stencil);
  }
}

void Multigrid::cycle(std::size_t depth) {
  Level& level = *levels_[depth];
  relax_from_zero(level.inverse.data(), level.right.data(), weights[0], level.layout.begin(), level.layout.end(),
                  level.solution.data());
  if (depth + 1 < active_) {
    Level& coarse = *levels_[depth + 1];
    level.sweep_twice(level.smoothing(weights[1], level.solution, level.scratch),
                      [&level](std::size_t from, std::size_t to) {
                        find_residual(level.stencil->view(), level.inverse.data(), level.right.data(),
                                      level.scratch.data(), from, to, level.solution.data());
                      });
    level.solution.swap(level.scratch);
    level.partition.exchange(level.scratch);
    level.coarsening->restrict(level.scratch, coarse.right);
    cycle(depth + 1);
    coarse.partition.exchange(coarse.solution);
    level.coarsening->prolong(coarse.solution, level.solution);
  } else {
    level.partition.exchange(level.solution);
    level.smoothing(weights[1], level.solution, level.scratch)(level.layout.begin(), level.layout.end());
    level.solution.swap(level.scratch);
  }
  level.sweep_twice(level.smoothing(weights[0], level.solution, level.scratch),
                    level.smoothing(weights[1], level.scratch, level.solution));
}

void Multigrid::apply(const double* right, double* solution) {
  [[maybe_unused]] const FlushToZero flush;
  Level& level = *levels_.front();
  const int length = level.layout.owned.count[0];
  level.layout.for_each_row(
      [&](std::size_t first, std::size_t packed) { convert(right + packed, &level.right[first], length); });
  cycle(0);
  level.layout.for_each_row(
      [&](std::size_t first, std::size_t packed) { convert(&level.solution[first], solution + packed, length); });
}

}  // namespace teplo
