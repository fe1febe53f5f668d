#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/grid.hpp"
#include "parallel/communicator.hpp"

namespace teplo {

/// Where a block's cells lie in an array that has one ghost cell around it along each axis of the geometry.
struct Layout {
  Layout(const Block& cells, const Cell& ghosts);

  std::size_t index(const Cell& cell) const {
    std::size_t sum = 0;
    for (int axis = 0; axis < 3; ++axis)
      sum += static_cast<std::size_t>(cell[axis] - padded.start[axis]) * stride[axis];
    return sum;
  }
  /// From the first owned cell to just past the last; ghosts between rows are included.
  std::size_t begin() const { return index(owned.start); }
  std::size_t end() const { return size - begin(); }

  /// Calls `visit(first, packed)` for each row along x, with its place in this array and in one without ghosts.
  template <class Visit>
  void for_each_row(Visit&& visit) const {
    std::size_t packed = 0;
    Block{owned.start, {1, owned.count[1], owned.count[2]}}.for_each([&](const Cell& cell) {
      visit(index(cell), packed);
      packed += owned.count[0];
    });
  }

  /// Finds the place of an owned cell in an array without ghosts; quick for cells that come in order.
  class Packer {
   public:
    explicit Packer(const Layout& layout) : layout_(layout), first_(layout.begin()) {}
    std::size_t operator()(std::size_t index) {
      if (index - first_ >= static_cast<std::size_t>(layout_.owned.count[0])) seek(index);
      return packed_ + index - first_;
    }

   private:
    void seek(std::size_t index);
    const Layout& layout_;
    std::size_t first_;
    std::size_t packed_ = 0;
  };

  Cell cell_at(std::size_t index) const;

  Block owned;
  Block padded;
  std::array<std::size_t, 3> stride{};  ///< 0 along an axis that the geometry lacks
  std::size_t size = 0;
};

/// A grid cut into one block a rank, with ranks numbered as PETSc's DMDA does.
class Partition {
 public:
  using Cuts = std::array<std::vector<int>, 3>;

  /// `cuts` holds, for each axis, the first cell of each block and then the number of cells.
  Partition(Communicator comm, Cuts cuts, const Cell& ghosts);
  /// The most that a rank should have, over the mean.
  static constexpr double tolerated_load = 1.1;
  /// Nearly equal blocks with little surface between them, and at least `thinnest` cells across where they are cut.
  static std::optional<Cuts> even_cuts(int ranks, const Cell& cells, int thinnest);
  static Partition balanced(Communicator comm, const Grid& grid);

  const Communicator& comm() const { return comm_; }
  const Cuts& cuts() const { return cuts_; }
  const Cell& ghosts() const { return ghosts_; }
  const Layout& layout() const { return layout_; }
  /// Cells that follow each other in the array, with the ghosts between them. Rows along x are too short for wide
  /// vectors.
  struct Stretch {
    std::size_t first, end;
    const float* mask;

    /// 1, or 0 in a ghost.
    [[gnu::always_inline]] float owned(std::size_t cell) const { return mask[cell - first]; }
  };
  /// Calls `visit(stretch)` until all owned cells have been in one, or those between two places of the array that
  /// are whole layers from its first owned cell.
  template <class Visit>
  void for_each_stretch(Visit&& visit, std::size_t from = 0, std::size_t to = SIZE_MAX) const {
    to = std::min(to, layout_.end());
    for (std::size_t first = std::max(from, layout_.begin()); first < to; first += mask_.size())
      visit(Stretch{first, std::min(first + mask_.size(), to), mask_.data()});
  }
  std::size_t longest_stretch() const { return std::min(mask_.size(), layout_.size); }
  Block whole() const { return {{}, {cuts_[0].back(), cuts_[1].back(), cuts_[2].back()}}; }
  Block block_of(int rank) const;
  int owner(const Cell& cell) const;
  /// The cells of the largest block, over the mean.
  double heaviest_load() const;

  /// Fills the ghosts that other ranks own, edges and corners too. Collective.
  template <class Value>
  void exchange(std::vector<Value>& values) const;

 private:
  Cell position_of(int rank) const;
  int rank_at(const Cell& position) const;

  Communicator comm_;
  Cuts cuts_;
  Cell ghosts_;
  Layout layout_;
  std::vector<float> mask_;  // of whole layers, from the first owned cell on
};

}  // namespace teplo
