#include "time/series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace teplo {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

}  // namespace

/// Row i runs from times[i] to times[i + 1], in a straight line from first[i] to last[i].
struct Series::Rows {
  Rows(std::vector<double> row_times, std::vector<double> starts, std::vector<double> ends, bool repeats)
      : times(std::move(row_times)), first(std::move(starts)), last(std::move(ends)), integrals{0}, repeat(repeats) {
    for (std::size_t i = 0; i < first.size(); ++i) {
      integrals.push_back(integrals.back() + 0.5 * (first[i] + last[i]) * (times[i + 1] - times[i]));
    }
  }

  /// The last row that starts at or before a time, or else the first. Most rows are equally long, and need no search.
  std::size_t row_at(double time) const {
    const auto count = static_cast<double>(first.size());
    const double even = (time - times.front()) * (count / (times.back() - times.front()));
    if (even >= 0 && even < count) {
      const auto row = static_cast<std::size_t>(even);
      if (times[row] <= time && time < times[row + 1]) return row;
    }
    return static_cast<std::size_t>(std::upper_bound(times.begin() + 1, times.end() - 1, time) - times.begin() - 1);
  }

  std::vector<double> times, first, last, integrals;
  bool repeat;
};

struct Series::Place {
  double periods;
  std::size_t row;
  double into_row;  // s
  double value;
};

Series Series::held(const std::vector<double>& values, double interval, bool repeat) {
  std::vector<double> times(values.size() + 1);
  for (std::size_t i = 0; i < times.size(); ++i) times[i] = static_cast<double>(i) * interval;
  Series series;
  series.rows_ = std::make_shared<Rows>(std::move(times), values, values, repeat);
  return series;
}

Series Series::stepped(const std::vector<double>& times, const std::vector<double>& values, bool repeat) {
  Series series;
  series.rows_ = std::make_shared<Rows>(times, values, values, repeat);
  return series;
}

Series Series::joined(const std::vector<double>& times, const std::vector<double>& values, bool repeat) {
  Series series;
  series.rows_ = std::make_shared<Rows>(times, std::vector(values.begin(), values.end() - 1),
                                        std::vector(values.begin() + 1, values.end()), repeat);
  return series;
}

Series Series::starting_at(double origin) const {
  Series series = *this;
  series.origin_ += origin;
  return series;
}

Step Series::coverage() const {
  if (constant() || rows_->repeat) return {-endless, endless};
  return {rows_->times.front() - origin_, rows_->times.back() - origin_};
}

/// `nudge` decides between the two rows that meet at a time.
Series::Place Series::place(double time, double nudge) const {
  const std::vector<double>& times = rows_->times;
  const double period = times.back() - times.front();
  const double periods = rows_->repeat ? std::floor((time + origin_ + nudge - times.front()) / period) : 0;
  const double local = time + origin_ - periods * period;
  const std::size_t row = rows_->row_at(local + nudge);
  if (rows_->first[row] == rows_->last[row]) return {periods, row, local - times[row], rows_->first[row]};
  const double share = std::clamp((local - times[row]) / (times[row + 1] - times[row]), 0.0, 1.0);
  return {periods, row, local - times[row], std::lerp(rows_->first[row], rows_->last[row], share)};
}

double Series::integral(double time) const {
  const Place at = place(time, 0);
  return at.periods * rows_->integrals.back() + rows_->integrals[at.row] +
         0.5 * (rows_->first[at.row] + at.value) * at.into_row;
}

double Series::mean(Step step) const {
  if (constant()) return constant_;
  // Within a row the difference of two large integrals would turn a zero into noise.
  if (step.end <= row_after(step.start).end + time_slack) return place(0.5 * (step.start + step.end), 0).value;
  return (integral(step.end) - integral(step.start)) / step.length();
}

double Series::before(double time) const { return constant() ? constant_ : place(time, -time_slack).value; }

double Series::over(Step step) const {
  return step.end <= row_after(step.start).end + time_slack ? before(step.end) : mean(step);
}

std::pair<double, double> Series::range(Step step) const {
  double low = before(step.end);
  double high = low;
  if (constant()) return {low, high};
  const double end = std::min({step.end, coverage().end, step.start + rows_->times.back() - rows_->times.front()});
  for (double time = step.start; time < end - time_slack;) {
    const double next = std::min(end, row_after(time).end);
    for (const double value : {place(time, time_slack).value, before(next)}) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
    time = next;
  }
  return {low, high};
}

Step Series::row_after(double time) const {
  if (constant()) return {-endless, endless};
  const Place at = place(time, time_slack);
  const double start = time - at.into_row;
  return {start, start + rows_->times[at.row + 1] - rows_->times[at.row]};
}

}  // namespace teplo
