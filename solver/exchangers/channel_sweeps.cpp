#include "exchangers/channel_sweeps.hpp"

#include <algorithm>

#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// The values of a bundle, from those of all pipes in one segment.
[[gnu::always_inline]] inline Lanes read_bundle(const double* row, std::size_t pipes, std::size_t bundle) {
  Lanes values;
  const double* own = row + bundle * lanes;
  const std::size_t left = pipes - bundle * lanes;
  if (left >= lanes) {
#pragma omp simd
    for (std::size_t p = 0; p < lanes; ++p) values[p] = own[p];
  } else {
#pragma GCC unroll 8
    for (std::size_t p = 0; p < lanes; ++p) values[p] = own[std::min(p, left - 1)];
  }
  return values;
}

/// The last pipe's own value is written after those of the lanes that only fill the bundle up.
[[gnu::always_inline]] inline void write_bundle(const Lanes& values, double* row, std::size_t pipes,
                                                std::size_t bundle) {
  double* own = row + bundle * lanes;
  const std::size_t left = pipes - bundle * lanes;
  if (left >= lanes) {
#pragma omp simd
    for (std::size_t p = 0; p < lanes; ++p) own[p] = values[p];
  } else {
#pragma GCC unroll 8
    for (std::size_t p = lanes; p-- > 0;) own[std::min(p, left - 1)] = values[p];
  }
}

/// (3 + N) / (3 + 2 N + N²) for N transfer units, written so that it holds at no flow.
[[gnu::always_inline]] inline double lean(double rate, double conductance) {
  return rate * (3 * rate + conductance) / (rate * (3 * rate + 2 * conductance) + conductance * conductance);
}

/// In a steady state, a loss takes the fluid 1 / (1 + lean) of its way down by the segment's middle. This is the share
/// of that way by which a step's `own_lean` misses the rest.
[[gnu::always_inline]] inline double missed_fall(double rate, double conductance, double own_lean) {
  const double steady = lean(rate + trickle, conductance);
  return (steady - own_lean) / (1 + steady);
}

[[gnu::always_inline]] inline void link_segment(const BundleLinks& bundle, const SegmentSize& size, int down,
                                                double per_second, SegmentLinks& links) {
  const Lanes &length = size.length, &capacity0 = size.capacities[down], &capacity1 = size.capacities[1 - down];
#pragma omp simd
  for (std::size_t p = 0; p < lanes; ++p) {
    const double rate = bundle.rate[p];
    const double held0 = links.held0[p] = capacity0[p] * per_second;
    const double held1 = links.held1[p] = capacity1[p] * per_second;
    const double out0 = links.outward0[p] = length[p] * bundle.outward0[p];
    const double out1 = links.outward1[p] = length[p] * bundle.outward1[p];
    const double between = links.between[p] = length[p] * bundle.between[p];
    const double prompt = links.prompt[p] = between * (1 - bundle.kept[p]);
    const double lean0 = links.lean0[p] = lean(rate, held0 + out0 + prompt);
    const double lean1 = links.lean1[p] = lean(rate, held1 + out1 + prompt);
    links.fall_per_loss0[p] = missed_fall(rate, out0 + between, lean0) * bundle.per_rate[p];
    links.fall_per_loss1[p] = missed_fall(rate, out1 + between, lean1) * bundle.per_rate[p];
  }
}

/// Takes `reflected` from the segment's lower face to its upper one.
[[gnu::always_inline]] inline void factor_segment(const BundleLinks& bundle, const SegmentLinks& links,
                                                  const Lanes& admittance, SegmentFactors& factors, Lanes& reflected) {
#pragma omp simd
  for (std::size_t p = 0; p < lanes; ++p) {
    const double out0 = links.outward0[p], out1 = links.outward1[p];
    const double lean0 = links.lean0[p], lean1 = links.lean1[p];
    const double node = factors.node_inverse[p] = 1 / (admittance[p] + out0 + out1);
    const double carried0 = bundle.rate[p] * (1 + lean0);
    const double carried1 = bundle.rate[p] * (1 + lean1);
    const double first = links.held0[p] + out0 + links.prompt[p] + carried0 - out0 * out0 * node;
    const double second = links.held1[p] + out1 + links.prompt[p] + carried1 - out1 * out1 * node;
    const double across = links.prompt[p] + out0 * out1 * node;
    const double scale = 1 / (first * second - across * across);
    const double inverse00 = factors.inverse00[p] = second * scale;
    const double inverse01 = factors.inverse01[p] = across * scale;
    const double inverse11 = factors.inverse11[p] = first * scale;

    const double below = factors.below[p] = reflected[p];
    const double echo = factors.echo[p] = 1 / (1 - (1 + lean0) * inverse01 * carried1 * below);
    const double back = below * echo * ((1 + lean0) * inverse00 * carried0 - lean0);
    factors.slope0[p] = inverse00 * carried0 + inverse01 * carried1 * back;
    const double slope1 = factors.slope1[p] = inverse01 * carried0 + inverse11 * carried1 * back;
    reflected[p] = slope1 + lean1 * (slope1 - back);
  }
}

/// 1 if the way down is channel 0, else -1.
double sense_of(const ChannelEquations& equations) { return equations.down == 0 ? 1 : -1; }

}  // namespace

TEPLO_VECTORISED void factor_channels(ChannelEquations& equations, double seconds, std::span<const double> admittance) {
  const std::vector<BundleLinks>& bundles = equations.bundles;
  std::vector<std::size_t> kinds(bundles.size());
  for (std::size_t b = 1; b < bundles.size(); ++b) kinds[b] = bundles[b] == bundles[b - 1] ? kinds[b - 1] : b;
  for (Lanes& reflected : equations.reflected) reflected.fill(1);
  std::size_t known = 0;
  std::size_t last_kind = 0;
  for (std::size_t k = equations.segments; k-- > 0;) {
    for (std::size_t b = bundles.size(); b-- > 0;) {
      const std::size_t i = k * bundles.size() + b;
      if (!equations.like_next[i] || kinds[b] != last_kind) {
        if (known++ == equations.links.size()) equations.links.emplace_back();
        link_segment(bundles[b], equations.sizes[i], equations.down, 1 / seconds, equations.links[known - 1]);
        last_kind = kinds[b];
      }
      equations.links_of[i] = known - 1;
      factor_segment(bundles[b], equations.links[known - 1],
                     read_bundle(&admittance[k * equations.pipes], equations.pipes, b), equations.factors[i],
                     equations.reflected[b]);
    }
  }
}

TEPLO_VECTORISED void reduce_channels(ChannelEquations& equations, std::span<const SegmentFluid> before,
                                      std::span<const double> source, std::span<const double> first) {
  const std::size_t pipes = equations.pipes, bundles = equations.bundles.size();
  const double sense = sense_of(equations);
  for (Lanes& returned : equations.returned) returned.fill(0);
  for (std::size_t k = equations.segments; k-- > 0;) {
    for (std::size_t b = bundles; b-- > 0;) {
      const std::size_t i = k * bundles + b;
      const BundleLinks& bundle = equations.bundles[b];
      const SegmentLinks& links = equations.links[equations.links_of[i]];
      const SegmentFactors& factors = equations.factors[i];
      const Lanes &old0 = before[i].channels[equations.down], &old1 = before[i].channels[1 - equations.down];
      const Lanes& gap = before[i].gap;
      const Lanes sources = read_bundle(&source[k * pipes], pipes, b);
      const Lanes firsts = read_bundle(&first[k * pipes], pipes, b);
      SegmentOffsets& offsets = equations.offsets[i];
      Lanes& returned = equations.returned[b];
#pragma omp simd
      for (std::size_t p = 0; p < lanes; ++p) {
        const double rate = bundle.rate[p], out0 = links.outward0[p], out1 = links.outward1[p];
        const double node = sources[p] * factors.node_inverse[p];
        const double passed = sense * links.between[p] * gap[p];
        const double lagging = bundle.kept[p] * passed;
        const double fall0 = offsets.fall[p] = links.fall_per_loss0[p] * (out0 * (old0[p] - firsts[p]) + passed);
        const double fall1 = links.fall_per_loss1[p] * (out1 * (old1[p] - firsts[p]) - passed);
        const double right0 = links.held0[p] * old0[p] + out0 * node - lagging + rate * fall0;
        const double right1 = links.held1[p] * old1[p] + out1 * node + lagging + rate * fall1;
        const double free0 = factors.inverse00[p] * right0 + factors.inverse01[p] * right1;
        const double free1 = factors.inverse01[p] * right0 + factors.inverse11[p] * right1;
        const double back = factors.echo[p] * (factors.below[p] * ((1 + links.lean0[p]) * free0 - fall0) + returned[p]);
        const double brought = rate * (1 + links.lean1[p]) * back;
        offsets.mean0[p] = free0 + factors.inverse01[p] * brought;
        const double mean1 = offsets.mean1[p] = free1 + factors.inverse11[p] * brought;
        returned[p] = mean1 + links.lean1[p] * (mean1 - back) - fall1;
      }
    }
  }
}

TEPLO_VECTORISED void solve_channels(ChannelEquations& equations, std::span<const double> inlets,
                                     std::span<const SegmentFluid> before, std::span<const double> source,
                                     std::span<SegmentFluid> after, std::span<double> first) {
  const std::size_t pipes = equations.pipes, bundles = equations.bundles.size();
  const double sense = sense_of(equations);
  for (std::size_t b = 0; b < bundles; ++b) equations.descending[b] = read_bundle(inlets.data(), pipes, b);
  for (std::size_t k = 0; k < equations.segments; ++k) {
    for (std::size_t b = 0; b < bundles; ++b) {
      const std::size_t i = k * bundles + b;
      const Lanes& kept = equations.bundles[b].kept;
      const SegmentLinks& links = equations.links[equations.links_of[i]];
      const SegmentFactors& factors = equations.factors[i];
      const SegmentOffsets& offsets = equations.offsets[i];
      Lanes &new0 = after[i].channels[equations.down], &new1 = after[i].channels[1 - equations.down];
      const Lanes& gap = before[i].gap;
      Lanes &new_gap = after[i].gap, &descending = equations.descending[b];
      const Lanes sources = read_bundle(&source[k * pipes], pipes, b);
      Lanes firsts;
#pragma omp simd
      for (std::size_t p = 0; p < lanes; ++p) {
        const double down = descending[p];
        const double mean0 = new0[p] = offsets.mean0[p] + factors.slope0[p] * down;
        const double mean1 = new1[p] = offsets.mean1[p] + factors.slope1[p] * down;
        new_gap[p] = kept[p] * gap[p] + (1 - kept[p]) * sense * (mean0 - mean1);
        descending[p] = mean0 + links.lean0[p] * (mean0 - down) - offsets.fall[p];
        firsts[p] = factors.node_inverse[p] * (sources[p] + links.outward0[p] * mean0 + links.outward1[p] * mean1);
      }
      write_bundle(firsts, &first[k * pipes], pipes, b);
    }
  }
}

}  // namespace teplo
