#include <petscdmda.h>
#include <petscksp.h>

#include "linear/method.hpp"
#include "linear/multigrid.hpp"
#include "parallel/petsc.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

TEPLO_VECTORISED void apply_row(Stencil::View stencil, const double* values, std::size_t first, int length,
                                double* result) {
#pragma omp simd
  for (int i = 0; i < length; ++i) result[i] = stencil.apply(values, first + i);
}

/// Runs `work(input, output)` on the arrays of two vectors.
template <class Work>
void on_arrays(Vec input, Vec output, Work&& work) {
  const double* from = nullptr;
  double* to = nullptr;
  check(VecGetArrayRead(input, &from));
  check(VecGetArrayWrite(output, &to));
  work(from, to);
  check(VecRestoreArrayWrite(output, &to));
  check(VecRestoreArrayRead(input, &from));
}

/// `-dm_mat_type`, or any preconditioner of PETSc's, has the matrix assembled on a DMDA.
class PetscMethod : public Method {
 public:
  PetscMethod(const Equations& equations, const SolverOptions& options)
      : partition_(equations.partition),
        layout_(partition_.layout()),
        stencil_(equations.stencil),
        multigrid_(equations.grid, partition_, stencil_),
        relative_tolerance_(options.relative_tolerance) {
    create_solver(options);
    create_matrix(options.prefix);
    const auto size = static_cast<PetscInt>(layout_.owned.size());
    check(
        VecCreateMPIWithArray(partition_.comm().handle(), 1, size, PETSC_DECIDE, equations.right.data(), right_.out()));
    check(VecDuplicate(right_, solution_.out()));
    check(KSPSetOperators(solver_, matrix_, matrix_));
  }

  void update(bool faces_changed) override {
    if (assembled_) assemble();
    if (uses_multigrid_) multigrid_.update(faces_changed);
  }

  double work() const override { return multigrid_.work(); }

  int solve(std::vector<double>& values, Aim aim) override {
    double divergence = 0;
    PetscInt limit = 0;
    check(KSPGetTolerances(solver_, nullptr, nullptr, &divergence, &limit));
    check(KSPSetTolerances(solver_, std::max(relative_tolerance_, aim.share), aim.absolute, divergence, limit));
    // The right-hand side was written behind PETSc's back, and it must forget the norm that it knew.
    double* written = nullptr;
    check(VecGetArray(right_, &written));
    check(VecRestoreArray(right_, &written));
    check(KSPSolve(solver_, right_, solution_));

    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    check(KSPGetConvergedReason(solver_, &reason));
    check(KSPGetIterationNumber(solver_, &iterations));
    if (reason < 0) give_up(static_cast<int>(iterations), KSPConvergedReasons[reason]);
    const double* solution = nullptr;
    check(VecGetArrayRead(solution_, &solution));
    layout_.for_each_row([&](std::size_t first, std::size_t packed) {
      for (int i = 0; i < layout_.owned.count[0]; ++i) values[first + i] += solution[packed + i];
    });
    check(VecRestoreArrayRead(solution_, &solution));
    return static_cast<int>(iterations);
  }

 private:
  static PetscErrorCode multiply(Mat shell, Vec input, Vec output) {
    PetscMethod* self = nullptr;
    check(MatShellGetContext(shell, &self));
    on_arrays(input, output, [self](const double* from, double* to) {
      const int length = self->layout_.owned.count[0];
      self->ghosted_.resize(self->layout_.size);
      self->layout_.for_each_row(
          [&](std::size_t first, std::size_t packed) { std::copy_n(from + packed, length, &self->ghosted_[first]); });
      self->partition_.exchange(self->ghosted_);
      self->layout_.for_each_row([&](std::size_t first, std::size_t packed) {
        apply_row(self->stencil_.view(), self->ghosted_.data(), first, length, to + packed);
      });
    });
    return 0;
  }

  static PetscErrorCode precondition(PC shell, Vec input, Vec output) {
    PetscMethod* self = nullptr;
    check(PCShellGetContext(shell, &self));
    on_arrays(input, output, [self](const double* from, double* to) { self->multigrid_.apply(from, to); });
    return 0;
  }

  void create_solver(const SolverOptions& options) {
    check(KSPCreate(partition_.comm().handle(), solver_.out()));
    check(KSPSetOptionsPrefix(solver_, options.prefix.empty() ? nullptr : options.prefix.c_str()));
    check(KSPSetType(solver_, stencil_.kind == Stencil::Kind::symmetric ? KSPCG : KSPGMRES));
    check(KSPSetTolerances(solver_, options.relative_tolerance, options.absolute_tolerance, PETSC_DEFAULT,
                           options.most_iterations));
    PC preconditioner = nullptr;
    check(KSPGetPC(solver_, &preconditioner));
    check(PCSetType(preconditioner, PCSHELL));
    check(PCShellSetName(preconditioner, "teplo multigrid"));
    check(PCShellSetContext(preconditioner, this));
    check(PCShellSetApply(preconditioner, precondition));
    check_option(KSPSetFromOptions(solver_));
    PCType type = nullptr;
    if (stencil_.kind == Stencil::Kind::flowing) drop_symmetry(preconditioner);
    check(PCGetType(preconditioner, &type));
    uses_multigrid_ = std::string_view(type) == PCSHELL;
  }

  /// Puts their general twins in the place of the methods that need a symmetric matrix.
  void drop_symmetry(PC preconditioner) {
    PetscBool found = PETSC_FALSE;
    check(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(static_cast<KSP>(solver_)), &found, KSPCG, KSPPIPECG,
                                    KSPGROPPCG, KSPFCG, KSPCR, KSPPIPECR, KSPMINRES, KSPSYMMLQ, ""));
    if (found == PETSC_TRUE) {
      check(KSPSetType(solver_, KSPGMRES));
      check(KSPSetNormType(solver_, KSP_NORM_DEFAULT));
    }
    for (const auto& [symmetric, general] : {std::pair{PCICC, PCILU}, {PCCHOLESKY, PCLU}}) {
      check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(preconditioner), symmetric, &found));
      if (found == PETSC_TRUE) check(PCSetType(preconditioner, general));
    }
  }

  void create_array(const std::string& prefix) {
    std::array<std::vector<PetscInt>, 3> counts;
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<int>& cuts = partition_.cuts()[axis];
      for (std::size_t i = 1; i < cuts.size(); ++i) counts[axis].push_back(cuts[i] - cuts[i - 1]);
    }
    const Cell cells = partition_.whole().count;
    const auto ranks = [&](int axis) { return static_cast<PetscInt>(counts[axis].size()); };
    check(DMDACreate3d(partition_.comm().handle(), DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE,
                       DMDA_STENCIL_STAR, cells[0], cells[1], cells[2], ranks(0), ranks(1), ranks(2), 1, 1,
                       counts[0].data(), counts[1].data(), counts[2].data(), array_.out()));
    check(DMSetOptionsPrefix(array_, prefix.c_str()));
    check(DMSetUp(array_));
  }

  void create_matrix(const std::string& prefix) {
    std::array<char, 64> type{MATAIJ};
    PetscBool asked = PETSC_FALSE;
    check(PetscOptionsGetString(nullptr, prefix.c_str(), "-dm_mat_type", type.data(), type.size(), &asked));
    assembled_ = asked == PETSC_TRUE || !uses_multigrid_;
    if (assembled_) {
      create_array(prefix);
      check(DMSetMatType(array_, asked == PETSC_TRUE ? type.data() : MATAIJ));
      check(DMCreateMatrix(array_, matrix_.out()));
      check(MatSetOption(matrix_, MAT_SPD, stencil_.kind == Stencil::Kind::symmetric ? PETSC_TRUE : PETSC_FALSE));
      return;
    }
    const auto size = static_cast<PetscInt>(layout_.owned.size());
    check(
        MatCreateShell(partition_.comm().handle(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, matrix_.out()));
    check(MatShellSetOperation(matrix_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  }

  void assemble() const {
    const Block whole = partition_.whole();
    const auto entry = [](const Cell& cell) { return MatStencil{.k = cell[2], .j = cell[1], .i = cell[0], .c = 0}; };
    layout_.owned.for_each([&](const Cell& cell) {
      const std::size_t index = layout_.index(cell);
      std::array<MatStencil, 7> columns{entry(cell)};
      std::array<double, 7> values{stencil_.mass[index]};
      int used = 1;
      for (int side = 0; side < 6; ++side) {
        const int axis = side / 2;
        const double conductance = side % 2 == 1 ? stencil_.conductance[axis][index]
                                                 : stencil_.seen_from_above(axis)[index - layout_.stride[axis]];
        values[0] += conductance;
        Cell other = cell;
        other[axis] += side % 2 == 1 ? 1 : -1;
        if (!whole.contains(other)) continue;
        columns[used] = entry(other);
        values[used++] = -conductance;
      }
      check(MatSetValuesStencil(matrix_, 1, columns.data(), used, columns.data(), values.data(), INSERT_VALUES));
    });
    check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
  }

  const Partition& partition_;
  const Layout& layout_;
  const Stencil& stencil_;
  Multigrid multigrid_;
  double relative_tolerance_;
  std::vector<double> ghosted_;
  Owned<DM, DMDestroy> array_;
  Owned<Vec, VecDestroy> right_, solution_;
  Owned<Mat, MatDestroy> matrix_;
  Owned<KSP, KSPDestroy> solver_;
  bool uses_multigrid_ = true, assembled_ = false;
};

}  // namespace

std::unique_ptr<Method> make_petsc_method(const Equations& equations, const SolverOptions& options) {
  return std::make_unique<PetscMethod>(equations, options);
}

}  // namespace teplo
