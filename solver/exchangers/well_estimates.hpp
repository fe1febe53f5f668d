#pragma once

// What wells will do to their aquifer, roughly and without a mesh.

#include "case/case.hpp"

namespace teplo {

/// How far from its wells an exchanger's water carries heat within two years, in m.
double thermal_radius(const Case& spec, const ExchangerSpec& exchanger);

/// How far the density of water at these temperatures would carry heat up or down in a quarter of a year, in heights of
/// a range of depths.
double buoyant_rise(const Case& spec, Interval depths, Interval temperatures);

}  // namespace teplo
