#include "linear/coarsening.hpp"

#include <cmath>
#include <functional>
#include <utility>

#include "parallel/petsc.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// Below this many cells, messages cost more than doing the whole level on every rank.
constexpr std::int64_t fewest_shared_cells = 4000;
/// A level keeps at most this share of the cells, so that all levels together stay small. At 0.55 the usual steps take
/// as many cycles, each a third dearer; but steps of a month on fine cells, and Darcy's flow, take 40 % fewer.
constexpr double least_reduction = 0.3;
/// A correction that is constant over each pair overshoots, unless the faces between pairs conduct a little more than
/// their distance says: by its ratio to this power.
constexpr double distance_power = 0.85;

int count(const std::vector<int>& firsts) { return static_cast<int>(firsts.size()) - 1; }

/// Distance between the centres on both sides of a face, or from the boundary to the first centre.
double centre_distance(const Axis& axis, int face) {
  return 0.5 * ((face > 0 ? axis.width(face - 1) : 0) + (face < axis.size() ? axis.width(face) : 0));
}

TEPLO_VECTORISED void unscale_row(const float* scales, int length, float* forward, float* backward) {
#pragma omp simd
  for (int i = 0; i < length; ++i) {
    const float shared = forward[i] < backward[i] ? forward[i] : backward[i];
    const float scale = scales[i];
    forward[i] = shared + (forward[i] - shared) / scale;
    backward[i] = shared + (backward[i] - shared) / scale;
  }
}

/// A face is stored with the cell below it, which for the first face of the axis is a ghost.
Block with_first_face(Block cells, int axis) {
  --cells.start[axis];
  ++cells.count[axis];
  return cells;
}

}  // namespace

Coarsening::Firsts Coarsening::pair_cells(const std::array<Axis, 3>& axes, double& width) {
  double smallest = infinity;
  for (const Axis& axis : axes) smallest = std::min(smallest, axis.size() > 1 ? axis.smallest_width() : infinity);
  for (width = std::max(1.5 * width, 2.5 * smallest);; width *= 1.2) {
    Firsts firsts;
    double kept = 1;
    bool exhausted = true;
    for (int a = 0; a < 3; ++a) {
      const Axis& axis = axes[a];
      for (int i = 0; i < axis.size();) {
        firsts[a].push_back(i);
        i += i + 1 < axis.size() && axis.width(i) + axis.width(i + 1) <= width ? 2 : 1;
      }
      firsts[a].push_back(axis.size());
      kept *= static_cast<double>(count(firsts[a])) / axis.size();
      exhausted = exhausted && count(firsts[a]) == (axis.size() + 1) / 2;
    }
    if (kept <= least_reduction || exhausted) return firsts;
  }
}

Coarsening::Coarsening(const std::array<Axis, 3>& axes, const Partition& fine, double width)
    : fine_(fine),
      width_(width),
      firsts_(pair_cells(axes, width_)),
      inherited_(fine.comm(), coarse_cuts(), fine.ghosts()),
      coarse_(coarse_partition()) {
  for (int a = 0; a < 3; ++a) {
    std::vector<double> faces;
    for (const int first : firsts_[a]) faces.push_back(axes[a].faces()[first]);
    axes_[a] = Axis(std::move(faces));
    for (int i = 0; i <= count(firsts_[a]); ++i) {
      face_scales_[a].push_back(static_cast<float>(
          std::pow(centre_distance(axes[a], firsts_[a][i]) / centre_distance(axes_[a], i), distance_power)));
      if (i > 0) parents_[a].resize(firsts_[a][i], i - 1);
    }
  }
  if (coarse_.comm().size() > 1 && coarse_.cuts() != inherited_.cuts()) plan_redealing();
  for (int across = -1; across < 3; ++across) {
    if (across < 0 || fine_.ghosts()[across] > 0) plan_gathering(across);
  }
  plan_prolonging();
}

Partition::Cuts Coarsening::coarse_cuts() const {
  Partition::Cuts cuts = fine_.cuts();
  for (int a = 0; a < 3; ++a) {
    for (int& cut : cuts[a])
      cut = static_cast<int>(std::lower_bound(firsts_[a].begin(), firsts_[a].end(), cut) - firsts_[a].begin());
  }
  return cuts;
}

Partition Coarsening::coarse_partition() const {
  const Block whole = inherited_.whole();
  if (whole.size() >= fewest_shared_cells) {
    const bool starves = std::ranges::any_of(inherited_.cuts(), [](const std::vector<int>& cuts) {
      return std::adjacent_find(cuts.begin(), cuts.end()) != cuts.end();
    });
    if (!starves && inherited_.heaviest_load() <= Partition::tolerated_load) return inherited_;
    if (auto cuts = Partition::even_cuts(fine_.comm().size(), whole.count, 1)) {
      Partition even(fine_.comm(), std::move(*cuts), fine_.ghosts());
      return starves || even.heaviest_load() < inherited_.heaviest_load() ? even : inherited_;
    }
    if (!starves) return inherited_;
  }
  return {Communicator(), {{{0, whole.count[0]}, {0, whole.count[1]}, {0, whole.count[2]}}}, fine_.ghosts()};
}

/// The coarse cells that a rank sums, or their faces `across` an axis.
Block Coarsening::share_of(int rank, int across) const {
  const Block cells = inherited_.block_of(rank);
  return across >= 0 && fine_.block_of(rank).start[across] == 0 ? with_first_face(cells, across) : cells;
}

/// The coarse cells over a rank's fine cells and ghosts.
Block Coarsening::parent_block(int rank) const {
  const Block fine = fine_.block_of(rank);
  Block cells;
  for (int a = 0; a < 3; ++a) {
    cells.start[a] = parents_[a][std::max(0, fine.start[a] - 1)];
    cells.count[a] = parents_[a][std::min(fine.end(a), firsts_[a].back() - 1)] + 1 - cells.start[a];
  }
  return cells;
}

void Coarsening::plan_redealing() {
  const Communicator& comm = fine_.comm();
  std::vector<BlockTransfer> down;
  for (int across = -1; across < 3; ++across) {
    down.emplace_back(
        comm, [&](int rank) { return share_of(rank, across); },
        [&](int rank) {
          const Block cells = coarse_.block_of(rank);
          return across >= 0 && cells.start[across] == 0 ? with_first_face(cells, across) : cells;
        });
  }
  const Layout layout(parent_block(comm.rank()), fine_.ghosts());
  redealing_ = {
      layout, std::vector<float>(layout.size), std::move(down),
      BlockTransfer(
          comm, [&](int rank) { return coarse_.block_of(rank); }, [&](int rank) { return parent_block(rank); })};
}

/// The fine cells of each coarse one. Along the axis `across`, if there is one, it takes the last fine cell alone, and
/// scales it as a face. A cell that stands alone is taken twice, and halved.
void Coarsening::plan_gathering(int across) {
  const Block cells = share_of(fine_.comm().rank(), across);
  if (cells.size() == 0) return;
  const auto pick = [&](int axis, int cell) {
    const int last = firsts_[axis][cell + 1] - 1;
    if (axis == across) return RowPicks::Pick{last, last, face_scales_[axis][cell + 1] / 2};
    return RowPicks::Pick{firsts_[axis][cell], last, firsts_[axis][cell] == last ? 0.5F : 1};
  };
  const int start = pick(x_axis, cells.start[0]).first;
  std::vector<RowPicks::Pick> picks;
  for (int i = cells.start[0]; i < cells.end(0); ++i) {
    const auto [first, second, scale] = pick(x_axis, i);
    picks.push_back({first - start, second - start, scale});
  }
  Gathering& gathering = gatherings_[across + 1] = {RowPicks(std::move(picks))};
  Block{cells.start, {1, cells.count[1], cells.count[2]}}.for_each([&](const Cell& cell) {
    const RowPicks::Pick y = pick(y_axis, cell[1]);
    const RowPicks::Pick z = pick(depth_axis, cell[2]);
    const auto row = [&](int j, int k) { return fine_.layout().index({start, j, k}); };
    gathering.rows.push_back(
        {near_layout().index(cell),
         {row(y.first, z.first), row(y.second, z.first), row(y.first, z.second), row(y.second, z.second)},
         y.scale * z.scale});
  });
}

/// The fine cells and ghosts that lie in the grid.
void Coarsening::plan_prolonging() {
  Block cells = fine_.layout().padded;
  for (int a = 0; a < 3; ++a) {
    const int end = std::min(cells.end(a), firsts_[a].back());
    cells.start[a] = std::max(0, cells.start[a]);
    cells.count[a] = end - cells.start[a];
  }
  const int start = parents_[0][cells.start[0]];
  std::vector<RowPicks::Pick> picks;
  for (int i = cells.start[0]; i < cells.end(0); ++i)
    picks.push_back({parents_[0][i] - start, parents_[0][i] - start, 1});
  parent_picks_ = RowPicks(std::move(picks));
  Block{cells.start, {1, cells.count[1], cells.count[2]}}.for_each([&](const Cell& cell) {
    parent_rows_.push_back(
        {fine_.layout().index(cell), near_layout().index({start, parents_[1][cell[1]], parents_[2][cell[2]]})});
  });
}

void Coarsening::gather(const std::vector<float>& fine, int across, std::vector<float>& coarse) const {
  const bool held_whole = coarse_.comm().size() != fine_.comm().size();
  if (held_whole) std::fill(coarse.begin(), coarse.end(), 0.0F);
  std::vector<float>& near = redealing_ ? redealing_->values : coarse;
  const Gathering& gathering = gatherings_[across + 1];
  gathering.picks.sum(gathering.rows, fine.data(), near.data());
  if (redealing_) redealing_->down[across + 1].copy(redealing_->layout, near, coarse_.layout(), coarse);
  // Adding zeros is exact.
  if (held_whole)
    check(MPI_Allreduce(MPI_IN_PLACE, coarse.data(), static_cast<int>(coarse.size()), MPI_FLOAT, MPI_SUM,
                        fine_.comm().handle()));
}

void Coarsening::restrict(const std::vector<float>& fine, std::vector<float>& coarse) const {
  gather(fine, -1, coarse);
}

const std::vector<float>& Coarsening::parents_of(std::vector<float>& coarse) const {
  if (!redealing_) {
    coarse_.exchange(coarse);
    return coarse;
  }
  redealing_->up.copy(coarse_.layout(), coarse, redealing_->layout, redealing_->values);
  return redealing_->values;
}

void Coarsening::prolong(const std::vector<float>& coarse, std::size_t first, std::size_t end,
                         std::vector<float>& fine) const {
  const auto from = [&](std::size_t place) {
    return std::ranges::lower_bound(parent_rows_, place, {}, &RowPicks::Copy::to);
  };
  parent_picks_.add({from(first), from(end)}, coarse.data(), fine.data());
}

void Coarsening::coarsen_faces(const Stencil& fine, Stencil& coarse) const {
  for (int a = 0; a < 3; ++a) {
    if (fine_.ghosts()[a] == 0) continue;
    gather(fine.conductance[a], a, coarse.conductance[a]);
    if (fine.kind == Stencil::Kind::flowing) {
      gather(fine.backward[a], a, coarse.backward[a]);
      unscale_flows(a, coarse);
      coarse_.exchange(coarse.backward[a]);
    }
    coarse_.exchange(coarse.conductance[a]);
  }
}

/// What one side of a face sees beyond the other is a flow, which no distance lessens.
void Coarsening::unscale_flows(int axis, Stencil& coarse) const {
  const Layout& layout = coarse_.layout();
  Block faces = layout.owned.start[axis] == 0 ? with_first_face(layout.owned, axis) : layout.owned;
  const int length = std::exchange(faces.count[0], 1);
  std::vector<float> alike(length);
  faces.for_each([&](const Cell& cell) {
    const std::size_t first = layout.index(cell);
    const float* scales = &face_scales_[axis][cell[axis] + 1];
    if (axis != x_axis) std::ranges::fill(alike, *scales);
    unscale_row(axis == x_axis ? scales : alike.data(), length, &coarse.conductance[axis][first],
                &coarse.backward[axis][first]);
  });
}

}  // namespace teplo
