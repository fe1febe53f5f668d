#pragma once

#include "linear/multigrid.hpp"

namespace teplo {

/// Conjugate gradients on the multigrid's own single-precision arrays, with the solution summed in double.
///
/// Its scalar products are rounded far more coarsely than the order of their sums could change them, so the solution
/// is the same to the last bit on any number of ranks. Calls are collective.
class ConjugateGradients {
 public:
  ConjugateGradients(const Partition& partition, const Stencil& stencil, Multigrid& multigrid);

  /// Runs one cycle on a right-hand side without ghosts, and returns the 2-norm of its correction.
  double start(const double* right);
  /// Adds a step to `values`, and returns the 2-norm of the next cycle's correction. Their ghosts beyond the boundary
  /// are left as they are, and those of other ranks spoilt.
  double advance(std::vector<double>& values);
  /// Adds the last cycle's correction in the same way.
  void finish(std::vector<double>& values) const;
  /// After `finish`, measures what is left: the 2-norm of the correction that one more cycle would make.
  double remainder();

 private:
  double precondition();

  const Partition& partition_;
  const Layout& layout_;
  const Stencil& stencil_;
  Multigrid& multigrid_;
  std::vector<float> direction_;
  double product_ = 0, last_product_ = 0;  // of residual and correction
};

}  // namespace teplo
