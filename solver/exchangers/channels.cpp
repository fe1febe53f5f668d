#include "exchangers/channels.hpp"

#include <algorithm>

namespace teplo {

Channels::Channels(std::size_t pipes, std::span<const double> lengths,
                   const std::array<std::vector<double>, 2>& capacities, std::span<const double> temperatures) {
  if (lengths.empty()) return;
  equations_.pipes = pipes;
  const std::size_t bundles = (pipes + lanes - 1) / lanes;
  equations_.segments = lengths.size() / pipes;
  equations_.bundles.resize(bundles);
  for (auto* values : {&equations_.reflected, &equations_.returned, &equations_.descending}) values->resize(bundles);
  const std::size_t count = equations_.segments * bundles;
  equations_.sizes.resize(count);
  equations_.like_next.resize(count);
  equations_.links_of.resize(count);
  equations_.factors.resize(count);
  equations_.offsets.resize(count);
  fluid_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t p = 0; p < lanes; ++p) {
      const std::size_t place = i / bundles * pipes + std::min(i % bundles * lanes + p, pipes - 1);
      equations_.sizes[i].length[p] = lengths[place];
      for (int channel = 0; channel < 2; ++channel) {
        equations_.sizes[i].capacities[channel][p] = capacities[channel][place];
        fluid_[i].channels[channel][p] = temperatures[place];
      }
    }
    if (i > 0) equations_.like_next[i - 1] = equations_.sizes[i - 1] == equations_.sizes[i];
  }
  trial_ = fluid_;
}

void Channels::factor(double seconds, bool reversed, std::span<const double> rates, std::span<const ChannelLinks> links,
                      std::span<const double> admittance) {
  const int down = equations_.down = reversed ? 1 : 0;
  for (std::size_t b = 0; b < equations_.bundles.size(); ++b) {
    BundleLinks& bundle = equations_.bundles[b];
    for (std::size_t p = 0; p < lanes; ++p) {
      const std::size_t pipe = std::min(b * lanes + p, equations_.pipes - 1);
      bundle.rate[p] = rates[pipe];
      bundle.per_rate[p] = rates[pipe] > 0 ? 1 / (rates[pipe] + trickle) : 0;
      bundle.outward0[p] = links[pipe].outward[down];
      bundle.outward1[p] = links[pipe].outward[1 - down];
      bundle.between[p] = links[pipe].between;
      bundle.kept[p] = links[pipe].lag / (links[pipe].lag + seconds);
    }
  }
  factor_channels(equations_, seconds, admittance);
}

void Channels::reduce(std::span<const double> source, std::span<const double> first) {
  reduce_channels(equations_, fluid_, source, first);
}

void Channels::solve(std::span<const double> inlets, std::span<const double> source, std::span<double> first) {
  solve_channels(equations_, inlets, fluid_, source, trial_, first);
}

double Channels::enthalpy(std::size_t segment) const {
  const std::array<Lanes, 2>& channels = fluid_[index(segment)].channels;
  return capacity(0, segment) * channels[0][lane(segment)] + capacity(1, segment) * channels[1][lane(segment)];
}

double Channels::mean_temperature(std::size_t segment) const {
  return enthalpy(segment) / (capacity(0, segment) + capacity(1, segment));
}

}  // namespace teplo
