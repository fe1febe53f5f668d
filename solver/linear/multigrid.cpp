#include "linear/multigrid.hpp"

#include <optional>
#include <utility>

#include "linear/coarsening.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// Jacobi weights that together are the Chebyshev polynomial for eigenvalues from 0.4 to 2.
constexpr std::array<float, 2> weights{0.566F, 1.577F};
/// Smoothing alone solves a level on which heat capacity is at least this share of every diagonal.
constexpr float dominant_mass = 0.1F;

/// A cell with this share is all but alone, and is weighted so that one sweep solves it. In a cell that is freezing,
/// the quarter that the polynomial would leave is much latent heat.
constexpr float isolating_mass = 0.8F;
/// A flow gives the operator complex eigenvalues, which those weights would amplify. In a cell that sees nothing but
/// flow they are divided by 1 and this. From 0.3 to 0.6 the number of cycles hardly changes.
constexpr float flow_damping = 0.5F;

/// Returns the least share of heat capacity in a diagonal. Ghosts are left 0.
template <Stencil::Kind Kind>
TEPLO_VECTORISED float invert_diagonal(Stencil::View stencil, Partition::Stretch cells, float* inverse) {
  float least = 1;
#pragma omp simd reduction(min : least)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const float own = cells.owned(c);
    const float plain = own / (stencil.diagonal(c) + (1 - own));
    const float share = stencil.mass[c] * plain + (1 - own);
    float weight = 1;
    if constexpr (Kind == Stencil::Kind::flowing) {
      const float flows =
          plain * (std::abs(stencil.x[c] - stencil.back_x[c]) + std::abs(stencil.y[c] - stencil.back_y[c]) +
                   std::abs(stencil.z[c] - stencil.back_z[c]));
      weight /= 1 + flow_damping * (flows < 1 ? flows : 1);
    }
    inverse[c] = plain * (share > isolating_mass ? 1 / weights[1] : weight);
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

/// Sweeps run straight through the ghosts between rows. Beyond the boundary, an inverse diagonal of 0 keeps them at 0.
struct Multigrid::Level {
  Level(const std::array<Axis, 3>& level_axes, const Partition& level_partition, const Stencil* given,
        Stencil::Kind kind)
      : axes(level_axes), partition(level_partition), layout(partition.layout()), stencil(given) {
    if (given == nullptr) stencil = &own_stencil.emplace(layout, kind);
    for (std::vector<float>* values : {&inverse, &right, &solution, &scratch}) values->resize(layout.size);
  }

  /// Runs `prepare(first, end)` on whole layers of the solution, then `first` from there into the scratch array and
  /// `second` back, each as `sweep(from, to)` over cells. Each follows a layer behind the one before, while the
  /// operator is in cache. Next to another rank, `second` is repeated once that rank's `first` has arrived.
  template <class Prepare, class First, class Second>
  void sweep(Prepare&& prepare, First&& first, Second&& second) {
    constexpr std::size_t least_stretch = 4096;
    constexpr std::size_t line = 64 / sizeof(float);
    const std::size_t layer = std::max(layout.stride[depth_axis], layout.stride[y_axis]);
    const std::size_t together = layer * (1 + least_stretch / layer);
    // Stretches end on lines of the cache, as arrays begin on them.
    const auto behind = [&](std::size_t place, std::size_t whole) {
      return place >= whole ? layout.end()
                            : std::clamp((std::max(place, layer) - layer) / line * line, layout.begin(), layout.end());
    };
    const auto run = [](auto& work, std::size_t from, std::size_t to) {
      const std::size_t aligned = std::min(to, (from + line - 1) / line * line);
      if (from < aligned) work(from, aligned);
      work(aligned, to);
    };
    for (std::size_t prepared = 0, firsts = layout.begin(), seconds = firsts; prepared < layout.size;) {
      const std::size_t next = std::min(prepared + together, layout.size);
      prepare(std::exchange(prepared, next), next);
      const std::size_t next_firsts = behind(prepared, layout.size);
      run(first, std::exchange(firsts, next_firsts), next_firsts);
      const std::size_t next_seconds = behind(firsts, layout.end());
      run(second, std::exchange(seconds, next_seconds), next_seconds);
    }
    partition.exchange(scratch);
    for (int side = 0; side < 6; ++side) {
      Block edge = layout.owned;
      const int across = side / 2;
      if (side % 2 == 0 ? edge.start[across] == 0 : edge.end(across) == axes[across].size()) continue;
      edge.start[across] = side % 2 == 0 ? edge.start[across] : edge.end(across) - 1;
      edge.count[across] = 1;
      const int length = std::exchange(edge.count[0], 1);
      edge.for_each([&](const Cell& cell) { second(layout.index(cell), layout.index(cell) + length); });
    }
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
  levels_.push_back(std::make_unique<Level>(grid.axes, partition, &stencil, stencil.kind));
}

Multigrid::~Multigrid() = default;

void Multigrid::add_level() {
  Level& fine = *levels_.back();
  const double width = levels_.size() > 1 ? levels_[levels_.size() - 2]->coarsening->width() : 0;
  const Coarsening& coarsening = fine.coarsening.emplace(fine.axes, fine.partition, width);
  levels_.push_back(std::make_unique<Level>(coarsening.axes(), coarsening.partition(), nullptr, fine.stencil->kind));
}

void Multigrid::update(bool faces_changed) {
  if (faces_changed) with_faces_ = 1;
  for (active_ = 1;; ++active_) {
    Level& level = *levels_[active_ - 1];
    const auto invert = level.stencil->kind == Stencil::Kind::flowing ? invert_diagonal<Stencil::Kind::flowing>
                                                                      : invert_diagonal<Stencil::Kind::symmetric>;
    float least = 1;
    level.partition.for_each_stretch([&](Partition::Stretch cells) {
      least = std::min(least, invert(level.stencil->view(), cells, level.inverse.data()));
    });
    level.partition.exchange(level.inverse);
    if (-level.partition.comm().max(-least) >= dominant_mass || level.partition.whole().size() == 1) return;
    if (active_ == levels_.size()) add_level();
    Stencil& coarse = *levels_[active_]->own_stencil;
    level.coarsening->restrict(level.stencil->mass, coarse.mass);
    levels_[active_]->partition.exchange(coarse.mass);
    if (active_ < with_faces_) continue;
    level.coarsening->coarsen_faces(*level.stencil, coarse);
    ++with_faces_;
  }
}

void Multigrid::cycle(std::size_t depth) {
  Level& level = *levels_[depth];
  work_ += static_cast<double>(level.layout.owned.size());
  level.partition.exchange(level.right);
  const auto from_zero = [&level](std::size_t first, std::size_t end) {
    relax_from_zero(level.inverse.data(), level.right.data(), weights[0], first, end, level.solution.data());
  };
  const auto before = level.smoothing(weights[1], level.solution, level.scratch);
  const auto after = level.smoothing(weights[0], level.solution, level.scratch);
  const auto last = level.smoothing(weights[1], level.scratch, level.solution);
  if (depth + 1 == active_) {
    level.sweep(from_zero, before, [](std::size_t /*from*/, std::size_t /*to*/) {});
    level.solution.swap(level.scratch);
    return level.sweep([](std::size_t /*first*/, std::size_t /*end*/) {}, after, last);
  }
  level.sweep(from_zero, before, [&level](std::size_t from, std::size_t to) {
    find_residual(level.stencil->view(), level.inverse.data(), level.right.data(), level.scratch.data(), from, to,
                  level.solution.data());
  });
  level.solution.swap(level.scratch);
  level.partition.exchange(level.scratch);
  Level& coarse = *levels_[depth + 1];
  level.coarsening->restrict(level.scratch, coarse.right);
  cycle(depth + 1);
  const std::vector<float>& parents = level.coarsening->parents_of(coarse.solution);
  const auto correct = [&](std::size_t first, std::size_t end) {
    level.coarsening->prolong(parents, first, end, level.solution);
  };
  level.sweep(correct, after, last);
}

std::vector<float>& Multigrid::right() { return levels_.front()->right; }

std::vector<float>& Multigrid::scratch() { return levels_.front()->scratch; }

const std::vector<float>& Multigrid::solution() const { return levels_.front()->solution; }

void Multigrid::load(const double* right) {
  [[maybe_unused]] const FlushToZero flush;
  Level& level = *levels_.front();
  level.layout.for_each_row([&](std::size_t first, std::size_t packed) {
    convert(right + packed, &level.right[first], level.layout.owned.count[0]);
  });
}

void Multigrid::cycle() {
  [[maybe_unused]] const FlushToZero flush;
  cycle(0);
}

void Multigrid::apply(const double* right, double* solution) {
  load(right);
  cycle();
  const Level& level = *levels_.front();
  level.layout.for_each_row([&](std::size_t first, std::size_t packed) {
    convert(&level.solution[first], solution + packed, level.layout.owned.count[0]);
  });
}

}  // namespace teplo
