#pragma once

#include "ground/field.hpp"
#include "groundwater/dispersion.hpp"

namespace teplo {

/// What a well does to one cell during a step, in m³/s and °C.
struct WellFlow {
  std::size_t cell;
  double in, inlet, out;
};

/// The heat that groundwater carries and disperses between cells. Calls are collective.
///
/// Both cells of a face use one flux, so it conserves. A face's temperature is the central one as far as conduction
/// across that face keeps it bounded, and for the rest is extrapolated from upstream by a limited slope (van Leer's
/// monotonised central one). Both are of second order, and the slopes are deferred.
///
/// A step's mean flows carry its mean temperatures, which the backward formula makes of those at its end and the means
/// of the step before. So the flows may change at will from one step to the next.
class Advection : public Transport {
 public:
  Advection(Field& field, const Seepage& seepage, const Dispersion& dispersion);

  void set_wells(std::vector<WellFlow> wells) { wells_ = std::move(wells); }
  /// Water counts heat from this temperature, in °C.
  double reference() const { return field_.medium().spec().temperature; }
  /// Over the step, as last carried.
  const std::vector<double>& mean_temperature() const { return mean_; }

  void begin(const TimeWeights& weights, const Boundaries& boundaries) override;
  void linearise(const Stencil& conduction, bool faces, Stencil& system) override;
  double lag(const std::vector<double>& trial, const Stencil& system) override;
  void follow(double share) override;
  const std::vector<double>& carry(const std::vector<double>& trial) override;
  const std::vector<double>& carried() const override { return kept_gain_; }
  const std::vector<float>& flushing() const override { return flushing_; }

  /// J that water brought in through the sides.
  struct Inflow {
    double net = 0;    ///< Counted from `reference`
    double gross = 0;  ///< Counted from the undisturbed ground
  };
  /// Keeps the step as last carried.
  Inflow commit(std::span<const double> undisturbed);
  /// Between steps, on the grid that it was saved on.
  void sync(Archive& archive);

 private:
  /// Calls `visit(side, level, face, ghost)` for this rank's faces on the upright sides.
  template <class Visit>
  void for_each_side_face(Visit&& visit) const;
  void find_means(const std::vector<double>& trial);
  std::size_t outside_place(int side, int level) const { return top_side * level + side; }

  Field& field_;
  const Seepage& seepage_;
  const Dispersion& dispersion_;
  const Layout& layout_;
  std::vector<WellFlow> wells_;
  double seconds_ = 0, end_share_ = 1;  // of the step, and of its end in its means

  // By face: the upper cell's share in it, or -1 on a side; and the W/K that it conducts beside the field's own, which
  // are negative as far as it is central.
  std::array<std::vector<float>, 3> upper_shares_, extra_;
  std::array<std::vector<float>, 3> limited_;        // W/K by face that carry a limited slope, signed as the flow
  std::array<std::vector<float>, 3> slope_weights_;  // by cell: its rise over the difference of its neighbours
  std::array<std::vector<float>, 3> rises_;          // K from each cell's centre to its upper face
  std::vector<float> flushing_;
  std::vector<double> mean_, kept_mean_;
  std::vector<double> outside_, kept_outside_;  // the means of what would enter, by side and depth
  std::vector<double> fluxes_;                  // W from each cell to the next
  std::vector<double> deferred_, proposed_;     // W into each cell
  std::vector<double> gain_, kept_gain_;        // J
};

}  // namespace teplo
