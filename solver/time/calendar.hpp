#pragma once

#include <array>

namespace teplo {

inline constexpr double hour = 3600;
inline constexpr double day = 24 * hour;
inline constexpr double year = 365 * day;
inline constexpr int hours_per_year = 8760;

/// Two times closer than this many seconds are the same.
inline constexpr double time_slack = 1e-4;

/// Days before each month of a 365-day year, and after the last.
inline constexpr std::array<int, 13> month_starts{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};

/// A stretch of time, in seconds from the start of the run.
struct Step {
  double start = 0;
  double end = 0;

  double length() const { return end - start; }
};

}  // namespace teplo
