#pragma once

#include <span>
#include <vector>

#include "liquid/films.hpp"

namespace teplo {

/// What heats a surface from behind: `source` less `conductance` times its temperature, in W.
struct Supply {
  double conductance = 0, source = 0;
};

/// A piece of surface in one layer of a tank, with all that has frozen onto it and any melt that this encloses.
///
/// The edge of the ice is tracked: it stands at the melting point, and moves by the difference between what the ice
/// conducts and what the film brings. Behind it lie cells that freeze and melt by enthalpy. Steps are backward Euler.
class Crust {
 public:
  /// `amount` is in the units of the contour.
  Crust(const Contents& contents, const Contour& contour, double amount, double temperature);

  const Contour& contour() const { return contour_; }
  double amount() const { return amount_; }

  /// What a step asks of it.
  struct Conditions {
    double seconds = 0;
    Openness open;
    double allowance = 0;  ///< m³ that it may take from its layer
    double tolerance = 0;  ///< Of its resistances, as a share
  };
  void prepare(const Conditions& conditions, Supply supply, double bulk);

  /// The step's heat flows in W, as straight lines in the temperatures of the surface and of the layer.
  struct Line {
    double own = 0, mutual = 0, drawn = 0;  ///< Into the surface: own × surface − mutual × layer − drawn
    double bulk = 0, given = 0;             ///< Into the layer: mutual × surface − bulk × layer + given

    /// The same in the temperature beyond a conductance before the surface.
    Line behind(double conductance) const;
  };
  const Line& line() const { return line_; }
  /// Solves by that line. Returns the K by which it does not hold there, or 0 if it holds within tolerance. Unless
  /// `conducting`, resistances and film stay as they are, which ends any flicker of those.
  double take(Supply supply, double bulk, bool conducting);
  /// Finds the line that holds for a supply and a temperature of the layer.
  void settle(Supply supply, double bulk, bool conducting);
  /// The J by which its edge and its cells, as last taken, have melted the same ice.
  double melted_twice() const;
  /// As last taken.
  double surface() const { return temperatures_[0]; }
  /// Ends the step as taken, with `heat` J through the surface. Returns the J that go to the layer.
  double commit(double heat);
  /// After that, moves the edge, and with it material from or to the layer.
  void move_edge(Parcel& bulk);

  void set_surface(double temperature) { temperatures_ = kept_ = {temperature, temperature}; }
  /// Adds to the outside.
  void add(Parcel parcel);
  /// m³ of ice and enclosed melt.
  double held() const { return held_; }
  double frozen() const { return frozen_; }
  double enthalpy() const;
  Interval extremes() const;
  /// How far it counts as a body of its own: a bundle's ice only as it fills the bundle, and until then it is a coat on
  /// tubes in open liquid.
  double solidity() const;
  /// °C of the cell that holds the m³ at this place from the surface.
  double temperature_at(double held) const;
  /// m³ K
  double temperature_integral() const;
  /// K/W from the surface to the first front, or else to the rest of the layer.
  double steady_resistance(const Openness& open, double bulk) const;
  /// m² that the rest of its layer touches.
  double wetted() const { return amount_ * (wetting_.open + wetting_.block); }

  void save(std::vector<double>& state) const;
  /// Returns what follows its state.
  std::span<const double> restore(std::span<const double> state);

 private:
  struct Cell : Parcel {
    double within = 0, far = 0;          // m³ within its outer face, and the contour's distance there
    double temperature = 0, frozen = 0;  // of its enthalpy
    int segment = 0;                     // of the last solution
  };
  struct Edge {
    bool moves = false;    // it stands at the melting point, and its latent heat is free
    double latent = 0;     // J that it takes up, if it does not
    double growth = 0;     // m³
    double weight = 1;     // the share of its growth for which the step's resistance counts
    double added = 0;      // K/W by that
    double softening = 0;  // K/W more for a change of the heat flow, which changes the growth
    double drawn = 0;      // W into the ice
  };

  std::size_t links() const { return cells_.size() + 1; }
  double resistance(std::size_t link) const;
  double cold_side() const { return contents_->melting() - EnthalpyCurve::sharp_range; }
  double added_by(double growth) const;
  double fresh_ice(double temperature) const;
  void find_resistances();
  double conduct(double bulk);
  void adopt_conduction(int round);
  void place_edge(double conductance, double source, double bulk);
  void solve(Supply supply, double bulk);
  bool follow_phases(bool outer);
  double edge_error(double bulk) const;
  double allowed(Supply supply, double bulk) const;
  void draw_line();
  bool has_melted_through() const;
  void measure();
  void share_cold(double coldest, Parcel& bulk);

  const Contents* contents_;
  Contour contour_;
  double amount_;
  double least_;  // m³ under which a cell is rounding
  std::vector<Cell> cells_;
  double held_ = 0, frozen_ = 0;
  Wetting wetting_;
  Parcel meltable_;                   // the outer cells that hold ice
  std::vector<double> temperatures_;  // the surface, the cells and the edge
  std::vector<double> kept_;          // those of the surface and the edge at the start of the step

  Conditions conditions_;
  double per_second_ = 0;
  SurfaceFilm surface_film_;
  std::vector<double> resistances_, spare_;  // K/W from each node to the next
  double film_ = 0;                          // W/K from the edge to the layer
  struct {
    double drop = 0, conductance = 0;
  } known_film_;
  Edge edge_;
  double squeeze_ = 1;   // of the resistances, by melting
  double fresh_ = 0;     // J/m³ of new ice
  double bulk_ = 0;      // °C, as last taken
  double freezing_ = 0;  // J that the edge has given off in the step that has ended
  Line line_;
  struct Elimination {
    double passed, offset, by_bulk;
  };
  std::vector<Elimination> eliminated_;  // by link
};

}  // namespace teplo
