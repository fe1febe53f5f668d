#include "exchangers/sleeve_sweeps.hpp"

#include <array>

#include "exchangers/aligned.hpp"
#include "parallel/communicator.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

constexpr std::size_t tile_width = ChainLayout::width;

/// Four chains' values as one vector. A row of these stays in registers from node to node, where a compiler would keep
/// a row of plain numbers in memory.
using Pack [[gnu::vector_size(4 * sizeof(double)), gnu::may_alias]] = double;
constexpr std::size_t packs = tile_width * sizeof(double) / sizeof(Pack);

[[gnu::always_inline]] inline const Pack* packed(const double* values) { return reinterpret_cast<const Pack*>(values); }
[[gnu::always_inline]] inline Pack* packed(double* values) { return reinterpret_cast<Pack*>(values); }

/// From the hosts inward, for the tile that begins with the chain `first`.
[[gnu::always_inline]] inline void reduce_tile(const Chains& chains, std::size_t first, const double* temperatures,
                                               double share, double* sources) {
  const std::size_t host = chains.layout.nodes - 1;
  const std::size_t row = chains.layout.at(host, first);
  const Pack *before = packed(temperatures + row), *pulled = packed(chains.pulled + row);
  const Pack *start = packed(chains.forecast_start + first), *rise = packed(chains.forecast_rise + first);
  const Pack* lift = packed(chains.lift + first);
  Pack* resting = packed(chains.resting + row);
  Pack outer[packs];
#pragma GCC unroll 8
  for (std::size_t p = 0; p < packs; ++p)
    resting[p] = outer[p] = before[p] + pulled[p] * (start[p] + share * rise[p] - before[p]) + lift[p];
  for (std::size_t node = host - 1; node > 0; --node) {
    before -= packs;
    pulled -= packs;
    resting -= packs;
#pragma GCC unroll 8
    for (std::size_t p = 0; p < packs; ++p) resting[p] = outer[p] = before[p] + pulled[p] * (outer[p] - before[p]);
  }
  before = packed(temperatures + first);
  pulled = packed(chains.pulled + first);
  const Pack* admittance = packed(chains.admittance + first);
  Pack* source = packed(sources + first);
#pragma GCC unroll 8
  for (std::size_t p = 0; p < packs; ++p) source[p] = admittance[p] * (before[p] + pulled[p] * (outer[p] - before[p]));
}

/// From the first nodes outward.
[[gnu::always_inline]] inline void solve_tile(const Chains& chains, std::size_t first, double* temperatures) {
  const std::size_t nodes = chains.layout.nodes;
  const std::size_t row = chains.layout.at(1, first);
  const Pack *resting = packed(chains.resting + row), *passed = packed(chains.passed + row);
  Pack* after = packed(temperatures + row);
  Pack inner[packs];
#pragma GCC unroll 8
  for (std::size_t p = 0; p < packs; ++p) inner[p] = packed(temperatures + first)[p];
  for (std::size_t node = 1; node < nodes; ++node, resting += packs, passed += packs, after += packs) {
#pragma GCC unroll 8
    for (std::size_t p = 0; p < packs; ++p) after[p] = inner[p] = resting[p] + passed[p] * (inner[p] - resting[p]);
  }
}

/// One value for each chain of a tile.
struct alignas(cache_line) TileRow : std::array<double, tile_width> {};

/// Adds a tile's solution to the heat that is handed over, and to the means.
[[gnu::always_inline]] inline void count_tile(const Chains& chains, std::size_t first, const ChainStep& step,
                                              TileRow& walls, TileRow& surprises) {
  const ChainLayout& layout = chains.layout;
  const double* wall = step.after + layout.at(chains.wall, first);
  const double* ring = step.after + layout.at(layout.nodes - 2, first);
  const double* host = step.after + layout.at(layout.nodes - 1, first);
  const double* conductance = chains.conductance + layout.at(layout.nodes - 2, first);
  const double *start = chains.forecast_start + first, *rise = chains.forecast_rise + first;
  const double *length = chains.length + first, *heat_before = step.heat_before + first;
  double* heat_after = step.heat_after + first;
  const double seconds = step.seconds, share = step.share, per_length = step.per_length;
#pragma omp simd
  for (std::size_t c = 0; c < tile_width; ++c) {
    heat_after[c] = heat_before[c] + seconds * conductance[c] * (ring[c] - host[c]);
    const double departure = host[c] - (start[c] + share * rise[c]);
    walls[c] += summable(per_length * length[c] * wall[c]);
    surprises[c] += summable(per_length * length[c] * departure * departure);
  }
}

}  // namespace

TEPLO_VECTORISED void factor_chains(const Chains& chains, double seconds) {
  const double rate = 1 / seconds;
  const ChainLayout& layout = chains.layout;
  const std::size_t host = layout.nodes - 1;
  // Keeps a body without capacity from dividing by zero, in W/K.
  constexpr double least_admittance = 1e-100;
  for (std::size_t first = 0; first < layout.chains(); first += tile_width) {
    double *admittance = chains.admittance + first, *lift = chains.lift + first;
    const double *drift = chains.drift + first, *leak = chains.conductance + layout.at(host, first);
    const double* host_capacity = chains.capacity + layout.at(host, first);
#pragma omp simd
    for (std::size_t c = 0; c < tile_width; ++c) {
      const double own = host_capacity[c] * rate + leak[c];
      lift[c] = (own > 0 ? drift[c] : 0) / (own + least_admittance);
      admittance[c] = leak[c];
    }
    for (std::size_t node = layout.nodes; node-- > 0;) {
      const double* capacity = chains.capacity + layout.at(node, first);
      double* pulled = chains.pulled + layout.at(node, first);
#pragma omp simd
      for (std::size_t c = 0; c < tile_width; ++c) {
        const double own = capacity[c] * rate + admittance[c];
        pulled[c] = admittance[c] / (own + least_admittance);
        admittance[c] = own;
      }
      if (node == 0) break;
      const double* inward = chains.conductance + layout.at(node - 1, first);
      double* passed = chains.passed + layout.at(node, first);
#pragma omp simd
      for (std::size_t c = 0; c < tile_width; ++c) {
        passed[c] = inward[c] / (inward[c] + admittance[c] + least_admittance);
        admittance[c] *= passed[c];
      }
    }
  }
}

TEPLO_VECTORISED void reduce_chains(const Chains& chains, const double* before, double share, double* source) {
  for (std::size_t first = 0; first < chains.layout.chains(); first += tile_width)
    reduce_tile(chains, first, before, share, source);
}

TEPLO_VECTORISED ChainMeans solve_chains(const Chains& chains, const ChainStep& step) {
  TileRow walls{};
  TileRow surprises{};
  const std::size_t tiles = chains.layout.tiles;
  for (std::size_t tile = 0; tile < tiles; ++tile) {
    const std::size_t first = (step.backward ? tiles - 1 - tile : tile) * tile_width;
    solve_tile(chains, first, step.after);
    count_tile(chains, first, step, walls, surprises);
    reduce_tile(chains, first, step.after, step.next_share, step.next_source);
  }
  ChainMeans means;
  for (std::size_t c = 0; c < tile_width; ++c) means = {means.wall + walls[c], means.surprise + surprises[c]};
  return means;
}

}  // namespace teplo
