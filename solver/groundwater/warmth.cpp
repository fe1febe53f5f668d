#include "groundwater/warmth.hpp"

#include "materials/fluid.hpp"

namespace teplo {

Warmth::Warmth(const Medium& medium)
    : medium_(medium), spec_(medium.spec().buoyancy.value()), excess_density_(medium.layout().size) {
  if (spec_.viscosity_varies) mobility_.assign(medium.layout().size, 1);
  const Axis& depths = medium.grid().axes[depth_axis];
  for (int level = 0; level < depths.size(); ++level)
    viscosities_.push_back(water_viscosity(medium.spec().undisturbed(depths.centre(level))));
  medium.layout().padded.for_each([&](const Cell& cell) {
    const std::size_t index = medium.layout().index(cell);
    if (medium.body(index) == Medium::outside) return;
    if (medium.is_cut(index) || medium.spec().bodies[medium.body(index)].permeability() > 0)
      pores_.push_back({index, cell[depth_axis]});
  });
}

void Warmth::set_start(const std::vector<double>& temperature, std::span<const double> undisturbed) {
  undisturbed_.assign(undisturbed.begin() + 1, undisturbed.end());
  for (Pore& pore : pores_) pore.end = pore.start = temperature[pore.cell] - undisturbed_[pore.level];
}

void Warmth::set_end(const std::vector<double>& temperature, std::span<const double> undisturbed) {
  for (Pore& pore : pores_) pore.end = temperature[pore.cell] - undisturbed[1 + pore.level];
}

void Warmth::evaluate(double share) {
  for (const Pore& pore : pores_) {
    const double around = undisturbed_[pore.level];
    const double temperature = around + pore.start + share * (pore.end - pore.start);
    excess_density_[pore.cell] = spec_.excess_density(temperature, around);
    if (spec_.viscosity_varies) mobility_[pore.cell] = viscosities_[pore.level] / water_viscosity(temperature);
  }
}

/// In K/m.
double Warmth::steepness(const Cell& cell, const std::vector<double>& temperature) const {
  const Layout& layout = medium_.layout();
  const std::size_t index = layout.index(cell);
  double steepest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const std::size_t other : {index - layout.stride[axis], index + layout.stride[axis]}) {
      if (medium_.body(other) == Medium::outside) continue;
      steepest = std::max(
          steepest, std::abs(temperature[other] - temperature[index]) / medium_.grid().axes[axis].width(cell[axis]));
    }
  }
  return steepest;
}

double Warmth::mismatch(double share, double seconds, const std::vector<double>& temperature,
                        std::span<const double> undisturbed) const {
  double most = 0;
  for (const Pore& pore : pores_) {
    const double found = temperature[pore.cell];
    // In the middle of the step.
    const double missed =
        std::abs(found - undisturbed[1 + pore.level] - pore.start - share * (pore.end - pore.start)) / 2;
    if (missed <= most) continue;
    const Cell cell = medium_.layout().cell_at(pore.cell);
    if (!medium_.layout().owned.contains(cell)) continue;
    const Body& body = medium_.spec().bodies[medium_.body(pore.cell)];
    const double speed_per_kelvin = body.permeability() * (mobility_.empty() ? 1 : mobility_[pore.cell]) *
                                    std::abs(spec_.excess_density(found + 0.5, found - 0.5)) * groundwater_capacity /
                                    body.material.heat_capacity;
    most = std::max(most, missed * std::min(1.0, seconds * speed_per_kelvin * steepness(cell, temperature)));
  }
  return medium_.partition().comm().max(most);
}

}  // namespace teplo
