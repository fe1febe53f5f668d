#pragma once

#include <memory>
#include <span>
#include <string>

#include "linear/stencil.hpp"

namespace teplo {

/// The equations that a method is set up for. All of it outlives the method.
struct Equations {
  const Grid& grid;
  const Partition& partition;
  const Stencil& stencil;
  std::span<double> right;  ///< For this rank's cells without ghosts. A solve may overwrite it
};

/// How well a solve is to be done, in the 2-norm of the preconditioned residual.
struct Aim {
  double absolute;  ///< Any error under this will do
  double share;     ///< As will this share of the first, if that is more than the relative tolerance
};

/// What PETSc's options say about a solver, or its defaults.
struct SolverOptions {
  std::string prefix;
  double relative_tolerance;
  double absolute_tolerance;
  int most_iterations;
};

/// A way to solve the stencil's equations. Calls are collective.
class Method {
 public:
  Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  /// Takes up a change of the stencil's mass, and perhaps of its faces.
  virtual void update(bool faces_changed) = 0;
  /// Adds the solution to `values`, which has ghosts, and returns the number of iterations. Throws if it fails.
  virtual int solve(std::vector<double>& values, Aim aim) = 0;
  /// Cells that this rank has smoothed so far; 0 if the method does not count them.
  virtual double work() const { return 0; }
};

/// Conjugate gradients in single precision, with the multigrid cycle.
std::unique_ptr<Method> make_own_method(const Equations& equations, const SolverOptions& options);

/// PETSc's KSP: by default its conjugate gradients, or GMRES where something flows, with the same cycle and no matrix.
std::unique_ptr<Method> make_petsc_method(const Equations& equations, const SolverOptions& options);

[[noreturn]] void give_up(int iterations, const char* reason);

}  // namespace teplo
