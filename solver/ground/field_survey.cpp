// What a trial of the field is checked by.

#include "ground/field.hpp"
#include "ground/field_rows.hpp"

namespace teplo {
namespace {

/// Each is the largest of its kind, so that one reduction serves all.
enum Extreme { rate_of_change, coldness, warmth, change, extremes };
using Extremes = std::array<double, extremes>;
constexpr Extremes no_extremes{0, -infinity, -infinity, 0};

TEPLO_VECTORISED void survey_row(const double* temperature, const float* initial, int count, Extremes& found) {
  double cold = found[coldness];
  double warm = found[warmth];
  double moved = found[change];
#pragma omp simd reduction(max : cold, warm, moved)
  for (int i = 0; i < count; ++i) {
    const double value = temperature[i];
    const double difference = std::abs(value - initial[i]);
    cold = -value > cold ? -value : cold;
    warm = value > warm ? value : warm;
    moved = difference > moved ? difference : moved;
  }
  found = {found[rate_of_change], cold, warm, moved};
}

/// In K/s, for residuals in W.
template <class Value>
TEPLO_VECTORISED double fastest_warming(const double* residual, const Value* capacity, int count, double fastest) {
#pragma omp simd reduction(max : fastest)
  for (int i = 0; i < count; ++i) {
    const double rate = std::abs(residual[i]) / capacity[i];
    fastest = rate > fastest ? rate : fastest;
  }
  return fastest;
}

/// All of the above at once, for cells whose residual is that of their row alone. A large field is then read but once.
TEPLO_VECTORISED Extremes survey_plain(FieldArrays a, SensibleHeat held, const float* initial, TimeWeights weights,
                                       Partition::Stretch cells, Extremes found) {
  constexpr double beyond_all = 1e30;
  const double rate = 1 / weights.implicit;
  double fastest = found[rate_of_change];
  double cold = found[coldness];
  double warm = found[warmth];
  double moved = found[change];
#pragma omp simd reduction(max : fastest, cold, warm, moved)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const float ghost = 1 - cells.owned(c);
    const double hidden = ghost * beyond_all;
    const double warming =
        std::abs(residual_at(a, held, weights.carried, rate, cells.first, c)) * (1 / (held.capacity[c] + ghost)) -
        hidden;
    const double difference = std::abs(a.trial[c] - initial[c]) - hidden;
    fastest = warming > fastest ? warming : fastest;
    cold = -a.trial[c] - hidden > cold ? -a.trial[c] - hidden : cold;
    warm = a.trial[c] - hidden > warm ? a.trial[c] - hidden : warm;
    moved = difference > moved ? difference : moved;
  }
  return {fastest, cold, warm, moved};
}

}  // namespace

void Field::survey_temperatures() {
  Extremes found = no_extremes;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    survey_row(&trial_[first], &initial_[first], layout_.owned.count[0], found);
  });
  comm_.max(found);
  survey_ = {0, {-found[coldness], found[warmth]}, found[change], survey_.refinements};
}

/// The enthalpy that a commit would give a cell exceeds that of its trial temperature by the residual's heat.
void Field::take_survey() {
  Extremes found = no_extremes;
  const int length = layout_.owned.count[0];
  if (!nonlinear_ && transport_ == nullptr && ties_.empty() && !boundaries_.has_fluxes()) {
    medium_.partition().for_each_stretch([&](Partition::Stretch cells) {
      found = survey_plain(arrays(cells.first), {medium_.capacity().data()}, initial_.data(), weights_, cells, found);
    });
  } else {
    const std::span<double> residual = solver_.right();
    find_residual(residual);
    Layout::Packer packer(layout_);
    const double freezing = phases_.inconsistency(trial_, weights_.implicit,
                                                  [&](std::size_t cell) -> double& { return residual[packer(cell)]; });
    layout_.for_each_row([&](std::size_t first, std::size_t packed) {
      const auto weigh = [&](const auto& capacity) {
        found[rate_of_change] = fastest_warming(&residual[packed], &capacity[first], length, found[rate_of_change]);
      };
      phases_.liquid_capacity().empty() ? weigh(medium_.capacity()) : weigh(phases_.liquid_capacity());
      survey_row(&trial_[first], &initial_[first], length, found);
    });
    found[rate_of_change] = std::max(found[rate_of_change], freezing / weights_.implicit);
  }
  comm_.max(found);
  survey_ = {
      found[rate_of_change] * weights_.implicit, {-found[coldness], found[warmth]}, found[change], survey_.refinements};
}

}  // namespace teplo
