#include <Eigen/Cholesky>
#include <utility>

#include "exchangers/bore_geometry.hpp"
#include "lumped/field_response.hpp"
#include "lumped/models.hpp"

namespace teplo {
namespace {

/// One exchanger. Its past loads are aggregated into running means with time constants a fixed ratio apart, whose
/// weights are fitted to the line sources' step response. That takes steps of any length at a fixed cost.
class Aggregate {
 public:
  Aggregate(const Case& spec, const ExchangerSpec& exchanger)
      : spec_(exchanger),
        ground_(mean_ground(spec.ground, store_shape(exchanger.bores).bounds[depth_axis])),
        section_(exchanger, exchanger.bores[0].radius, ground_.conductivity),
        state_{ground_.temperature, ground_.temperature, ground_.temperature},
        trial_(state_) {
    const FieldResponse response = field_response(spec, exchanger, ground_, spec.timing.duration);
    const auto samples = static_cast<Eigen::Index>(response.times.size());
    // Constants from the first time to well past the last. They do not depend on the duration, so a run can be
    // extended.
    constants_ =
        Eigen::ArrayXd::NullaryExpr(modes, [&](Eigen::Index j) { return response.times[0] * std::pow(2.0, j); });
    const Eigen::MatrixXd basis = Eigen::MatrixXd::NullaryExpr(samples, modes, [&](Eigen::Index i, Eigen::Index j) {
      return -std::expm1(-response.times[i] / constants_(j));
    });
    const auto fit = (basis.transpose() * basis + 1e-6 * Eigen::MatrixXd::Identity(modes, modes)).ldlt();
    wall_ = Eigen::VectorXd(fit.solve(basis.transpose() * Eigen::VectorXd::Map(response.wall.data(), samples)));
    fluid_ = Eigen::VectorXd(fit.solve(basis.transpose() * Eigen::VectorXd::Map(response.fluid.data(), samples)));
  }

  const PortState& port() const { return trial_; }

  void prepare(Step step) {
    if (std::exchange(seconds_, step.length()) != step.length()) fresh_ = 1 - (-seconds_ / constants_).exp();
    idle_ = ground_.temperature + (fluid_ * (1 - fresh_) * means_).sum();
  }

  Reply ask(double flow) {
    if (flow == 0) return {idle_, 0};
    const ChannelLinks links = section_.links(flow, 0.5 * (state_.inlet + state_.outlet));
    if (flow != flow_ || links != links_) resistance_ = network_resistance(spec_, section_, links, flow);
    flow_ = flow;
    links_ = links;
    const double share = 1 / (spec_.capacity_rate(flow) * (resistance_ + std::max(0.0, (fluid_ * fresh_).sum())));
    return {share * idle_, 1 - share};
  }

  void revise(const Feed& feed) {
    trial_ = {feed.flow != 0 ? feed.inlet : idle_, ask(feed.flow).outlet(feed.inlet)};
    power_ = feed.wall_power + spec_.capacity_rate(feed.flow) * (trial_.inlet - trial_.outlet);
    trial_.wall = ground_.temperature + (wall_ * (means_ + fresh_ * (power_ - means_))).sum();
    if (!spec_.has_fluid()) trial_.inlet = trial_.outlet = trial_.wall;
  }

  void advance() {
    means_ += fresh_ * (power_ - means_);
    energy_ += power_ * seconds_;
    state_ = trial_;
  }

  double energy() const { return energy_; }

  void sync(Archive& archive) {
    archive.scalars(spec_.name + ".port", state_.inlet, state_.outlet, state_.wall, energy_);
    std::vector<double> means(means_.begin(), means_.end());
    archive.shared(spec_.name + ".means", means);
    means.resize(modes);
    means_ = Eigen::ArrayXd::Map(means.data(), modes);
    trial_ = state_;
  }

 private:
  static constexpr Eigen::Index modes = 40;

  const ExchangerSpec& spec_;
  MeanGround ground_;
  CrossSection section_;
  Eigen::ArrayXd constants_, wall_, fluid_;  // s, K/W and K/W
  Eigen::ArrayXd means_ = Eigen::ArrayXd::Zero(modes);
  Eigen::ArrayXd fresh_;  // the share of this step in each mean
  PortState state_, trial_;
  ChannelLinks links_;
  double seconds_ = 0, idle_ = 0, power_ = 0, energy_ = 0, flow_ = 0, resistance_ = 0;
};

class GFunction : public Store {
 public:
  explicit GFunction(const Case& spec) {
    for (const ExchangerSpec& exchanger : spec.exchangers) fields_.emplace_back(spec, exchanger);
  }

  double horizon() override { return infinity; }
  void prepare(Step step) override {
    for (Aggregate& field : fields_) field.prepare(step);
  }
  Reply ask(int port, double flow) override { return fields_[port].ask(flow); }
  bool revise(std::span<const Feed> feeds) override {
    for (std::size_t port = 0; port < feeds.size(); ++port) fields_[port].revise(feeds[port]);
    return false;
  }
  PortState port(int port) const override { return fields_[port].port(); }
  void advance() override {
    for (Aggregate& field : fields_) field.advance();
  }

  bool settled() const override { return true; }
  std::vector<Gauge> gauges() const override { return {}; }
  void read_fast(std::span<double> /*values*/) const override {}
  void read_slow(std::span<double> /*values*/) const override {}
  /// Line sources keep no account of the ground, so all that went in counts as stored.
  Balance balance() const override {
    Balance sum;
    for (const Aggregate& field : fields_) sum.stored += field.energy();
    return sum;
  }
  void sync(Archive& archive) override {
    for (Aggregate& field : fields_) field.sync(archive);
  }

 private:
  std::vector<Aggregate> fields_;
};

}  // namespace

LumpedStore make_g_function(const Case& spec) {
  std::vector<std::string> parts = common_omissions(spec);
  parts.emplace_back("the store's mean temperature and loss, which line sources do not give");
  if (spec.ground.seasonal) parts.emplace_back("the seasons in the ground");
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    const auto slants = [](const Bore& bore) {
      return bore.axis() == depth_axis &&
             (bore.head[x_axis] != bore.foot[x_axis] || bore.head[y_axis] != bore.foot[y_axis]);
    };
    if (std::any_of(exchanger.bores.begin(), exchanger.bores.end(), slants))
      parts.push_back("the tilt of " + exchanger.name + ", whose boreholes are taken as parallel at each depth");
    if (exchanger.reverses_to_discharge) parts.push_back("the reversal of the flow in " + exchanger.name);
  }
  return {std::make_unique<GFunction>(spec), parts};
}

}  // namespace teplo
