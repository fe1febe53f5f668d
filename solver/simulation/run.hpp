#pragma once

#include <functional>

#include "simulation/result_directory.hpp"
#include "simulation/summary.hpp"

namespace teplo {

struct RunOptions {
  std::filesystem::path directory;
  std::string model = "spatial";
  Existing existing = Existing::refuse;
  /// Asked now and then on every rank. If any says yes, the run saves a checkpoint and ends.
  std::function<bool()> should_stop;
  /// Told the simulated time now and then, on the root.
  std::function<void(double)> progress;
};

/// Throws unless the grid fits this build, these ranks and their memory. Collective.
void require_room(const Case& spec, const Grid& grid, const Communicator& comm);

/// The most memory that this process has held, in bytes.
double peak_memory();

/// Simulates a case into a result directory, and returns what it wrote to summary.json. Collective.
Json run_case(const Case& spec, const RunOptions& options, const Communicator& comm);

}  // namespace teplo
