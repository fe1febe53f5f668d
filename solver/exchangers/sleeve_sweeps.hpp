#pragma once

// The arithmetic of a step of sleeves, which is one of backward Euler for chains of nodes.
//
// A node and all beyond it act as one body. That body's temperature, were it cut off from what lies further in, is the
// node's `resting` one. It lies a share `pulled` of the way from the node's old temperature to the next node's resting
// one. The new temperature lies a share `passed` of the way from the resting one to the new one of the node before.

#include <cstddef>

namespace teplo {

/// Where the nodes of chains lie in an array. All the first nodes come first, as the fluid reads those. The others are
/// in tiles of a few chains, node by node, so that loops vectorise across the chains and a tile stays in the nearest
/// cache through all its sweeps.
struct ChainLayout {
  /// Chains in a tile: enough vectors that each has its result by the time that its turn comes again.
  static constexpr std::size_t width = 32;

  std::size_t tiles = 0, nodes = 1;

  /// With those that fill up the last tile.
  std::size_t chains() const { return tiles * width; }
  std::size_t size() const { return chains() * nodes; }
  std::size_t at(std::size_t node, std::size_t chain) const {
    return node == 0 ? chain : chains() + (chain / width * (nodes - 1) + node - 1) * width + chain % width;
  }
};

/// Plain pointers to the equations of a step.
struct Chains {
  ChainLayout layout;
  std::size_t wall;                   ///< The node that is the wall
  const double* capacity;             ///< J/K, by node
  const double* conductance;          ///< W/K, by node, to the next one or from the host to its forecast
  double *pulled, *passed, *resting;  ///< By node
  // By chain:
  const double* length;                          ///< m
  const double *forecast_start, *forecast_rise;  ///< °C and K
  const double* drift;                           ///< W into the host
  double* lift;                                  ///< K that this adds to its resting temperature
  double* admittance;                            ///< W/K of the first node
};

/// Finds `pulled`, `passed`, `lift` and `admittance` for steps of a length.
void factor_chains(const Chains& chains, double seconds);

/// Finds `resting`, and the first nodes' sources in W, for a step from `before` that ends at a share of the forecast.
void reduce_chains(const Chains& chains, const double* before, double share, double* source);

/// One solution of a step.
struct ChainStep {
  double seconds;
  double share, next_share;   ///< Of the forecast, at the end of this step and of a next one of the same length
  double per_length;          ///< 1/m, of all the pipe over which the means are taken
  double* after;              ///< °C by node, given for the first nodes
  const double* heat_before;  ///< J handed to each host
  double* heat_after;
  double* next_source;  ///< As `reduce_chains` would find it for that next step
  bool backward;        ///< The order of the tiles, which changes no result
};

/// The part of some chains in the means over a length of pipe.
struct ChainMeans {
  double wall = 0;
  double surprise = 0;  ///< Of the square of the host's departure from its forecast
};

/// Solves a step that has been reduced, and reduces the next while each tile is at hand. That replaces `resting`.
ChainMeans solve_chains(const Chains& chains, const ChainStep& step);

}  // namespace teplo
