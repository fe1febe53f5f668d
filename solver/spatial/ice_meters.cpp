#include "spatial/ice_meters.hpp"

#include <numeric>

namespace teplo {

IceMeters::IceMeters(const Field& field, const std::deque<Exchanger>& exchangers)
    : field_(field), exchangers_(exchangers), sheaths_(field, exchangers), on_pipes_(exchangers.size()) {
  const Medium& medium = field.medium();
  const auto freezes = [&](int body) { return medium.spec().bodies[body].material.freezing ? 1.0 : 0.0; };
  for (const Exchanger& exchanger : exchangers) {
    const bool fills = exchanger.spec().region().has_value();
    std::array<double, 2> found{};
    for (const Placement::Segment& segment : exchanger.placement().segments) {
      const int on_axis = fills ? segment.body : medium.painter().shape_at(Bore{segment.from, segment.to}.at(0.5));
      found = {std::max(found[0], freezes(on_axis)), std::max(found[1], freezes(segment.body))};
    }
    medium.partition().comm().max(found);
    const Freezes own = freezing_.emplace_back(Freezes{found[0] > 0, found[1] > 0});
    any_sleeves_ = any_sleeves_ || own.in_sleeves;
    any_sheaths_ = any_sheaths_ || (own.on_axis && !fills);
  }
}

void IceMeters::measure_for(Columns& columns) const {
  if (any_sleeves_) columns.before_fast.emplace_back([this] { measure_sleeves(); });
  columns.before_slow.emplace_back([this] { measure_cells(); });
}

void IceMeters::measure_sleeves() const {
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    const Sleeves& sleeves = exchangers_[e].sleeves();
    double frozen = 0;
    double thickness = 0;
    for (std::size_t i = 0; i < sleeves.size(); ++i) {
      const double volume = sleeves.plan(i).material->freezing ? sleeves.frozen_volume(i) : 0;
      frozen += volume;
      if (volume > 0)
        thickness +=
            sleeves.plan(i).length * (sleeves.ice_radius(i, volume) - sleeves.plan(i).rings->rings[0].inner_radius);
    }
    on_pipes_[e].volume = frozen;
    on_pipes_[e].thickness = thickness / exchangers_[e].spec().total_length();
  }
}

void IceMeters::measure_cells() const {
  in_cells_.assign(field_.medium().spec().bodies.size(), 0);
  field_.phases().for_each_frozen(field_.temperature(),
                                  [&](const PhasePart& part, double volume) { in_cells_[part.body] += volume; });
  if (!any_sheaths_) return;
  const std::vector<std::vector<double>> radii = sheaths_.radii();
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    const Sleeves& sleeves = exchangers_[e].sleeves();
    double sum = 0;
    for (std::size_t i = 0; i < sleeves.size(); ++i)
      sum += sleeves.plan(i).length * (radii[e][i] - sleeves.ice_radius(i));
    on_pipes_[e].thickness_from_cells = sum / exchangers_[e].spec().total_length();
  }
}

Gauge IceMeters::all() const {
  std::vector<int> ports(exchangers_.size());
  std::iota(ports.begin(), ports.end(), 0);
  return {within({}, ports).fast, [this] { return std::accumulate(in_cells_.begin(), in_cells_.end(), 0.0); }};
}

Gauge IceMeters::within(std::optional<int> body, const std::vector<int>& ports) const {
  Gauge share;
  if (body) share.slow = [this, index = *body] { return in_cells_[index]; };
  if (!any_sleeves_) return share;
  share.fast = [this, ports] {
    double sum = 0;
    for (const int port : ports) sum += on_pipes_[port].volume;
    return sum;
  };
  return share;
}

Gauge IceMeters::thickness(std::size_t exchanger) const {
  const OnPipes& own = on_pipes_[exchanger];
  return {[&own] { return own.thickness; }, [&own] { return own.thickness_from_cells; }};
}

}  // namespace teplo
