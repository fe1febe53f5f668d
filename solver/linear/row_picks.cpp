#include "linear/row_picks.hpp"

#include <algorithm>
#include <cstring>

#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

constexpr int lanes = RowPicks::width;
using Floats = float __attribute__((vector_size(lanes * sizeof(float))));
using Places = int __attribute__((vector_size(lanes * sizeof(int))));

// Vectors go by reference, as the way to pass them by value differs between the widths that a loop is compiled for.

template <class Vector, class Value>
[[gnu::always_inline]] inline void fill_from(Vector& vector, const Value* values) {
  std::memcpy(&vector, values, sizeof(vector));
}

/// From the two vectors end to end.
[[gnu::always_inline]] inline void permute(const Floats& low, const Floats& high, const int* wanted, Floats& result) {
#if defined(__clang__)
  for (int i = 0; i < lanes; ++i) result[i] = wanted[i] < lanes ? low[wanted[i]] : high[wanted[i] - lanes];
#else
  Places places;
  fill_from(places, wanted);
  result = __builtin_shuffle(low, high, places);
#endif
}

[[gnu::always_inline]] inline void sum_four(const float* from, const std::array<std::size_t, 4>& rows, Floats& sum) {
  Floats first, second, third, fourth;
  fill_from(first, from + rows[0]);
  fill_from(second, from + rows[1]);
  fill_from(third, from + rows[2]);
  fill_from(fourth, from + rows[3]);
  sum = (first + second) + (third + fourth);
}

TEPLO_VECTORISED void sum_groups(std::span<const RowPicks::Group> groups, std::span<const RowPicks::Sum> rows,
                                 const float* from, float* to) {
  for (const RowPicks::Sum row : rows) {
    for (const RowPicks::Group& group : groups) {
      Floats low, high, first, second, scale;
      sum_four(from + group.from, row.from, low);
      sum_four(from + group.from + lanes, row.from, high);
      permute(low, high, group.first.data(), first);
      permute(low, high, group.second.data(), second);
      fill_from(scale, group.scale.data());
      const Floats sum = (first + second) * (scale * row.scale);
      std::memcpy(to + row.to + group.to, &sum, sizeof(sum));
    }
  }
}

TEPLO_VECTORISED void add_groups(std::span<const RowPicks::Group> groups, std::span<const RowPicks::Copy> rows,
                                 const float* from, float* to) {
  for (const RowPicks::Copy row : rows) {
    for (const RowPicks::Group& group : groups) {
      Floats stretch, picked, fresh, sum;
      fill_from(stretch, from + row.from + group.from);
      permute(stretch, stretch, group.first.data(), picked);
      fill_from(fresh, group.fresh.data());
      fill_from(sum, to + row.to + group.to);
      sum += picked * fresh;
      std::memcpy(to + row.to + group.to, &sum, sizeof(sum));
    }
  }
}

}  // namespace

RowPicks::RowPicks(std::vector<Pick> picks)
    : picks_(std::move(picks)), summed_(group(2 * width)), added_(group(width)) {}

/// Each reads a `stretch` of the old row. The last ones are moved back, so that none passes the end of either row.
std::vector<RowPicks::Group> RowPicks::group(int stretch) const {
  const auto count = static_cast<int>(picks_.size());
  if (count < width || picks_.back().second + 1 < stretch) return {};
  std::vector<Group> groups;
  for (int done = 0; done < count; done += width) {
    Group& group = groups.emplace_back();
    group.to = std::min(done, count - width);
    group.from = std::min(picks_[group.to].first, picks_.back().second + 1 - stretch);
    for (int i = 0; i < width; ++i) {
      const Pick& pick = picks_[group.to + i];
      group.first[i] = pick.first - group.from;
      group.second[i] = pick.second - group.from;
      group.scale[i] = pick.scale;
      group.fresh[i] = group.to + i < done ? 0 : 1;
    }
  }
  return groups;
}

void RowPicks::sum(std::span<const Sum> rows, const float* from, float* to) const {
  if (!summed_.empty()) return sum_groups(summed_, rows, from, to);
  for (const Sum& row : rows) {
    const auto at = [&](int i) {
      return (from[row.from[0] + i] + from[row.from[1] + i]) + (from[row.from[2] + i] + from[row.from[3] + i]);
    };
    float* next = to + row.to;
    for (const Pick& pick : picks_) *next++ = (at(pick.first) + at(pick.second)) * (pick.scale * row.scale);
  }
}

void RowPicks::add(std::span<const Copy> rows, const float* from, float* to) const {
  if (!added_.empty()) return add_groups(added_, rows, from, to);
  for (const Copy& row : rows) {
    float* next = to + row.to;
    for (const Pick& pick : picks_) *next++ += from[row.from + pick.first];
  }
}

}  // namespace teplo
