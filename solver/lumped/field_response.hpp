#pragma once

#include "exchangers/cross_section.hpp"
#include "lumped/node_parameters.hpp"

namespace teplo {

/// What a constant 1 W into an exchanger, at its nominal flow, does to it by line-source theory.
struct FieldResponse {
  std::vector<double> times;
  std::vector<double> wall;   ///< K, the mean over the length
  std::vector<double> fluid;  ///< K at the inlet, above the same with walls that stay undisturbed
};

/// Up to at least `duration`. The fluid is shared among the bores as their pipes and connections have it.
FieldResponse field_response(const Case& spec, const ExchangerSpec& exchanger, const MeanGround& ground,
                             double duration);

/// The inlet temperature above walls that are all at one temperature, for 1 W at a flow, in K/W.
double network_resistance(const ExchangerSpec& exchanger, const CrossSection& section, const ChannelLinks& links,
                          double flow);

}  // namespace teplo
