#pragma once

#include <map>

#include "postprocess/series_writer.hpp"
#include "simulation/stepper.hpp"

namespace teplo {

/// Turns steps into the rows of the series and the figures of each year.
///
/// Every quantity is a channel. Rows wait until the store has settled, when its slow readings can be interpolated.
class Recorder {
 public:
  struct Channel {
    std::string name;
    bool rate = false;  ///< It holds a running total
    bool written = true;
  };
  /// Of one year of the run, or of what there is of the last.
  struct Year {
    Step span;
    /// By channel: a running total's growth, or a level's extremes.
    std::map<std::string, double> total, lowest, highest;
  };

  Recorder(const Case& spec, const Store& store, const Stepper& stepper);

  /// Opens the files on the rank that is given a directory, and writes the first row unless the run is resumed.
  void begin(const std::optional<std::filesystem::path>& directory);
  void record(const Taken& taken);
  void flush();

  std::vector<Year> years() const;
  /// A channel as it stands; 0 if there is none of that name.
  double total(const std::string& name) const;
  /// Every column, with the store's own as last settled.
  std::map<std::string, double> present() const;
  /// When settled, and if restoring before `begin`.
  void sync(Archive& archive);

 private:
  void add(const std::string& name, bool rate, bool written = true) { channels_.push_back({name, rate, written}); }
  void update(const Taken& taken);
  void sample(bool is_row);
  void settle();
  void count_sun(const Taken& taken);
  void note_extremes(std::span<const double> values, std::size_t from, std::size_t to);

  const Case& spec_;
  const Store& store_;
  std::vector<Channel> channels_;
  std::size_t first_gauge_ = 0;  // the store's channels come last
  Series air_, irradiance_;
  std::optional<SeriesWriter> writer_, daily_writer_;
  double written_bytes_ = 0, daily_bytes_ = 0;
  double day_incident_ = 0, day_collected_ = 0;  // J so far today

  double now_ = 0;
  std::vector<double> values_;         // now, with the store's as last settled
  std::vector<double> slow_, gauges_;  // as last settled: the slow part, and all
  double settled_ = 0;
  std::vector<double> waiting_;  // rows of time and channels
  std::vector<double> last_row_;
  std::vector<double> lowest_, highest_;  // in this year
  std::vector<double> year_ends_;         // for each: time, values, lowest and highest
};

}  // namespace teplo
