#include "plant/heat_pump.hpp"

#include <cmath>

#include "materials/material.hpp"

namespace teplo {
namespace {

struct Between {
  std::size_t lower, upper;
  double share;
};

Between between(const std::vector<double>& points, double value) {
  const auto upper =
      static_cast<std::size_t>(std::lower_bound(points.begin(), points.end() - 1, value) - points.begin());
  if (upper == 0) return {0, 0, 0};
  return {upper - 1, upper, std::min(1.0, (value - points[upper - 1]) / (points[upper] - points[upper - 1]))};
}

}  // namespace

double Datasheet::at(double source_temperature, double supply_temperature) const {
  const Between row = between(source, source_temperature);
  const Between column = between(supply, supply_temperature);
  const auto along = [&](std::size_t i) {
    return std::lerp(values[i][column.lower], values[i][column.upper], column.share);
  };
  return std::lerp(along(row.lower), along(row.upper), row.share);
}

double HeatPump::cop(double source, double supply) const {
  if (!cop_table.empty()) return cop_table.at(source, supply);
  const double value = carnot_fraction > 0 ? carnot_fraction * (supply - absolute_zero) / std::max(supply - source, 1.0)
                                           : cop_at_zero + cop_slope * source;
  return std::clamp(value, 1.0, highest_cop);
}

double HeatPump::capacity(double source, double supply) const {
  if (!capacity_table.empty()) return capacity_table.at(source, supply);
  return electric_power > 0 ? electric_power * cop(source, supply) : heat_capacity;
}

double carnot_efficiency_ratio(double fraction, double cold, double warm) {
  return std::min(fraction * (cold - absolute_zero) / std::max(warm - cold, 1.0), HeatPump::highest_cop);
}

}  // namespace teplo
