// The estimates of a trial's error, by which steps are chosen.

#include "ground/field.hpp"
#include "ground/field_rows.hpp"

namespace teplo {
namespace {

/// With this weight on the bend of a carried temperature, a front that has come 30 of its widths is off by 3
/// tolerances.
constexpr double carried_bend_share = 2;

}  // namespace

std::size_t Field::first_from(double depth) const {
  const int layers = medium_.grid().axes[depth_axis].locate(depth) - layout_.owned.start[depth_axis];
  return layout_.begin() + static_cast<std::size_t>(std::max(0, layers)) * layout_.stride[depth_axis];
}

double Field::trial_error(double shallowest) {
  if (previous_.length() <= 0) return 0;
  // Half the change in the rate of gain, as the step's own operator would damp it.
  const double growth = weights_.step.length() / previous_.length();
  const Partition& partition = medium_.partition();
  departures_.resize(layout_.size);
  partition.for_each_stretch([&](Partition::Stretch cells) {
    departure_row(arrays(cells.first), weights_, growth, cells, departures_.data());
  });
  boundaries_.for_each_flux(
      [&](std::size_t cell, double watts) { departures_[cell] += static_cast<float>(weights_.implicit * watts); });
  // A cell that begins or ends freezing has a kink that no shorter step removes.
  phases_.for_each_changing([&](std::size_t cell) { departures_[cell] = 0; });
  const std::size_t skipped = first_from(shallowest);
  // That damping hides a smooth wave from a boundary, which shows as a bend in temperature.
  const double bend_share = boundaries_.varies() ? 0.25 : 0;
  double largest = 0;
  const auto judge = [&](Partition::Stretch cells) {
    largest = std::max(largest, error_row(arrays(cells.first), departures_.data(), 0.5 / weights_.implicit, growth,
                                          bend_share, cells));
  };
  partition.for_each_stretch(judge, skipped);
  return std::max(comm_.max(largest), carried_error(shallowest));
}

/// Conduction forgets the errors of its steps, but those of a front that is carried add up. So in a cell that is
/// flushed within the step, the bend in temperature counts undamped.
double Field::carried_error(double shallowest) const {
  if (transport_ == nullptr || previous_.length() <= 0) return 0;
  const double growth = weights_.step.length() / previous_.length();
  const std::size_t skipped = first_from(shallowest);
  double largest = 0;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    const auto find = [&](const auto& capacity) {
      return flushed_bend_row(&trial_[first], &temperature_[first], &change_[first], growth,
                              &transport_->flushing()[first], &capacity[first], weights_.step.length(),
                              layout_.owned.count[0]);
    };
    if (first >= skipped)
      largest = std::max(
          largest, phases_.liquid_capacity().empty() ? find(medium_.capacity()) : find(phases_.liquid_capacity()));
  });
  return carried_bend_share * comm_.max(largest);
}

double Field::unjudged_flushes() const {
  if (transport_ == nullptr || previous_.length() > 0) return 0;
  double most = 0;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (std::size_t c = first; c < first + layout_.owned.count[0]; ++c)
      most = std::max(most, transport_->flushing()[c] / sensible_capacity(c));
  });
  return comm_.max(most) * weights_.step.length();
}

}  // namespace teplo
