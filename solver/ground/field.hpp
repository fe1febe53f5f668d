#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "archive/archive.hpp"
#include "ground/boundaries.hpp"
#include "ground/fronts.hpp"
#include "ground/newton.hpp"
#include "ground/phases.hpp"
#include "ground/reactions.hpp"
#include "ground/transport.hpp"
#include "linear/linear_solver.hpp"
#include "parallel/petsc.hpp"

namespace teplo {

struct FieldArrays;

/// Transient conduction in enthalpy form. Arrays follow the medium's layout, and every call that solves is collective.
///
/// A step is tried, perhaps more than once, and then committed. Enthalpy advances by the heat flows of the solved
/// temperatures, so energy is conserved to rounding however loosely the equations are solved. What a solve leaves over
/// shows as a difference between a cell's enthalpy and its temperature, and a trial goes on until that is small.
class Field {
 public:
  /// `undisturbed` is the profile at `time`, as `Boundaries::expose` takes it. A `flowing` field needs a transport.
  Field(const Medium& medium, std::span<const double> undisturbed, double time, Stencil::Kind kind,
        const std::string& options_prefix = "");

  const Medium& medium() const { return medium_; }
  const Boundaries& boundaries() const { return boundaries_; }
  const Phases& phases() const { return phases_; }
  const Reactions& reactions() const { return reactions_; }
  const Stencil& stencil() const { return stencil_; }
  const LinearSolver& solver() const { return solver_; }
  double time() const { return previous_.end; }
  const std::vector<double>& temperature() const { return temperature_; }
  const std::vector<double>& trial_temperature() const { return trial_; }
  /// K by which each owned cell changed in the last step, and the weight of that in a guess at a next one.
  const std::vector<float>& last_change() const { return change_; }
  double weight_of_change(Step step) const;
  /// J/K of an owned cell, with all in it liquid.
  double sensible_capacity(std::size_t index) const {
    return phases_.liquid_capacity().empty() ? medium_.capacity()[index] : phases_.liquid_capacity()[index];
  }
  /// J that each cell gained by conduction in the last step.
  const std::vector<double>& gain() const { return gain_; }
  /// J that each cell receives from outside the field during the step to be tried.
  std::vector<double>& heat() {
    heat_.resize(layout_.size);
    return heat_;
  }

  /// Until it is untied, an owned cell loses this many W for each °C that it ends a forecast with.
  void tie(std::size_t index, double conductance) { ties_[index] += conductance; }
  /// Every rank calls this before it ties any cell, and after the forecast.
  void untie() {
    ties_.clear();
    mass_time_ = 0;
  }

  /// It must outlive the field's steps.
  void set_transport(Transport& transport) { transport_ = &transport; }

  /// What a trial would leave behind, over all ranks.
  struct Survey {
    double inconsistency = 0;  ///< K between the temperature that a cell's enthalpy implies and the one solved for
    Interval temperatures;     ///< °C
    double change = 0;         ///< K, the largest since the start
    int refinements = 0;       ///< Solves that were added to lessen the inconsistency
  };
  /// Of the last trial that was not a forecast, or at the start.
  const Survey& survey() const { return survey_; }
  /// Trials aim for an inconsistency under `share` of the largest change since the start, or of `scale` kelvin.
  void demand(double share, double scale) { demand_ = {share, scale}; }

  enum class Trial {
    fresh,
    forecast,  ///< Will be tried again before it is committed, so it is not surveyed unless there is a tank
    again      ///< Starts from the trial before
  };
  /// Solves for the temperatures at `end`.
  void trial(double end, std::span<const double> undisturbed, Trial kind = Trial::fresh);
  /// Makes the next step Euler's, which cannot overshoot, and says whether it might otherwise not have been.
  bool forget_steps() { return std::exchange(previous_.start, previous_.end) != previous_.end; }
  /// Moves the trial's temperatures to the nearest that its phases allow, after which it has to be tried again.
  void tidy() { phases_.clamp(trial_); }
  /// Estimated error of the trial in K: its largest difference from a first-order step, below a depth.
  double trial_error(double shallowest);
  /// The part of that which comes with the transport; 0 without one.
  double carried_error(double shallowest) const;
  /// If no step lies behind the trial to judge it by: the most times that the transport flushes a cell in it. Else 0.
  double unjudged_flushes() const;
  /// Returns the local error of the step in K, as its departure from the steps before suggests, below a depth.
  double commit(double shallowest = -infinity);

  /// Between steps, gives an owned cell of open liquid a temperature, which counts as no heat.
  void show(std::size_t index, double temperature);
  /// Before that, takes out the J that it has been given since it was last `shown` one.
  double withdraw(std::size_t index, double shown);

  /// Rise of temperature if `heat` is added evenly during a step of a length, with nothing changing phase.
  std::vector<double> response(const std::vector<double>& heat, double length);
  /// The same if cells are tied by `conductances`, in W/K, to something that is a kelvin warmer.
  std::vector<double> response_to_warmth(const std::vector<double>& conductances, double length);

  struct Energy {
    double stored = 0;          ///< J more than at the start, summed from the cells
    double boundary = 0;        ///< J that came in through the boundaries
    double boundary_gross = 0;  ///< J that crossed them either way
    double moved = 0;           ///< J that cells gained or lost by conduction
  };
  /// Collective.
  Energy energy() const;

  /// Between steps.
  void sync(Archive& archive, const std::string& name);
  /// Saves or restores the owned cells of another's array on this grid.
  void sync_array(Archive& archive, const std::string& name, std::vector<double>& values);
  /// Takes over the temperatures and conversions that were saved on a `block` of this grid, with no step behind them.
  /// Beyond it the ground is `undisturbed`, or past an adiabatic side as it is there. Unless the run `goes_on`, its
  /// time and accounts are those of a new start.
  void adopt(Archive& archive, const std::string& name, const Block& block, std::span<const double> undisturbed,
             bool goes_on);

 private:
  /// Until someone asks for `heat`, one stretch of zeros stands for it.
  bool heated() const { return heat_.size() == layout_.size; }
  /// The place in the arrays from which on the cells lie in the layer that holds a depth, or below it.
  std::size_t first_from(double depth) const;
  FieldArrays arrays(std::size_t first);
  std::pair<double, double> guess_weights() const;
  void extrapolate();
  /// What has changed since the last solve.
  struct Moves {
    bool phases = false;
    bool others = false;  // the step itself, or reactions
    bool any() const { return phases || others; }
  };
  void iterate(Trial kind);
  void settle();
  void refine();
  void linearise(Moves moves);
  void solve(double share);
  bool follow_phases();
  bool follow_reactions();
  bool follow_transport();
  void stencil_changed(bool faces);
  /// The equations that the solver has, brought up to date.
  const Stencil& system();
  void next_iteration();
  double allowed_inconsistency() const;
  void take_survey();
  void survey_temperatures();
  void refresh_conductances(bool throughout, bool first = false);
  void set_mass(double implicit, bool sensible);
  void find_residual(std::span<double> result);
  long double total_enthalpy() const;
  template <class Value>
  void sync_cells(Archive& archive, const std::string& name, const Block& block, std::vector<Value>& values);
  void sync_conversions(Archive& archive, const std::string& name, const Block& block);
  double sync_accounts(Archive& archive, const std::string& name);
  void fill_beyond(const Block& block, std::span<const double> undisturbed);
  void take_up_state(double stored);

  const Medium& medium_;
  const Layout& layout_;
  const Communicator& comm_;
  Stencil stencil_;
  std::optional<Stencil> flowing_;  // the same with the transport
  Conduction conduction_;
  Boundaries boundaries_;
  Phases phases_;
  Fronts fronts_;
  Reactions reactions_;
  Newton newton_;
  LinearSolver solver_;
  Transport* transport_ = nullptr;
  LogEvent trial_event_{"FieldStep"};

  std::vector<double> enthalpy_, temperature_, trial_, gain_, heat_;
  std::vector<double> supplied_;  // J: the heat and what the transport brings, as of the last residual
  std::vector<float> change_, curvature_, initial_;  // K in the last step, K/s² and °C
  std::vector<float> departures_;                    // J, if steps are judged
  std::map<std::size_t, double> ties_;
  Survey survey_;
  struct {
    double share = 1e-3, scale = 10;
  } demand_;
  TimeWeights weights_;
  Step previous_;
  double mass_time_ = 0;  // the `implicit` for which the stencil's mass stands, or 0
  double scale_ = 0;      // 2-norm of the change that the step is expected to make
  bool smooth_ = false;   // curvature would have improved the last guess
  bool nonlinear_ = false, may_be_tied_ = false;
  bool mass_stale_ = true, faces_stale_ = true;  // of the flowing stencil
  int deferrals_ = 0;                            // solves of this trial for the transport's deferred part
  double lag_ = 0;                               // K, that the last of them left
  bool rough_ = false;                           // the trial is a forecast that is not surveyed
  bool phases_ahead_ = false;                    // a trial has moved phases since the last commit
  long double initial_enthalpy_ = 0;
  double boundary_gain_ = 0;
  Energy energy_;
};

}  // namespace teplo
