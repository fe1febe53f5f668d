#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

namespace teplo {

/// A bar with the time left on a terminal, and plain lines in a log.
class Progress {
 public:
  Progress(std::string label, double duration);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// `time` is simulated, in s.
  void show(double time);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;
  std::string label_;
  double duration_;
  bool terminal_;
  bool drawn_ = false;
  std::optional<double> first_;
  Clock::time_point started_, shown_;
  double shown_share_ = 0;
};

/// Such as "4 min 10 s" or "2.5 yr".
std::string readable_time(double seconds);

/// From now on SIGTERM, SIGINT and SIGUSR1 ask the run to stop, as does the passing of `limit` seconds.
std::function<bool()> watch_for_stop(double limit);

}  // namespace teplo
