#include "ground/coarsening.hpp"

#include <functional>

#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// Below this many cells, messages cost more than doing the whole level on every rank.
constexpr std::int64_t fewest_shared_cells = 4000;
/// A level keeps at most this share of the cells, so that all levels together stay small.
constexpr double least_reduction = 0.55;

int count(const std::vector<int>& firsts) { return static_cast<int>(firsts.size()) - 1; }

/// Distance between the centres on both sides of a face, or from the boundary to the first centre.
double centre_distance(const Axis& axis, int face) {
  return 0.5 * ((face > 0 ? axis.width(face - 1) : 0) + (face < axis.size() ? axis.width(face) : 0));
}

TEPLO_VECTORISED void add_row(const float* from, float* to, int length) {
#pragma omp simd
  for (int i = 0; i < length; ++i) to[i] += from[i];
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
    : fine_(fine), width_(width), firsts_(pair_cells(axes, width_)), coarse_(coarse_partition()) {
  for (int a = 0; a < 3; ++a) {
    std::vector<double> faces;
    for (const int first : firsts_[a]) faces.push_back(axes[a].faces()[first]);
    axes_[a] = Axis(std::move(faces));
    for (int i = 0; i <= count(firsts_[a]); ++i) {
      face_scales_[a].push_back(
          static_cast<float>(centre_distance(axes[a], firsts_[a][i]) / centre_distance(axes_[a], i)));
      if (i > 0) parents_[a].resize(firsts_[a][i], i - 1);
    }
  }
  share_ = Partition(fine.comm(), coarse_cuts(), fine.ghosts()).layout().owned;
  row_.resize(fine.layout().padded.count[0]);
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
  const Partition shared(fine_.comm(), coarse_cuts(), fine_.ghosts());
  const bool starves = std::any_of(shared.cuts().begin(), shared.cuts().end(), [](const std::vector<int>& cuts) {
    return std::adjacent_find(cuts.begin(), cuts.end()) != cuts.end();
  });
  const Block whole = shared.whole();
  if (!starves && whole.size() >= fewest_shared_cells) return shared;
  return {Communicator(), {{{0, whole.count[0]}, {0, whole.count[1]}, {0, whole.count[2]}}}, fine_.ghosts()};
}

/// Where each rank has filled its share of a level that all hold whole. Adding zeros is exact.
void Coarsening::complete(std::vector<float>& coarse) const {
  if (coarse_.comm().size() == fine_.comm().size()) return;
  MPI_Allreduce(MPI_IN_PLACE, coarse.data(), static_cast<int>(coarse.size()), MPI_FLOAT, MPI_SUM,
                fine_.comm().handle());
}

void Coarsening::restrict(const std::vector<float>& fine, std::vector<float>& coarse) const {
  if (coarse_.comm().size() != fine_.comm().size()) std::fill(coarse.begin(), coarse.end(), 0.0F);
  const int* firsts = firsts_[0].data() + share_.start[0];
  const int length = firsts[share_.count[0]] - firsts[0];
  Block{share_.start, {std::min(1, length), share_.count[1], share_.count[2]}}.for_each([&](const Cell& cell) {
    std::fill_n(row_.begin(), length, 0.0F);
    for (int k = firsts_[2][cell[2]]; k < firsts_[2][cell[2] + 1]; ++k) {
      for (int j = firsts_[1][cell[1]]; j < firsts_[1][cell[1] + 1]; ++j) {
        add_row(&fine[fine_.layout().index({firsts[0], j, k})], row_.data(), length);
      }
    }
    float* sums = &coarse[coarse_.layout().index(cell)];
    for (int i = 0; i < share_.count[0]; ++i) {
      const float* pair = &row_[firsts[i] - firsts[0]];
      sums[i] = firsts[i + 1] - firsts[i] == 2 ? pair[0] + pair[1] : pair[0];
    }
  });
  complete(coarse);
}

void Coarsening::prolong(const std::vector<float>& coarse, std::vector<float>& fine) const {
  const Block& owned = fine_.layout().owned;
  const int* parents = parents_[0].data() + owned.start[0];
  std::size_t expanded = 0;
  Block{owned.start, {1, owned.count[1], owned.count[2]}}.for_each([&](const Cell& cell) {
    const std::size_t source = coarse_.layout().index({parents[0], parents_[1][cell[1]], parents_[2][cell[2]]});
    if (source != expanded) {
      for (int i = 0; i < owned.count[0]; ++i) row_[i] = coarse[source + (parents[i] - parents[0])];
      expanded = source;
    }
    add_row(row_.data(), &fine[fine_.layout().index(cell)], owned.count[0]);
  });
}

void Coarsening::coarsen(const Stencil& fine, Stencil& coarse) const {
  restrict(fine.mass, coarse.mass);
  coarse_.exchange(coarse.mass);
  const Layout& layout = fine_.layout();
  for (int a = 0; a < 3; ++a) {
    if (fine_.ghosts()[a] == 0) continue;
    std::vector<float>& result = coarse.conductance[a];
    if (coarse_.comm().size() != fine_.comm().size()) std::fill(result.begin(), result.end(), 0.0F);
    // A face is stored with the cell below it, which for the first face of the axis is a ghost.
    Block faces = share_;
    if (layout.owned.start[a] == 0) {
      --faces.start[a];
      ++faces.count[a];
    }
    const int b = a == 0 ? 1 : 0;
    const int c = a == 2 ? 1 : 2;
    faces.for_each([&](const Cell& cell) {
      Cell below{};
      below[a] = firsts_[a][cell[a] + 1] - 1;
      below[b] = firsts_[b][cell[b]];
      below[c] = firsts_[c][cell[c]];
      const float* face = &fine.conductance[a][layout.index(below)];
      const bool wide = firsts_[b][cell[b] + 1] - below[b] == 2;
      const auto row = [&](const float* first) { return wide ? first[0] + first[layout.stride[b]] : first[0]; };
      const float sum = firsts_[c][cell[c] + 1] - below[c] == 2 ? row(face) + row(face + layout.stride[c]) : row(face);
      result[coarse_.layout().index(cell)] = sum * face_scales_[a][cell[a] + 1];
    });
    complete(result);
    coarse_.exchange(result);
  }
}

}  // namespace teplo
