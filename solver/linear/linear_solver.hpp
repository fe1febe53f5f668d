#pragma once

#include "linear/method.hpp"
#include "parallel/petsc.hpp"

namespace teplo {

/// Solves the stencil's equations: by the own method, unless they are not symmetric, or PETSc's options ask for
/// anything that only its KSP does.
class LinearSolver {
 public:
  /// `prefix` goes before the PETSc options that apply.
  LinearSolver(const Grid& grid, const Partition& partition, const Stencil& stencil, const std::string& prefix);

  /// Where the right-hand side goes, in W, for this rank's cells without ghosts. A solve overwrites it.
  std::span<double> right() { return right_; }
  /// Must follow every change of the stencil; `faces` is false if only its mass changed.
  void stencil_changed(bool faces = true);
  /// Adds the solution to `values`, which has ghosts. Its error is the solver's relative tolerance times the larger
  /// of `scale` and `slack` times its own 2-norm. Collective.
  void solve_and_add(std::vector<double>& values, double scale, double slack = 1);
  /// The same, with an error of `share` of its own norm, above 0, or the relative tolerance if that is more. However
  /// small the solution is, it counts: across a large conductance it is much heat.
  void improve(std::vector<double>& values, double share) { solve(values, {0, share}); }

  long iterations() const { return iterations_; }
  long solves() const { return solves_; }
  /// Cells that this rank has smoothed so far.
  double work() const { return method_ ? method_->work() : 0; }

 private:
  void solve(std::vector<double>& values, Aim aim);

  std::vector<double> right_;
  SolverOptions options_;
  std::unique_ptr<Method> method_;
  LogEvent setup_event_{"FieldSetUp"}, solve_event_{"FieldSolve"};
  bool stale_ = true, faces_stale_ = true;
  long iterations_ = 0, solves_ = 0;
};

}  // namespace teplo
