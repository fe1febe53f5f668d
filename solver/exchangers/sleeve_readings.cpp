// What can be read from the present state of the sleeves.

#include "exchangers/sleeves.hpp"

namespace teplo {

double Sleeves::enthalpy(std::size_t sleeve) const {
  double sum = 0;
  for (std::size_t node = 0; node + 1 < nodes_; ++node) {
    const EnthalpyCurve::Segment straight = line(node, sleeve, segments_[at(node, sleeve)]);
    sum += straight.offset + straight.slope * temperature_[at(node, sleeve)];
  }
  return sum;
}

double Sleeves::frozen_volume(std::size_t sleeve) const {
  const SleevePlan& plan = plans_[sleeve];
  const EnthalpyCurve& curve = plan.material->curve;
  double area = 0;
  std::size_t node = wall_;
  for (const Ring& ring : plan.rings->rings) {
    const std::size_t i = at(++node, sleeve);
    if (segments_[i] != curve.liquid())
      area += ring.area * curve.frozen_fraction(curve.clamp(segments_[i], temperature_[i]));
  }
  return area * plan.length;
}

double Sleeves::ice_radius(std::size_t sleeve, double volume) const {
  const std::vector<Ring>& rings = plans_[sleeve].rings->rings;
  double area = volume / lengths_[sleeve];
  for (const Ring& ring : rings) {
    if (area < ring.area || ring.area == 0) {
      const double share = ring.area > 0 ? area / ring.area : 0;
      return std::sqrt(std::lerp(ring.inner_radius * ring.inner_radius, ring.outer_radius * ring.outer_radius, share));
    }
    area -= ring.area;
  }
  return rings.back().outer_radius;
}

double Sleeves::temperature_at(std::size_t sleeve, double radius) const {
  const Rings& rings = *plans_[sleeve].rings;
  const Ring& holder = *std::find_if(rings.rings.begin(), rings.rings.end() - 1,
                                     [&](const Ring& each) { return radius <= each.outer_radius; });
  const double distance = std::lerp(
      holder.inner, holder.outer,
      std::max(0.0, std::log(radius / holder.inner_radius) / std::log(holder.outer_radius / holder.inner_radius)));
  std::size_t ring = 0;
  while (ring < rings.rings.size() && rings.rings[ring].node < distance) ++ring;
  const double from = ring == 0 ? 0 : rings.rings[ring - 1].node;
  const double to = ring < rings.rings.size() ? rings.rings[ring].node : rings.host;
  return std::lerp(temperature_[at(wall_ + ring, sleeve)], temperature_[at(wall_ + ring + 1, sleeve)],
                   (distance - from) / (to - from));
}

double Sleeves::excess(std::size_t sleeve, double host) const {
  double sum = 0;
  std::size_t node = wall_;
  for (const Ring& ring : plans_[sleeve].rings->rings) sum += ring.area * (temperature_[at(++node, sleeve)] - host);
  return sum * lengths_[sleeve];
}

void Sleeves::save(std::size_t sleeve, std::span<double> state) const {
  for (std::size_t node = 0; node < nodes_; ++node) {
    state[2 * node] = temperature_[at(node, sleeve)];
    state[2 * node + 1] = segments_[at(node, sleeve)];
  }
}

std::vector<double> Sleeves::adapt(std::size_t sleeve, std::span<const double> state, std::size_t core) const {
  std::vector<double> own(state.begin(), state.begin() + 2);
  // The nodes between two that stay, such as the wall and the host, lie in the middles of equal parts of the way.
  const auto fill = [&](std::size_t first, std::size_t last, std::size_t count) {
    const std::size_t saved = last - first - 1;
    for (std::size_t i = 0; i < count && saved != count; ++i) {
      const double place = 0.5 + static_cast<double>(saved * (2 * i + 1)) / static_cast<double>(2 * count);
      const std::size_t node = first + static_cast<std::size_t>(place);
      const double inside = place < 1 ? 2 * place - 1 : place - std::floor(place);
      const double temperature =
          std::lerp(state[2 * node], state[2 * node + 2], node + 1 == last ? 2 * inside : inside);
      own.insert(own.end(), {temperature, static_cast<double>(plans_[sleeve].material->curve.segment_at(temperature))});
    }
    const std::span kept = state.first(2 * last + 2).subspan(2 * (saved == count ? first + 1 : last));
    own.insert(own.end(), kept.begin(), kept.end());
  };
  if (wall_ > 0) fill(0, core - 1, wall_ - 1);
  fill(core - 1, state.size() / 2 - 1, nodes_ - wall_ - 2);
  return own;
}

void Sleeves::restore(std::size_t sleeve, std::span<const double> state) {
  for (std::size_t node = 0; node < nodes_; ++node) {
    const std::size_t i = at(node, sleeve);
    temperature_[i] = state[2 * node];
    // A segment that does not hold its temperature was that of another material.
    const EnthalpyCurve& curve = plans_[sleeve].material->curve;
    const auto saved = static_cast<int>(std::clamp<double>(state[2 * node + 1], 0, curve.liquid()));
    const bool holds =
        std::abs(curve.clamp(saved, temperature_[i]) - temperature_[i]) < EnthalpyCurve::sharp_range / 10;
    trial_segments_[i] = segments_[i] = static_cast<std::uint8_t>(holds ? saved : curve.segment_at(temperature_[i]));
    capacity_[i] = line(node, sleeve, segments_[i]).slope;
  }
  factored_length_ = 0;
}

}  // namespace teplo
