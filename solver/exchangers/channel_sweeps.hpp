#pragma once

// The arithmetic of a step of `Channels`, on bundles of pipes that fill a vector. Of each pair of names, 0 is the way
// down and 1 the way back.

#include <array>
#include <span>
#include <vector>

#include "exchangers/aligned.hpp"

namespace teplo {

/// One value for each pipe of a bundle.
struct alignas(cache_line) Lanes : std::array<double, cache_line / sizeof(double)> {};
inline constexpr std::size_t lanes = sizeof(Lanes) / sizeof(double);

/// W/K that keep a rate from being zero where it divides.
inline constexpr double trickle = 1e-100;

/// What is the same all along a bundle.
struct BundleLinks {
  Lanes rate, per_rate;               ///< W/K, and its inverse or else 0
  Lanes outward0, outward1, between;  ///< W/(m K)
  Lanes kept;                         ///< The share of the gap that the step keeps
  bool operator==(const BundleLinks&) const = default;
};

struct SegmentSize {
  Lanes length;                     ///< m
  std::array<Lanes, 2> capacities;  ///< J/K, by channel
  bool operator==(const SegmentSize&) const = default;
};

/// What follows from those for one segment. Neighbours that are alike share it.
struct SegmentLinks {
  Lanes held0, held1, outward0, outward1;  ///< W/K
  Lanes between, prompt;                   ///< W/K, in all and without a lag
  Lanes lean0, lean1;  ///< The outflow lies this many times as far beyond a channel's mean as the inflow lies before it
  Lanes fall_per_loss0, fall_per_loss1;  ///< K/W by which the outflow is colder still
};

/// A segment's equations, with its sleeves and all that lies below it eliminated.
struct SegmentFactors {
  Lanes inverse00, inverse01, inverse11;  ///< K/W of the channels' means
  Lanes below;                            ///< The flow back into it for each kelvin that flows down out of it
  Lanes echo;                             ///< The factor by which that comes round again
  Lanes node_inverse;                     ///< K/W of the sleeve's first node
  Lanes slope0, slope1;                   ///< Of the means, with the flow down into it
};

/// The right sides of those.
struct SegmentOffsets {
  Lanes mean0, mean1;  ///< °C, if what flows down into it has 0 °C
  Lanes fall;          ///< K, on the way down
};

struct SegmentFluid {
  std::array<Lanes, 2> channels;  ///< °C, by channel and not by way
  Lanes gap;
};

/// The equations of all segments. Segment k of bundle b has the index k × bundles + b. Spans go by the places of
/// `Channels`, and the last pipe fills up the last bundle.
struct ChannelEquations {
  std::size_t pipes = 0, segments = 0;
  int down = 0;  ///< The channel that the fluid enters

  // By bundle. The outlet is `reflected` times the inlet, plus `returned`.
  std::vector<BundleLinks> bundles;
  std::vector<Lanes> reflected, returned, descending;

  // By segment.
  std::vector<SegmentSize> sizes;
  std::vector<bool> like_next;        ///< Whether the next index has the same size
  std::vector<std::size_t> links_of;  ///< Its index in `links`
  std::vector<SegmentLinks> links;
  std::vector<SegmentFactors> factors;
  std::vector<SegmentOffsets> offsets;
};

/// Eliminates from the far end, for the `bundles` and each sleeve's admittance.
void factor_channels(ChannelEquations& equations, double seconds, std::span<const double> admittance);
void reduce_channels(ChannelEquations& equations, std::span<const SegmentFluid> before, std::span<const double> source,
                     std::span<const double> first);
void solve_channels(ChannelEquations& equations, std::span<const double> inlets, std::span<const SegmentFluid> before,
                    std::span<const double> source, std::span<SegmentFluid> after, std::span<double> first);

}  // namespace teplo
