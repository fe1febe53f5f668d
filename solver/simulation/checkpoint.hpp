#pragma once

#include "archive/archive.hpp"
#include "case/case.hpp"
#include "parallel/communicator.hpp"
#include "postprocess/hdf5_file.hpp"

namespace teplo {

/// Version 1 lacks the checks, the step corrections and the age. `SpatialStore::sync` takes over its temperatures.
/// Versions 1 and 2 do not name their columns; see `unnamed_columns`.
inline constexpr int checkpoint_version = 5;
inline constexpr const char* checkpoint_name = "checkpoint.h5";

/// Writes a run's state under another name, and puts it in place only when it is whole. Every dataset has a checksum.
class CheckpointWriter : public Archive {
 public:
  CheckpointWriter(const std::filesystem::path& directory, const Communicator& comm, const Case& spec,
                   const std::string& model, const Grid& grid);
  void finish();

  bool restoring() const override { return false; }
  void shared(const std::string& name, std::vector<double>& values) override;
  void brick(const std::string& name, Extent whole, Extent start, Extent count, std::span<double> values) override;
  void records(const std::string& name, std::span<const std::int64_t> identities, std::size_t width,
               std::span<double> values) override;

 private:
  std::filesystem::path path_;
  const Communicator& comm_;
  Hdf5File file_;
};

class CheckpointReader : public Archive {
 public:
  CheckpointReader(const std::filesystem::path& directory, const Communicator& comm);

  Grid grid();
  /// In s since its run's start.
  double time();
  /// What a key of the saved case meant; empty if it had no such key.
  std::string meaning(const std::string& key) const { return meanings_.contains(key) ? meanings_.at(key) : ""; }
  /// Names the key that `first_change` finds.
  std::optional<std::string> first_difference(const Case& spec, std::initializer_list<Bars> barred) const;
  /// Throws, naming the key, unless a case is the saved one but for its duration and output.
  void require_same(const Case& spec, const std::string& model) const;
  /// Throws unless a case has the same mesh, bodies and exchangers, whatever drives them.
  void require_same_store(const Case& spec) const;

  bool restoring() const override { return true; }
  std::vector<std::uint64_t> saved_shape(const std::string& name) const override;
  void shared(const std::string& name, std::vector<double>& values) override;
  void brick(const std::string& name, Extent whole, Extent start, Extent count, std::span<double> values) override;
  void records(const std::string& name, std::span<const std::int64_t> identities, std::size_t width,
               std::span<double> values) override;

 private:
  void verify(const std::string& name, double checksum) const;

  std::filesystem::path path_;
  const Communicator& comm_;
  Hdf5File file_;
  Meanings meanings_;
  std::string model_;
};

}  // namespace teplo
