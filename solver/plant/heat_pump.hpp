#pragma once

#include <vector>

#include "mesh/axis.hpp"

namespace teplo {

/// A datasheet: rows by source temperature and columns by supply temperature, both rising. Its edges hold outside.
struct Datasheet {
  std::vector<double> source, supply;
  std::vector<std::vector<double>> values;

  bool empty() const { return values.empty(); }
  double at(double source_temperature, double supply_temperature) const;
};

/// Temperatures are in °C, the source's where it enters the heat pump. Part load is by cycling, without loss.
struct HeatPump {
  static constexpr double highest_cop = 15;

  // One of three gives the COP.
  double cop_at_zero = 0, cop_slope = 0;
  double carnot_fraction = 0;
  Datasheet cop_table;
  // One of three gives the capacity.
  double electric_power = 0;
  double heat_capacity = infinity;  ///< W of heat
  Datasheet capacity_table;

  double lowest_source = -infinity;
  double restart =
      0;  ///< K above `lowest_source` that the standing fluid must reach after a cut-out; 0 throttles instead

  double cop(double source, double supply) const;
  /// W of heat.
  double capacity(double source, double supply) const;
};

/// A chiller's cooling over its electricity, as a share of Carnot's.
double carnot_efficiency_ratio(double fraction, double cold, double warm);

}  // namespace teplo
