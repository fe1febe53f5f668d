#pragma once

#include "case/exchanger_spec.hpp"
#include "groundwater/advection.hpp"
#include "groundwater/well_water.hpp"
#include "store/well_ledger.hpp"

namespace teplo {

/// The wells of one exchanger on the grid. Every rank has them whole, and calls are collective.
///
/// A well shares its water among the layers by their transmissivity, and among the cells of each as a pipe does its
/// heat. A missing cold well stands for undisturbed water, far away.
class GridWells {
 public:
  GridWells(const ExchangerSpec& spec, const Medium& medium);

  const ExchangerSpec& spec() const { return *spec_; }
  std::span<const Bore> screens() const { return spec_->lines(); }
  /// m³/s into each cell for 1 m³/s forward.
  std::vector<double> pattern() const;
  /// Takes the heads without pumping and for `pattern`, and how much more easily than when undisturbed the water of
  /// each cell flows.
  void set_heads(const std::vector<double>& idle, const std::vector<double>& pumping,
                 const std::vector<double>& mobility);
  void set_temperatures(const std::vector<double>& temperature);
  /// Takes the field's trial as the forecast of a step. `capacity` is each cell's in J/K, and `source` the number of
  /// `pattern` in the seepage.
  void expect(Step step, const Field& field, const std::vector<float>& capacity, const Seepage& seepage,
              std::size_t source);

  void prepare(Step step) { step_ = step; }
  Reply ask(double flow) const;
  void revise(const Feed& feed);
  const PortState& port() const { return port_; }
  void advance();

  /// m³/s forward, and either way.
  struct Rates {
    double net, gross;
  };
  /// Adds to `flows` what the wells do to their cells: as in the field's last step, or if `seconds` are given as they
  /// have since.
  Rates add_flows(std::optional<double> seconds, std::vector<WellFlow>& flows) const;
  /// m³/s
  double largest_rate() const { return spec_->nominal_flow / spec_->reference.density; }
  /// About how far in K the wells' water, and the field, stray from their forecast with the revised step.
  struct Surprise {
    double water, field;
  };
  Surprise surprise() const;
  /// K/s by which the water that is drawn is expected to change.
  double drawn_trend() const {
    return std::max(std::abs(waters_[0].drawn_trend()), std::abs(waters_[1].drawn_trend()));
  }
  /// The most, in K, by which the wells' water differs from a field's.
  double mismatch(const std::vector<double>& temperature) const;
  /// The most, in K, by which the water injected in the field's last step differed from the undisturbed.
  double injected_change() const;
  /// Ends the field's step of `seconds` and of these mean temperatures. Returns the J, counted from `reference`, that a
  /// missing well has given.
  double close(double seconds, const std::vector<double>& mean_temperature, double reference);
  /// J that the field has given and the port not yet received.
  double owed() const { return groundwater_capacity * (waters_[0].owed() + waters_[1].owed()); }

  const WellLedger& ledger() const { return ledger_; }
  void declare(Columns& columns) const;
  std::array<double, 2> temperatures() const { return {waters_[0].temperature(), waters_[1].temperature()}; }
  void sync(Archive& archive);

 private:
  struct Tap {
    std::size_t cell;
    double share;
  };
  std::array<double, 2> means(const std::vector<double>& field) const;
  bool is_missing(int well) const { return well >= std::ssize(screens()); }
  Pumping pumping(int well, const Feed& feed) const;
  double outlet(double flow) const;
  double unexpected_rate() const;
  void show(std::array<double, 2> temperatures, double outlet);

  const ExchangerSpec* spec_;
  const Medium* medium_;
  WellLedger ledger_;
  std::array<std::vector<Tap>, 2> taps_;  // in this rank's cells
  std::array<double, 2> near_heads_{};    // m between the cells and the screen, for 1 m³/s
  std::array<double, 2> idle_heads_{}, unit_heads_{};
  Feed feed_;
  Step step_;
  PortState port_;
  std::array<WellWater, 2> waters_;
  struct {
    double volume = 0, warmth = 0;
  } from_afar_;             // m³ and m³ °C that a missing well has given in the field's step
  double unexpected_ = 0;   // m³ forward since the forecast, beyond it
  double sensitivity_ = 0;  // K by which a cell changes at most for each of those
};

}  // namespace teplo
