#pragma once

#include <array>
#include <optional>
#include <vector>

#include "linear/block_transfer.hpp"
#include "linear/row_picks.hpp"
#include "linear/stencil.hpp"

namespace teplo {

/// How the cells of one multigrid level join into those of the next, and the transfers between the two.
class Coarsening {
 public:
  /// `width` is the widest pair that the level above joined, or 0.
  Coarsening(const std::array<Axis, 3>& axes, const Partition& fine, double width);

  const std::array<Axis, 3>& axes() const { return axes_; }
  double width() const { return width_; }
  /// Of the coarse level. A small level is held whole by every rank. One that the fine level's cuts would share
  /// unevenly, as on a graded mesh, is dealt anew.
  const Partition& partition() const { return coarse_; }

  /// Sums fine values, whose ghosts are up to date, into the coarse cells. Collective.
  void restrict(const std::vector<float>& fine, std::vector<float>& coarse) const;
  /// The coarse values that this rank's fine cells and ghosts lie in. Collective.
  const std::vector<float>& parents_of(std::vector<float>& coarse) const;
  /// Adds such values to the fine cells that lie in the grid, in the rows between two places of their array.
  void prolong(const std::vector<float>& coarse, std::size_t first, std::size_t end, std::vector<float>& fine) const;
  /// Faces are summed, and scaled to the distance between the coarse centres. Collective.
  void coarsen_faces(const Stencil& fine, Stencil& coarse) const;

 private:
  using Firsts = std::array<std::vector<int>, 3>;
  static Firsts pair_cells(const std::array<Axis, 3>& axes, double& width);
  /// The way to and from a level that is dealt anew, through an array of the coarse cells over this rank's fine ones.
  struct Redealing {
    Layout layout;
    std::vector<float> values;
    std::vector<BlockTransfer> down;  // of cells, and then of the faces across each axis
    BlockTransfer up;
  };
  Partition::Cuts coarse_cuts() const;
  Partition coarse_partition() const;
  Block share_of(int rank, int across) const;
  Block parent_block(int rank) const;
  void plan_redealing();
  void plan_gathering(int across);
  void plan_prolonging();
  const Layout& near_layout() const { return redealing_ ? redealing_->layout : coarse_.layout(); }
  void unscale_flows(int axis, Stencil& coarse) const;
  void gather(const std::vector<float>& fine, int across, std::vector<float>& coarse) const;

  const Partition& fine_;
  double width_;
  Firsts firsts_;  // the first fine cell of each coarse one, then the number of fine cells
  Firsts parents_;
  std::array<Axis, 3> axes_;
  std::array<std::vector<float>, 3> face_scales_;
  Partition inherited_;  // the coarse cells that begin on each rank
  Partition coarse_;
  mutable std::optional<Redealing> redealing_;
  struct Gathering {
    RowPicks picks;
    std::vector<RowPicks::Sum> rows;
  };
  std::array<Gathering, 4> gatherings_;  // of cells, and then of the faces across each axis
  RowPicks parent_picks_;
  std::vector<RowPicks::Copy> parent_rows_;
};

}  // namespace teplo
