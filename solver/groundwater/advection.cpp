#include "groundwater/advection.hpp"

#include <cmath>

#include "groundwater/advection_rows.hpp"

namespace teplo {

Advection::Advection(Field& field, const Seepage& seepage, const Dispersion& dispersion)
    : field_(field),
      seepage_(seepage),
      dispersion_(dispersion),
      layout_(field.medium().layout()),
      flushing_(layout_.size) {
  for (auto* values : {&extra_, &limited_, &slope_weights_, &rises_}) values->fill(flushing_);
  for (auto* values : {&mean_, &fluxes_, &deferred_, &proposed_, &gain_, &kept_gain_}) values->resize(layout_.size);
  kept_mean_ = field.temperature();
  for (int axis = 0; axis < 3; ++axis) {
    const Axis& cells = field.medium().grid().axes[axis];
    upper_shares_[axis].assign(layout_.size, -1);
    layout_.padded.for_each([&](const Cell& cell) {
      const int i = cell[axis];
      if (i < 0 || i + 1 >= cells.size()) return;
      const std::size_t index = layout_.index(cell);
      upper_shares_[axis][index] = static_cast<float>(cells.width(i) / (cells.width(i) + cells.width(i + 1)));
      if (i > 0)
        slope_weights_[axis][index] =
            static_cast<float>(cells.width(i) / (2 * (cells.centre(i + 1) - cells.centre(i - 1))));
    });
  }
  field.set_transport(*this);
}

template <class Visit>
void Advection::for_each_side_face(Visit&& visit) const {
  for (int side = 0; side < top_side; ++side) {
    const int axis = side / 2;
    const bool first = side % 2 == 0;
    Block cells = layout_.owned;
    cells.start[axis] = first ? 0 : field_.medium().grid().axes[axis].size() - 1;
    cells.count[axis] = 1;
    if (!field_.medium().grid().has(axis) || !layout_.owned.contains(cells.start)) continue;
    cells.for_each([&](const Cell& cell) {
      const std::size_t index = layout_.index(cell);
      const std::size_t ghost = first ? index - layout_.stride[axis] : index + layout_.stride[axis];
      visit(side, cell[depth_axis], std::min(index, ghost), ghost);
    });
  }
}

void Advection::begin(const TimeWeights& weights, const Boundaries& boundaries) {
  seconds_ = weights.step.length();
  end_share_ = weights.implicit / seconds_;
  const int levels = field_.medium().grid().axes[depth_axis].size();
  outside_.resize(outside_place(0, levels));
  for (int level = 0; level < levels; ++level) {
    for (int side = 0; side < top_side; ++side) {
      const std::size_t place = outside_place(side, level);
      const double end = boundaries.beyond(side, level);
      outside_[place] = kept_outside_.empty() ? end : std::lerp(kept_outside_[place], end, end_share_);
    }
  }
}

void Advection::linearise(const Stencil& conduction, bool faces, Stencil& system) {
  [[maybe_unused]] const FlushToZero flush;
  const Partition& partition = field_.medium().partition();
  system.mass = conduction.mass;
  for (const WellFlow& well : wells_) system.mass[well.cell] += static_cast<float>(groundwater_capacity * well.in);
  partition.exchange(system.mass);
  if (!faces) return;
  std::fill(flushing_.begin(), flushing_.end(), 0);
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t stride = layout_.stride[axis];
    if (stride == 0) continue;
    const double* flows = seepage_.flows()[axis].data();
    split_faces(
        {flows, upper_shares_[axis].data(), conduction.conductance[axis].data(), dispersion_.conductances(axis).data(),
         extra_[axis].data(), limited_[axis].data(), system.conductance[axis].data(), system.backward[axis].data()},
        layout_.begin() - stride, layout_.end());
    add_flushing(flows, stride, layout_.begin(), layout_.end(), flushing_.data());
    partition.exchange(system.conductance[axis]);
    partition.exchange(system.backward[axis]);
  }
}

/// Water enters as warm as a side is held, or else undisturbed.
void Advection::find_means(const std::vector<double>& trial) {
  blend(kept_mean_.data(), trial.data(), end_share_, layout_.size, mean_.data());
  for_each_side_face([&](int side, int level, std::size_t /*face*/, std::size_t ghost) {
    mean_[ghost] = outside_[outside_place(side, level)];
  });
}

double Advection::lag(const std::vector<double>& trial, const Stencil& system) {
  [[maybe_unused]] const FlushToZero flush;
  find_means(trial);
  const Partition& partition = field_.medium().partition();
  for (int axis = 0; axis < 3; ++axis) {
    if (layout_.stride[axis] == 0) continue;
    find_rises(mean_.data(), layout_.stride[axis], slope_weights_[axis].data(), layout_.begin(), layout_.end(),
               rises_[axis].data());
    partition.exchange(rises_[axis]);
  }
  std::fill(proposed_.begin(), proposed_.end(), 0);
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t stride = layout_.stride[axis];
    if (stride == 0) continue;
    carry_slopes(limited_[axis].data(), rises_[axis].data(), stride, layout_.begin() - stride, layout_.end(),
                 fluxes_.data());
    dispersion_.add_cross_fluxes(axis, mean_, rises_, fluxes_);
    add_gains(fluxes_.data(), stride, layout_.begin(), layout_.end(), proposed_.data());
  }
  double largest = 0;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    largest = std::max(largest, largest_shift(system.view(), proposed_.data(), deferred_.data(), first,
                                              first + layout_.owned.count[0]));
  });
  // The equations count the flows of a step as lasting only its implicit share.
  return partition.comm().max(largest) / end_share_;
}

void Advection::follow(double share) {
  blend(deferred_.data(), proposed_.data(), share, layout_.size, deferred_.data());
}

const std::vector<double>& Advection::carry(const std::vector<double>& trial) {
  find_means(trial);
  Carriers carriers{.mean = mean_.data(), .reference = reference()};
  for (int axis = 0; axis < 3; ++axis)
    carriers.axes[axis] = {seepage_.flows()[axis].data(), extra_[axis].data(), layout_.stride[axis]};
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    carry_row(carriers, deferred_.data(), seconds_, first, first + layout_.owned.count[0], gain_.data());
  });
  for (const WellFlow& well : wells_) {
    gain_[well.cell] += seconds_ * groundwater_capacity *
                        (well.in * (well.inlet - reference()) - well.out * (mean_[well.cell] - reference()));
  }
  return gain_;
}

Advection::Inflow Advection::commit(std::span<const double> undisturbed) {
  std::array<double, 2> sums{};
  for_each_side_face([&](int side, int level, std::size_t face, std::size_t /*ghost*/) {
    const double carried = seconds_ * groundwater_capacity * seepage_.flows()[side / 2][face];
    const double upstream = mean_[carried > 0 ? face : face + layout_.stride[side / 2]];
    sums[0] += (side % 2 == 0 ? carried : -carried) * (upstream - reference());
    sums[1] += std::abs(carried * (upstream - undisturbed[1 + level]));
  });
  field_.medium().partition().comm().sum(sums);
  kept_mean_ = mean_;
  kept_outside_ = outside_;
  kept_gain_ = gain_;
  return {sums[0], sums[1]};
}

void Advection::sync(Archive& archive) {
  if (archive.lacks("advection.mean")) {
    kept_mean_ = field_.temperature();
    return;
  }
  field_.sync_array(archive, "advection.mean", kept_mean_);
  field_.sync_array(archive, "advection.gain", kept_gain_);
  archive.shared("advection.outside", kept_outside_);
}

}  // namespace teplo
