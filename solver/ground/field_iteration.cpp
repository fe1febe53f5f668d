// Solving the equations of one step of the field.

#include <fmt/format.h>

#include <stdexcept>

#include "ground/field.hpp"

namespace teplo {
namespace {

/// Each refinement gains several digits, so one that needs more than these has met the limit of rounding.
constexpr int most_refinements = 12;
/// The share of its error that a full solve leaves.
constexpr double full_solve = 1e-3;
/// A forecast may leave this many times as much. The check of the coupling sees what that does to the sleeves.
constexpr double forecast_slack = 30;
/// A transport's deferred part follows until it lags by no more than this share of the allowed inconsistency. After
/// the first time it goes only a part of the way, so that its limiters do not flicker.
constexpr double allowed_lag = 0.25;
constexpr double deferral_share = 0.7;
constexpr int most_deferrals = 12;

}  // namespace

/// Newton's method until nothing moves. Then the same equations are solved again for what is left over, until enthalpy
/// and temperature agree.
void Field::iterate(Trial kind) {
  newton_.restart();
  // Ties turn a small error of a forecast into much heat.
  rough_ = kind == Trial::forecast && !may_be_tied_;
  survey_.refinements = 0;
  linearise(kind == Trial::again ? Moves{} : Moves{.phases = phases_ahead_, .others = true});
  deferrals_ = kind == Trial::forecast ? most_deferrals : 0;
  if (transport_ != nullptr) {
    transport_->lag(trial_, system());
    transport_->follow(1);
  }
  solve(full_solve);
  settle();
  if (rough_) return;

  take_survey();
  while (!(survey_.inconsistency <= allowed_inconsistency()) && survey_.refinements < most_refinements) {
    refine();
    settle();
    take_survey();
  }
  if (kind != Trial::forecast) survey_.inconsistency = std::max(survey_.inconsistency, lag_);
}

/// Moves phases, reactions and the transport to where the trial's temperatures call for them, and solves again while
/// any moves.
void Field::settle() {
  while (true) {
    const bool phases = nonlinear_ && follow_phases();
    const Moves moves{phases, follow_reactions()};
    if (moves.any()) {
      phases_ahead_ = phases_ahead_ || moves.phases;
      phases_.clamp(trial_);
      next_iteration();
      linearise(moves);
    } else {
      medium_.partition().exchange(trial_);
      if (!follow_transport()) return;
    }
    solve(full_solve);
  }
}

/// Half of what is allowed is the cheapest aim. Where that has been missed once, the next solve is a full one.
void Field::refine() {
  const double share = ++survey_.refinements == 1 ? allowed_inconsistency() / 2 / survey_.inconsistency : full_solve;
  next_iteration();
  // Moves that were too slight for a solve of their own are taken up now.
  linearise({.phases = nonlinear_});
  solve(share);
}

void Field::next_iteration() {
  newton_.next();
  if (!newton_.exhausted()) return;
  throw std::runtime_error(fmt::format(
      "freezing or a reaction did not converge in the step from {:g} s to {:g} s.\n  Shorten time.ground_step, or give "
      "the material a freezing range.",
      weights_.step.start, weights_.step.end));
}

/// Brings conductances and capacities up to date with the trial.
void Field::linearise(Moves moves) {
  // Once a survey has failed, phases settle under the same conductances, so that they cannot flicker with those.
  if ((survey_.refinements == 0 || moves.others) && newton_.conductances_follow()) {
    refresh_conductances(moves.others);
  } else {
    medium_.partition().exchange(trial_);
  }
  if (moves.phases || reactions_.present() || mass_time_ != weights_.implicit) set_mass(weights_.implicit, false);
}

/// Once a survey has failed, a solve leaves `share` of its error. Until then it aims at the size of the step's change,
/// unless reactions or nesting need each correction to be right in itself.
void Field::solve(double share) {
  system();
  find_residual(solver_.right());
  if (survey_.refinements > 0) return solver_.improve(trial_, share);
  if (newton_.nested() || reactions_.present()) return solver_.solve_and_add(trial_, 0);
  solver_.solve_and_add(trial_, scale_, rough_ ? forecast_slack : 1);
}

bool Field::follow_phases() {
  const double slack = survey_.refinements > 0 ? allowed_inconsistency() / 2 : infinity;
  const auto follow = [&](bool outer) { return comm_.sum(phases_.follow(trial_, outer, slack)) > 0; };
  return (newton_.nested() && follow(false)) || follow(true);
}

bool Field::follow_reactions() { return reactions_.present() && comm_.sum(reactions_.follow(trial_)) > 0; }

bool Field::follow_transport() {
  if (transport_ == nullptr || deferrals_ == most_deferrals) return false;
  lag_ = transport_->lag(trial_, system());
  if (lag_ <= allowed_lag * allowed_inconsistency()) return false;
  transport_->follow(++deferrals_ == 1 ? 1 : deferral_share);
  return true;
}

double Field::allowed_inconsistency() const { return demand_.share * std::max(demand_.scale, survey_.change); }

}  // namespace teplo
