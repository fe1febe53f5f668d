#include <cmath>
#include <utility>

#include "linear/conjugate_gradients.hpp"
#include "linear/method.hpp"
#include "linear/solve_report.hpp"

namespace teplo {
namespace {

/// A correction under this many tolerances is the time scheme's own error in size. The fifth of it that one cycle
/// leaves stays in the enthalpy, and the next step makes it good.
constexpr double small_correction = 30;
/// No cycle is expected to leave less of an error than this share.
constexpr double best_contraction = 0.2;

/// An iteration is one cycle. The last one's correction is added without a step of conjugate gradients, so a solve
/// ends on an estimate of what that leaves.
class OwnMethod : public Method {
 public:
  OwnMethod(const Equations& equations, const SolverOptions& options)
      : right_(equations.right),
        options_(options),
        multigrid_(equations.grid, equations.partition, equations.stencil),
        gradients_(equations.partition, equations.stencil, multigrid_),
        report_(equations.partition, options) {}

  void update(bool faces_changed) override { multigrid_.update(faces_changed); }

  double work() const override { return multigrid_.work(); }

  int solve(std::vector<double>& values, Aim aim) override {
    SolveRecord record{
        std::max(options_.relative_tolerance, aim.share), aim.absolute, {gradients_.start(right_.data())}};
    // After a good extrapolation, that one cycle is often all that is needed.
    if (!(record.norms[0] <= small_correction * aim.absolute)) iterate(record, values);
    gradients_.finish(values);
    const auto cycles = static_cast<int>(record.norms.size());
    if (report_.wanted()) {
      record.norms.push_back(gradients_.remainder());
      report_.print(record, multigrid_.levels());
    }
    if (record.failure != nullptr) give_up(cycles, record.failure);
    return cycles;
  }

 private:
  void iterate(SolveRecord& record, std::vector<double>& values) {
    const double allowed = std::max(record.absolute_tolerance, record.relative_tolerance * record.norms[0]);
    while (std::isfinite(record.norms.back()) && std::ssize(record.norms) < options_.most_iterations) {
      const double before = record.norms.back();
      const double norm = record.norms.emplace_back(gradients_.advance(values));
      if (norm * std::clamp(norm / before, best_contraction, 1.0) <= allowed) return;
    }
    record.failure = std::isfinite(record.norms.back()) ? "DIVERGED_ITS" : "DIVERGED_BREAKDOWN";
  }

  std::span<double> right_;
  SolverOptions options_;
  Multigrid multigrid_;
  ConjugateGradients gradients_;
  SolveReport report_;
};

}  // namespace

std::unique_ptr<Method> make_own_method(const Equations& equations, const SolverOptions& options) {
  return std::make_unique<OwnMethod>(equations, options);
}

}  // namespace teplo
