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

}  // namespace teplo
