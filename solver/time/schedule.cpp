#include "time/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace teplo {

double Schedule::after(double now) const {
  if (interval > 0) return (std::floor((now + time_slack) / interval) + 1) * interval;
  const auto next = std::upper_bound(times.begin(), times.end(), now + time_slack);
  return next == times.end() ? std::numeric_limits<double>::infinity() : *next;
}

double Timing::landing(double now) const {
  const double listed = series.interval == 0 ? series.after(now) : duration;
  const double next =
      std::min({listed, fields.after(now), checkpoints.after(now), events.after(now), Schedule{year}.after(now)});
  return next > duration - time_slack ? duration : next;
}

}  // namespace teplo
