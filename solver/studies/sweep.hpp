#pragma once

#include "simulation/run.hpp"

namespace teplo {

/// Runs of one case that differ in some keys, each in a numbered directory.
class Sweep {
 public:
  /// Each of `varied` is key.path=[value, ...]. They form a grid, or with `together` are taken side by side.
  Sweep(std::filesystem::path file, std::vector<std::string> fixed, const std::vector<std::string>& varied,
        bool together, std::filesystem::path directory);

  std::size_t size() const { return size_; }
  std::vector<std::string> settings(std::size_t member) const;

  enum class Outcome { finished, skipped, stopped, failed };
  /// Resumes a member unless it has finished. A failure is noted in its directory, and returned with its message.
  std::pair<Outcome, std::string> run(std::size_t member, RunOptions options, const Communicator& comm) const;
  /// Writes sweep.csv from the members as they stand.
  void gather() const;

 private:
  std::vector<std::string> values(std::size_t member) const;
  std::filesystem::path directory_of(std::size_t member) const;

  std::filesystem::path file_, directory_;
  std::vector<std::string> fixed_, keys_;
  std::vector<std::vector<std::string>> choices_;
  bool together_;
  std::size_t size_ = 1;
};

}  // namespace teplo
