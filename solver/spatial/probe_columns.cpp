#include "spatial/probe_columns.hpp"

#include "case/bore_geometry.hpp"
#include "exchangers/grain.hpp"
#include "ground/probe.hpp"

namespace teplo {
namespace {

struct PlaceInSleeve {
  const Sleeves* sleeves = nullptr;
  std::size_t sleeve = 0;
  double radius = infinity;
};

/// The nearest of this rank's sleeves that holds a point, if any does.
PlaceInSleeve find_sleeve(const Point& point, const Medium& medium, const std::deque<Exchanger>& exchangers) {
  const int body = medium.painter().shape_at(point);
  PlaceInSleeve best;
  for (const Exchanger& exchanger : exchangers) {
    if (exchanger.spec().region()) continue;
    const std::vector<Placement::Segment>& segments = exchanger.placement().segments;
    for (std::size_t i = 0; i < segments.size(); ++i) {
      const double wall = exchanger.sleeves().plan(i).rings->rings[0].inner_radius;
      const Bore piece{segments[i].from, segments[i].to, wall};
      const Point nearest = piece.at(nearest_share(piece, point));
      const Point offset{point[0] - nearest[0], point[1] - nearest[1], point[2] - nearest[2]};
      const Body& host = medium.spec().bodies[segments[i].body];
      const double radius =
          host.has_grain() ? Grain(host, piece).radius_of(offset) : std::hypot(offset[0], offset[1], offset[2]);
      // Rings are round, and know nothing of a face beside them.
      const bool beside =
          piece.span(piece.axis()).contains(point[piece.axis()]) && (body == segments[i].body || radius < wall);
      if (beside && radius < segments[i].reach && radius < best.radius) best = {&exchanger.sleeves(), i, radius};
    }
  }
  return best;
}

}  // namespace

void declare_probe(Columns& columns, const RankSums& sums, const ProbeSpec& probe, const Field& field,
                   const std::deque<Exchanger>& exchangers, const std::deque<FieldTank>& tanks) {
  const Medium& medium = field.medium();
  const Communicator& comm = medium.partition().comm();
  Point point = probe.point;
  if (!medium.grid().has(depth_axis)) point[depth_axis] = medium.grid().axes[depth_axis].centre(0);
  for (const FieldTank& each : tanks) {
    const Tank& tank = each.tank();
    if (tank.compartment().body != medium.painter().shape_at(point)) continue;
    ColumnGroup(columns, "probe.")
        .gauge(probe.name, {[&tank, depth = point[depth_axis], inset = tank.body().shape.inset(point)] {
                 return tank.temperature_at(depth, inset);
               }});
    return;
  }
  const PlaceInSleeve place = find_sleeve(point, medium, exchangers);
  const double nearest = -comm.max(-place.radius);

  Gauge share;
  if (std::isinf(nearest)) {
    share.slow = [cells = Probe(medium, point), &field] { return cells.share(field); };
  } else {
    const bool own = -comm.max(place.radius == nearest ? -comm.rank() : -infinity) == comm.rank();
    share.fast = [place, own] { return own ? place.sleeves->temperature_at(place.sleeve, place.radius) : 0; };
  }
  ColumnGroup(columns, "probe.").gauge(probe.name, sums.of(share));
}

}  // namespace teplo
