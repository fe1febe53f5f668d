#define CATCH_CONFIG_RUNNER
#include "catch.hpp"
#include "parallel/petsc.hpp"

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape): Catch reports what tests throw
  const teplo::PetscRuntime runtime({});
  return Catch::Session().run(count, words);
}
