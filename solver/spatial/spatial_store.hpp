#pragma once

#include "ground/undisturbed.hpp"
#include "spatial/ground_clock.hpp"
#include "spatial/host_response.hpp"
#include "spatial/meters.hpp"
#include "spatial/snapshot.hpp"

namespace teplo {

/// The field with its exchangers, behind ports.
///
/// A step of the field spans many of the sleeves'. It opens with a forecast, solved with the heat flows of the step
/// before. The sleeves step against that forecast, and the step closes by solving again with exactly the heat that
/// they handed over. It closes early if that heat departs too far from the forecast.
class SpatialStore : public Store {
 public:
  SpatialStore(const Case& spec, Grid grid, const Communicator& comm);

  double horizon() override;
  void prepare(Step step) override;
  Reply ask(int port, double flow) override;
  bool revise(std::span<const Feed> feeds) override;
  PortState port(int port) const override;
  void advance() override;

  bool settled() const override { return !open_; }
  std::vector<Gauge> gauges() const override { return meters_.gauges(); }
  void read_fast(std::span<double> values) const override { meters_.read_fast(values); }
  void read_slow(std::span<double> values) const override { meters_.read_slow(values); }
  Balance balance() const override;
  void sync(Archive& archive) override;

  /// Starts from the state that another run on the same grid saved.
  void adopt(Archive& archive);
  const Grid& grid() const { return grid_; }
  const Field& field() const { return field_; }
  /// Null if no water moves.
  const Groundwater* groundwater() const { return water_.get(); }
  long ground_steps() const { return ground_steps_; }
  /// On this rank.
  std::size_t sleeves() const;
  Frame snapshot() const { return take_snapshot(field_, exchangers_, water_.get()); }

 private:
  std::deque<Exchanger> make_exchangers();
  double exchanger_enthalpy() const;
  void load_field(double seconds);
  /// Whether the field receives heat that is only known when its step closes.
  bool solves_twice() const { return !exchangers_.empty() || water_; }
  void meet_ice();
  void open();
  void close();

  const Case& spec_;
  Communicator comm_;
  Grid grid_;
  Partition partition_;
  Medium medium_;
  Undisturbed undisturbed_;
  std::deque<Exchanger> exchangers_;
  Field field_;
  std::unique_ptr<Groundwater> water_;
  HostResponse response_;
  Meters meters_;
  GroundClock clock_;
  LogEvent sleeve_event_{"SleeveStep"};

  std::vector<std::vector<double>> powers_;  // W from each sleeve in the last step of the field
  std::vector<double> first_walls_;
  double initial_enthalpy_ = 0;  // of the exchangers
  double scale_ = 0;             // K: the largest change so far
  Step planned_, step_;
  double now_ = 0;
  bool open_ = false;
  int revisions_ = 0;
  double surprise_ = 0;
  long ground_steps_ = 0;
};

}  // namespace teplo
