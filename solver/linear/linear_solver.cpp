#include "linear/linear_solver.hpp"

#include <fmt/format.h>

#include <cmath>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace teplo {
namespace {

constexpr double relative_tolerance = 1e-3;
constexpr double resolution = 1e-10;  // K; no solve aims below this in each cell
constexpr double loosest_share = 0.1;
constexpr int most_iterations = 2000;
/// A tighter tolerance than this is beyond single precision.
constexpr double single_tolerance = 1e-5;
/// The options that the own method follows. Any other for a solver asks for PETSc's.
constexpr std::array own_options{"ksp_rtol",    "ksp_atol", "ksp_max_it",
                                 "ksp_monitor", "ksp_view", "ksp_converged_reason"};

SolverOptions read_options(const std::string& prefix, double cells) {
  SolverOptions options{prefix, relative_tolerance, resolution * std::sqrt(cells)};
  PetscInt limit = most_iterations;
  check_option(PetscOptionsGetReal(nullptr, prefix.c_str(), "-ksp_rtol", &options.relative_tolerance, nullptr));
  check_option(PetscOptionsGetReal(nullptr, prefix.c_str(), "-ksp_atol", &options.absolute_tolerance, nullptr));
  check_option(PetscOptionsGetInt(nullptr, prefix.c_str(), "-ksp_max_it", &limit, nullptr));
  options.most_iterations = static_cast<int>(limit);
  const bool sound =
      options.relative_tolerance >= 0 && options.relative_tolerance < 1 && options.absolute_tolerance >= 0 && limit > 0;
  if (!sound) {
    throw std::invalid_argument(fmt::format(
        "-{0}ksp_rtol must be from 0 to under 1, -{0}ksp_atol at least 0, and -{0}ksp_max_it at least 1.", prefix));
  }
  return options;
}

/// `-ksp_type teplo` asks for the default, by a name that PETSc does not know.
void drop_own_type(const std::string& prefix) {
  std::array<char, 64> type{};
  check(PetscOptionsGetString(nullptr, prefix.c_str(), "-ksp_type", type.data(), type.size(), nullptr));
  if (std::string_view(type.data()) == "teplo")
    check(PetscOptionsClearValue(nullptr, ("-" + prefix + "ksp_type").c_str()));
}

bool needs_petsc(const SolverOptions& options) {
  char* all = nullptr;
  check(PetscOptionsGetAll(nullptr, &all));
  std::istringstream words(all);
  check(PetscFree(all));
  for (std::string word; words >> word;) {
    if (!word.starts_with("-" + options.prefix)) continue;
    const std::string name = word.substr(1 + options.prefix.size());
    const bool for_solver = name.starts_with("ksp_") || name.starts_with("pc_") || name == "dm_mat_type";
    if (for_solver && std::find(own_options.begin(), own_options.end(), name) == own_options.end()) return true;
  }
  return options.relative_tolerance < single_tolerance;
}

}  // namespace

void give_up(int iterations, const char* reason) {
  throw std::runtime_error(fmt::format(
      "the linear solver gave up after {} iterations ({}).\n  Shorten time.ground_step, or try -- -pc_type hypre.",
      iterations, reason));
}

LinearSolver::LinearSolver(const Grid& grid, const Partition& partition, const Stencil& stencil,
                           const std::string& prefix)
    : right_(partition.layout().owned.size()),
      options_(read_options(prefix, static_cast<double>(partition.whole().size()))) {
  drop_own_type(prefix);
  const bool own = stencil.kind == Stencil::Kind::symmetric && !needs_petsc(options_);
  method_ = (own ? make_own_method : make_petsc_method)({grid, partition, stencil, right_}, options_);
}

void LinearSolver::stencil_changed(bool faces) {
  stale_ = true;
  faces_stale_ = faces_stale_ || faces;
}

void LinearSolver::solve_and_add(std::vector<double>& values, double scale, double slack) {
  solve(values, {std::max(options_.absolute_tolerance, options_.relative_tolerance * scale),
                 std::min(loosest_share, slack * options_.relative_tolerance)});
}

void LinearSolver::solve(std::vector<double>& values, Aim aim) {
  if (std::exchange(stale_, false)) setup_event_.time([&] { method_->update(std::exchange(faces_stale_, false)); });
  ++solves_;
  iterations_ += solve_event_.time([&] { return method_->solve(values, aim); });
}

}  // namespace teplo
