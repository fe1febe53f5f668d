#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace teplo {

/// How one row of values is made from another along x, between two levels of the multigrid.
///
/// The cells of a graded axis pair irregularly, which a plain loop can only follow one by one. But a few neighbours
/// always draw on a short stretch of the other row, so they are picked from it all at once, by a vector's permutation.
class RowPicks {
 public:
  /// One value of the new row: the sum of two of the old one, which may be the same, times a scale.
  struct Pick {
    int first, second;
    float scale;
  };
  /// Neither place of a pick is before that of the pick before it, or more than two after it.
  explicit RowPicks(std::vector<Pick> picks);
  RowPicks() = default;

  /// A new row from the sum of four old ones, times a scale. They may be the same.
  struct Sum {
    std::size_t to;
    std::array<std::size_t, 4> from;
    float scale;
  };
  void sum(std::span<const Sum> rows, const float* from, float* to) const;

  /// Adds the first value of each pick, unscaled, to a row. No pick is more than one place after the one before.
  struct Copy {
    std::size_t to, from;
  };
  void add(std::span<const Copy> rows, const float* from, float* to) const;

  static constexpr int width = 8;
  /// So many picks, with their places counted from `from`.
  struct Group {
    int to, from;
    std::array<int, width> first, second;
    std::array<float, width> scale;
    std::array<float, width> fresh;  ///< 0 where the group before has been, and else 1
  };

 private:
  std::vector<Group> group(int stretch) const;

  std::vector<Pick> picks_;
  std::vector<Group> summed_, added_;  // none if a row is too short for them
};

}  // namespace teplo
