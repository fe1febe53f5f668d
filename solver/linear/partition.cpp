#include "linear/partition.hpp"
#include "parallel/petsc.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace teplo {
namespace {

/// A block needs this many cells along an axis that is cut.
constexpr int thinnest_block = 2;

int parts(const std::vector<int>& cuts) { return static_cast<int>(cuts.size()) - 1; }

}  // namespace

Layout::Layout(const Block& cells, const Cell& ghosts) : owned(cells), padded(cells), size(1) {
  for (int axis = 0; axis < 3; ++axis) {
    padded.start[axis] -= ghosts[axis];
    padded.count[axis] += 2 * ghosts[axis];
    stride[axis] = ghosts[axis] * size;
    size *= padded.count[axis];
  }
}

Cell Layout::cell_at(std::size_t index) const {
  Cell cell{};
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = padded.start[axis] + static_cast<int>(index % padded.count[axis]);
    index /= padded.count[axis];
  }
  return cell;
}

void Layout::Packer::seek(std::size_t index) {
  const Block& owned = layout_.owned;
  const Cell cell = layout_.cell_at(index);
  first_ = index - (cell[0] - owned.start[0]);
  packed_ = (static_cast<std::size_t>(cell[2] - owned.start[2]) * owned.count[1] + (cell[1] - owned.start[1])) *
            owned.count[0];
}

Partition::Partition(Communicator comm, Cuts cuts, const Cell& ghosts)
    : comm_(comm), cuts_(std::move(cuts)), ghosts_(ghosts), layout_(block_of(comm.rank()), ghosts) {
  constexpr std::size_t least_stretch = 2048;
  const std::size_t layer = std::max({layout_.stride[depth_axis], layout_.stride[y_axis], std::size_t{1}});
  mask_.resize(layer * (1 + least_stretch / layer));
  for (std::size_t i = 0; i < mask_.size() && layout_.begin() + i < layout_.end(); ++i)
    mask_[i] = layout_.owned.contains(layout_.cell_at(layout_.begin() + i)) ? 1 : 0;
}

std::optional<Partition::Cuts> Partition::even_cuts(int ranks, const Cell& cells, int thinnest) {
  // Cutting y keeps rows whole. Cutting depth comes last: it leaves a shallow store to few ranks.
  constexpr std::array penalty{1.8, 1.0, 3.0};
  // Beyond what is tolerated, an uneven load outweighs any surface.
  constexpr double uneven_penalty = 30;
  Cell best{};
  double least = infinity;
  for (int x = 1; x <= ranks; ++x) {
    for (int y = 1; x * y <= ranks; ++y) {
      if (ranks % (x * y) != 0) continue;
      const Cell blocks{x, y, ranks / (x * y)};
      double cost = 0;
      double load = 1;
      for (int axis = 0; axis < 3; ++axis) {
        const bool fits = blocks[axis] == 1 || cells[axis] >= thinnest * blocks[axis];
        cost += fits ? penalty[axis] * (blocks[axis] - 1) / cells[axis] : infinity;
        const double mean = static_cast<double>(cells[axis]) / blocks[axis];
        load *= std::ceil(mean) / mean;
      }
      cost += uneven_penalty * std::max(0.0, load - tolerated_load);
      if (cost < least) std::tie(least, best) = std::pair{cost, blocks};
    }
  }
  if (least == infinity) return std::nullopt;
  Cuts cuts;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::int64_t i = 0; i <= best[axis]; ++i) cuts[axis].push_back(static_cast<int>(i * cells[axis] / best[axis]));
  }
  return cuts;
}

Partition Partition::balanced(Communicator comm, const Grid& grid) {
  const Cell cells = grid.cells().count;
  std::optional<Cuts> cuts = even_cuts(comm.size(), cells, thinnest_block);
  if (!cuts) {
    throw std::invalid_argument(
        fmt::format("a mesh of {} x {} x {} cells cannot be shared among {} ranks.\n  Use fewer ranks: each needs at "
                    "least {} cells along every axis that is cut, and does well with 20000 cells or more.",
                    cells[0], cells[1], cells[2], comm.size(), thinnest_block));
  }
  Cell ghosts{};
  for (int axis = 0; axis < 3; ++axis) ghosts[axis] = grid.has(axis) ? 1 : 0;
  return {comm, std::move(*cuts), ghosts};
}

double Partition::heaviest_load() const {
  double load = 1;
  for (const std::vector<int>& cuts : cuts_) {
    int widest = 0;
    for (int part = 0; part < parts(cuts); ++part) widest = std::max(widest, cuts[part + 1] - cuts[part]);
    load *= static_cast<double>(widest) * parts(cuts) / cuts.back();
  }
  return load;
}

Cell Partition::position_of(int rank) const {
  return {rank % parts(cuts_[0]), rank / parts(cuts_[0]) % parts(cuts_[1]), rank / (parts(cuts_[0]) * parts(cuts_[1]))};
}

int Partition::rank_at(const Cell& position) const {
  return position[0] + parts(cuts_[0]) * (position[1] + parts(cuts_[1]) * position[2]);
}

Block Partition::block_of(int rank) const {
  const Cell position = position_of(rank);
  Block block;
  for (int axis = 0; axis < 3; ++axis) {
    block.start[axis] = cuts_[axis][position[axis]];
    block.count[axis] = cuts_[axis][position[axis] + 1] - block.start[axis];
  }
  return block;
}

int Partition::owner(const Cell& cell) const {
  Cell position{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<int>& cuts = cuts_[axis];
    position[axis] = static_cast<int>(std::upper_bound(cuts.begin(), cuts.end(), cell[axis]) - cuts.begin()) - 1;
  }
  return rank_at(position);
}

template <class Value>
void Partition::exchange(std::vector<Value>& values) const {
  if (comm_.size() == 1) return;
  const Cell here = position_of(comm_.rank());
  static std::array<std::vector<Value>, 2> outgoing, incoming;
  // One axis after another, each with the ghosts of those before it, which carries edges and corners along.
  for (int axis = 0; axis < 3; ++axis) {
    if (parts(cuts_[axis]) == 1) continue;
    const auto for_each_row = [&](int plane, auto&& visit) {
      Block rows = layout_.padded;
      rows.start[axis] = plane;
      rows.count[axis] = 1;
      const int length = std::exchange(rows.count[0], 1);
      rows.for_each([&](const Cell& cell) { visit(values.data() + layout_.index(cell), length); });
    };
    std::array<MPI_Request, 4> requests{MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL};
    const std::array edges{layout_.owned.start[axis], layout_.owned.end(axis) - 1};
    for (int end = 0; end < 2; ++end) {
      Cell there = here;
      there[axis] += 2 * end - 1;
      outgoing[end].clear();
      if (there[axis] < 0 || there[axis] >= parts(cuts_[axis])) continue;
      outgoing[end].reserve(layout_.size / layout_.padded.count[axis]);
      for_each_row(edges[end],
                   [&](Value* row, int length) { outgoing[end].insert(outgoing[end].end(), row, row + length); });
      incoming[end].resize(outgoing[end].size());
      const auto bytes = static_cast<int>(outgoing[end].size() * sizeof(Value));
      check(MPI_Irecv(incoming[end].data(), bytes, MPI_BYTE, rank_at(there), axis, comm_.handle(), &requests[end]));
      check(MPI_Isend(outgoing[end].data(), bytes, MPI_BYTE, rank_at(there), axis, comm_.handle(), &requests[2 + end]));
    }
    check(MPI_Waitall(4, requests.data(), MPI_STATUSES_IGNORE));
    for (int end = 0; end < 2; ++end) {
      if (outgoing[end].empty()) continue;
      const Value* next = incoming[end].data();
      for_each_row(edges[end] + 2 * end - 1, [&](Value* row, int length) {
        std::copy_n(next, length, row);
        next += length;
      });
    }
  }
}

template void Partition::exchange(std::vector<float>&) const;
template void Partition::exchange(std::vector<double>&) const;

}  // namespace teplo
