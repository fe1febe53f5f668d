#pragma once

#include <deque>

#include "case/case.hpp"
#include "groundwater/grid_wells.hpp"
#include "groundwater/warmth.hpp"

namespace teplo {

/// Flowing groundwater and its wells, as the field's transport. Calls are collective, and `undisturbed` is always as
/// `Boundaries::expose` takes it.
///
/// The field's forecast has the wells pump as in the step before, and the water go on warming as it did. Its closing
/// solve has what they did pump, and the weight that the forecast gives for the middle of the step.
class Groundwater {
 public:
  Groundwater(const Case& spec, Field& field, std::span<const double> undisturbed);

  /// Their ports come after all others.
  std::deque<GridWells>& wells() { return wells_; }
  const std::deque<GridWells>& wells() const { return wells_; }
  const Seepage& seepage() const { return seepage_; }
  /// Whether ice can be in the water's way.
  bool meets_ice() const { return meets_ice_; }
  /// Takes in the m³ of ice in each cell.
  void block(const Ice& ice);

  /// Sets the flows for the field's forecast.
  void forecast(Step step, std::span<const double> undisturbed);
  /// Takes the field's trial as that forecast.
  void expect(Step step, std::span<const double> undisturbed);
  /// K/s by which the water that any well gives is expected to change.
  double drawn_trend() const;
  /// About how far, in K, the wells have taken the field from its forecast by the end of their revised step.
  double surprise() const;
  /// Sets the flows for the field's closing solve, which ends with the wells' revised step, or unless `with_last`
  /// before it.
  void conclude(Step step, bool with_last);
  /// How far, in K, that solve is from what the wells and the water's weight took it to be.
  double mismatch(std::span<const double> undisturbed) const;
  /// Makes the last conclusion the present, after the field has committed it.
  void commit(std::span<const double> undisturbed);
  /// Takes up a field that has no step behind it.
  void restart(std::span<const double> undisturbed);

  /// J that water brought to each cell in the last step.
  const std::vector<double>& carried() const { return advection_.carried(); }
  /// The most, in K, by which the water injected in the last step differed from the undisturbed.
  double injected_change() const;
  /// In m above the undisturbed head; empty if the flow is undisturbed.
  std::vector<double> head() const;
  /// Adds the heat that crossed the sides with the water, and that on its way out of the wells.
  void add_to(Balance& balance) const;
  /// The largest share of the water's throughput that the cells have failed to conserve.
  double water_error() const { return water_error_; }
  /// Unless `same_cells`, the field has been restored with no step behind it.
  void sync(Archive& archive, bool same_cells, std::span<const double> undisturbed);

 private:
  void survey();
  void read_heads();
  void settle(std::span<const double> undisturbed);
  void go_on(double share);
  void weigh(double share);
  /// With buoyancy, no cell gains more than a share `tolerance` of the largest flow through a face.
  void pump(const std::deque<GridWells>& wells, std::optional<double> seconds, double tolerance);

  Field& field_;
  bool meets_ice_;
  Seepage seepage_;
  Dispersion dispersion_;
  Advection advection_;
  std::optional<Warmth> warmth_;
  std::deque<GridWells> wells_, concluded_wells_;
  std::vector<float> capacity_;  // J/K by cell, if there are wells
  std::vector<double> rates_;    // m³/s forward at each exchanger's wells
  Step planned_, concluded_;
  double concluded_surprise_ = 0;
  bool flows_stand_ = false;  // they are those of the present heads and rates
  double entered_ = 0, gross_ = 0, water_error_ = 0;
};

}  // namespace teplo
