// A solar collector, by Hottel and Whillier or by ISO 9806, with or without photovoltaic cells.

#include <cmath>

#include "plant/kinds.hpp"

namespace teplo {
namespace {

/// Share of the absorber's gain that reaches the fluid (Hottel-Whillier), for a capacity rate and a loss coefficient
/// both in W/(m² K).
double heat_removal_factor(double capacity_rate, double loss_coefficient, double efficiency_factor) {
  const double transfer_units = loss_coefficient * efficiency_factor / capacity_rate;
  return -capacity_rate / loss_coefficient * std::expm1(-transfer_units);
}

class CollectorComponent : public Component {
 public:
  CollectorComponent(const ComponentSpec& spec, const Collector& collector)
      : Component(spec), collector_(collector), start_(collector.air.mean({0, 1})), now_(start_) {}

  double time_left() const override { return 1 - running_; }

  double gain(int /*side*/, const Turn& turn) override {
    const Stream& fluid = stream(0);
    if (fluid.rate <= 0) return power_ = 0;
    const double rate = fluid.rate / collector_.area;
    const double free = collector_.efficiency_factor ? removal_at(rate) * (absorbed_ - loss_ * (fluid.inlet - air_))
                                                     : by_mean_temperature(fluid.inlet, rate, storing(turn.share));
    const double kept = std::min(free, rate * std::max(0.0, collector_.highest_outlet - fluid.inlet));
    return power_ = collector_.area * (collector_.only_gains ? std::max(0.0, kept) : kept);
  }

  std::optional<Sensor> sensor(const std::string& name) override {
    if (name == "stagnation_temperature") return Sensor{Sensor::Kind::given, [this] { return stagnation_; }};
    if (name == "irradiance") return Sensor{Sensor::Kind::given, [this] { return incident_; }};
    return std::nullopt;
  }

 private:
  double removal_at(double rate) {
    if (removal_.rate != rate)
      removal_ = {rate, heat_removal_factor(rate, loss_, collector_.efficiency_factor.value())};
    return removal_.factor;
  }

  /// W/(m² K) that its heat capacity takes within a share of the step.
  double storing(double share) const { return collector_.capacity / (share * step().length()); }

  /// The K above the air at which it loses a flux in W/m², with a further conductance to the air. Below the air only
  /// the linear loss counts, as the others would grow the wrong way.
  double excess_for(double flux, double conductance) const {
    const double linear = loss_ + conductance;
    if (flux <= 0) return flux / linear;
    const double a2 = collector_.quadratic_loss;
    const double a8 = collector_.quartic_loss;
    double excess = 2 * flux / (linear + std::sqrt(linear * linear + 4 * a2 * flux));
    // Newton's method falls to the root from above.
    for (double change = a8 > 0 ? excess : 0; change > 1e-14 * excess; excess -= change) {
      const double cube = excess * excess * excess;
      change = (excess * (linear + a2 * excess + a8 * cube) - flux) / (linear + 2 * a2 * excess + 4 * a8 * cube);
    }
    return excess;
  }

  /// Its mean temperature once it has given a flux to the fluid.
  double after(double flux, double storing) const {
    return air_ + excess_for(absorbed_ - flux + storing * (now_ - air_), storing);
  }

  double by_mean_temperature(double inlet, double rate, double storing) const {
    const double mean =
        air_ + excess_for(absorbed_ + 2 * rate * (inlet - air_) + storing * (now_ - air_), 2 * rate + storing);
    // At a trickle the mean of inlet and outlet would put the outlet beyond stagnation.
    const double most = std::abs((storing > 0 ? after(0, storing) : stagnation_) - inlet);
    return rate * std::clamp(2 * (mean - inlet), -most, most);
  }

  /// Adds what the cells give in a share of the step, at the present temperature and a flux to the fluid.
  void light_cells(double share, double flux) {
    if (!collector_.cells) return;
    constexpr double rated_at = 25;  // °C
    const Collector::Cells& cells = *collector_.cells;
    const double warmth = now_ + flux / cells.conductance - rated_at;
    electricity_ += share * collector_.area * light_ * cells.efficiency * std::max(0.0, 1 + cells.coefficient * warmth);
  }

  void on_begin() override {
    air_ = collector_.air.mean(step());
    absorbed_ = collector_.absorbed.mean(step());
    loss_ = collector_.loss.mean(step());
    incident_ = collector_.incident.mean(step());
    if (collector_.cells) light_ = collector_.cells->light.mean(step());
    stagnation_ = air_ + excess_for(absorbed_, 0);
    removal_.rate = 0;
  }
  void on_restart() override {
    running_ = heat_ = electricity_ = 0;
    now_ = start_;
  }
  void on_keep(const Turn& turn, PlantFlows& flows) override {
    if (power_ == 0) return;
    running_ += turn.share;
    heat_ += turn.share * power_;
    flows.collected += turn.share * power_;
    now_ = after(power_ / collector_.area, storing(turn.share));
    light_cells(turn.share, power_ / collector_.area);
  }
  void on_commit(PlantFlows& flows) override {
    // While it stands it drifts toward stagnation, within about half an hour.
    const int parts = collector_.capacity > 0 ? 12 : 1;
    const double share = (1 - running_) / parts;
    for (int part = 0; part < parts && share > 0; ++part) {
      now_ = after(0, storing(share));
      light_cells(share, 0);
    }
    start_ = now_;
    flows.incident += collector_.area * incident_;
    flows.photovoltaic += electricity_;
  }
  void on_sync(Archive& archive) override { adopt(archive); }
  void adopt(Archive& archive) override {
    if (!archive.lacks(saved_as("collector"))) archive.scalars(saved_as("collector"), start_);
  }
  void declare_own(const ColumnGroup& group) const override {
    energy(group, "incident", [this] { return collector_.area * incident_; });
    group.level("mean_temperature", [this] { return start_; });
    group.level("stagnation_temperature", [this] { return step().length() > 0 ? stagnation_ : start_; });
    if (collector_.cells) energy(group, "electricity", [this] { return electricity_; });
  }
  double supplied() const override { return heat_; }

  const Collector& collector_;
  double air_ = 0, absorbed_ = 0, loss_ = 0, incident_ = 0, light_ = 0, stagnation_ = 0;
  struct {
    double rate = 0, factor = 0;
  } removal_;                                        // as last found in this step
  double start_, now_;                               // its mean temperature
  double power_ = 0;                                 // in the turn
  double running_ = 0, heat_ = 0, electricity_ = 0;  // over the step
};

}  // namespace

std::unique_ptr<Component> make_component(const ComponentSpec& spec, const Collector& collector) {
  return std::make_unique<CollectorComponent>(spec, collector);
}

}  // namespace teplo
