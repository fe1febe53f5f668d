#include "exchangers/sleeves.hpp"

#include <utility>

#include "exchangers/ring_conduction.hpp"

namespace teplo {

Sleeves::Sleeves(std::vector<SleevePlan> plans) : plans_(std::move(plans)), count_(plans_.size()) {
  if (count_ == 0) return;
  wall_ = plans_[0].core->size() - 1;
  nodes_ = wall_ + plans_[0].rings->rings.size() + 2;
  layout_ = {(count_ + ChainLayout::width - 1) / ChainLayout::width, nodes_};
  for (auto* values : {&temperature_, &capacity_, &conductance_, &pulled_, &passed_, &resting_})
    values->resize(layout_.size());
  for (auto* values : {&lengths_, &forecast_start_, &forecast_rise_, &drift_, &lift_, &admittance_, &source_,
                       &next_source_, &heat_, &trial_heat_})
    values->resize(layout_.chains());
  host_extra_.resize(count_);
  segments_.resize(layout_.size());
  for (std::size_t s = 0; s < count_; ++s) {
    const SleevePlan& plan = plans_[s];
    lengths_[s] = plan.length;
    for (std::size_t node = 0; node < nodes_; ++node) {
      temperature_[at(node, s)] = plan.temperature;
      segments_[at(node, s)] = static_cast<std::uint8_t>(plan.material->curve.segment_at(plan.temperature));
      capacity_[at(node, s)] = line(node, s, segments_[at(node, s)]).slope;
      if (node < wall_) conductance_[at(node, s)] = plan.length / (*plan.core)[node].resistance;
    }
    if (plan.material->freezing) changing_.push_back({s});
  }
  trial_ = temperature_;
  trial_segments_ = segments_;
  for (std::size_t s = 0; s < count_; ++s) {
    Changing unused{s};
    conduct(unused, temperature_);
  }
}

/// A node's enthalpy on a segment of its material's curve, in J and J/K.
EnthalpyCurve::Segment Sleeves::line(std::size_t node, std::size_t sleeve, int segment) const {
  const SleevePlan& plan = plans_[sleeve];
  if (node <= wall_) return {0, plan.length * (*plan.core)[node].capacity};
  const bool host = node + 1 == nodes_;
  if (host && plan.host_volume == 0) return {0, host_extra_[sleeve]};
  const EnthalpyCurve& curve = plan.material->curve;
  const double volume = host ? plan.host_volume : plan.length * plan.rings->rings[node - wall_ - 1].area;
  const double extra = segment == curve.liquid() && host ? host_extra_[sleeve] : 0;
  return {volume * curve.segment(segment).offset - extra * (curve.freezes() ? curve.liquidus() : 0),
          volume * curve.segment(segment).slope + extra};
}

void Sleeves::linearise(std::size_t node, std::size_t sleeve) {
  const std::size_t i = at(node, sleeve);
  if (!std::exchange(trial_segments_moved_, true)) shifted_ = temperature_;
  const EnthalpyCurve::Segment before = line(node, sleeve, segments_[i]);
  const EnthalpyCurve::Segment now = line(node, sleeve, trial_segments_[i]);
  capacity_[i] = now.slope;
  const double shift = before.offset - now.offset + (before.slope - now.slope) * temperature_[i];
  shifted_[i] = temperature_[i] + (now.slope > 0 ? shift / now.slope : 0);
  factored_length_ = 0;
}

void Sleeves::conduct(Changing& changing, const AlignedValues& temperature) {
  const std::size_t s = changing.sleeve;
  const SleevePlan& plan = plans_[s];
  const EnthalpyCurve& curve = plan.material->curve;
  const std::size_t count = nodes_ - wall_;
  std::array<double, 64> values;
  std::array<double, 64> links;
  bool thawed = true;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t place = at(wall_ + i, s);
    const bool has_phase = i > 0 && (i + 1 < count || plan.host_volume > 0);
    values.at(i) = has_phase ? curve.clamp(trial_segments_[place], temperature[place]) : temperature[place];
    thawed = thawed && (!curve.freezes() || values[i] >= curve.liquidus());
  }
  if (std::exchange(changing.thawed, thawed) && thawed) return;
  conduct_rings(*plan.rings, *plan.material, {values.data(), count}, {links.data(), count - 1});
  for (std::size_t i = 0; i + 1 < count; ++i) conductance_[at(wall_ + i, s)] = plan.length * links[i];
  factored_length_ = 0;
}

void Sleeves::forecast(HostForecast forecast) {
  forecast_ = std::move(forecast);
  const std::size_t host = nodes_ - 1;
  for (std::size_t s = 0; s < count_; ++s) {
    const EnthalpyCurve& curve = plans_[s].material->curve;
    const auto enthalpy = [&](double temperature) {
      const EnthalpyCurve::Segment straight = line(host, s, curve.segment_at(temperature));
      return straight.offset + straight.slope * temperature;
    };
    const std::size_t i = at(host, s);
    host_extra_[s] = std::max(0.0, forecast_.capacity[s] - plans_[s].host_volume * curve.liquid_capacity());
    temperature_[i] = forecast_.start[s];
    trial_segments_[i] = segments_[i] = static_cast<std::uint8_t>(curve.segment_at(temperature_[i]));
    capacity_[i] = line(host, s, segments_[i]).slope;
    conductance_[i] = forecast_.leak[s];
    forecast_start_[s] = forecast_.start[s];
    forecast_rise_[s] = forecast_.end[s] - forecast_.start[s];
    drift_[s] =
        (enthalpy(forecast_.end[s]) - enthalpy(forecast_.start[s])) / forecast_.step.length() - forecast_.power[s];
    heat_[s] = 0;
  }
  factored_length_ = 0;
}

void Sleeves::prepare(Step step) {
  step_ = step;
  if (trial_segments_moved_) {
    for (const Changing& changing : changing_) {
      for (std::size_t node = wall_ + 1; node < nodes_; ++node) {
        const std::size_t i = at(node, changing.sleeve);
        if (std::exchange(trial_segments_[i], segments_[i]) != segments_[i]) linearise(node, changing.sleeve);
      }
    }
  }
  trial_segments_moved_ = false;
  for (Changing& changing : changing_) conduct(changing, temperature_);
  reduced_ = std::exchange(next_end_, std::nullopt) == step.end && factored_length_ == step.length();
  reduced_ ? source_.swap(next_source_) : reduce();
}

Chains Sleeves::chains() {
  return {.layout = layout_,
          .wall = wall_,
          .capacity = capacity_.data(),
          .conductance = conductance_.data(),
          .pulled = pulled_.data(),
          .passed = passed_.data(),
          .resting = resting_.data(),
          .length = lengths_.data(),
          .forecast_start = forecast_start_.data(),
          .forecast_rise = forecast_rise_.data(),
          .drift = drift_.data(),
          .lift = lift_.data(),
          .admittance = admittance_.data()};
}

void Sleeves::reduce() {
  if (count_ == 0) return;
  if (std::exchange(factored_length_, step_.length()) != step_.length()) {
    factor_chains(chains(), step_.length());
    ++revision_;
  }
  reduce_chains(chains(), start(), forecast_share(step_.end), source_.data());
  reduced_ = true;
}

ChainMeans Sleeves::solve(double length) {
  if (!reduced_) reduce();
  reduced_ = false;
  solved_ = true;
  backward_ = !backward_;
  return solve_chains(chains(), {.seconds = step_.length(),
                                 .share = forecast_share(step_.end),
                                 .next_share = forecast_share(step_.end + step_.length()),
                                 .per_length = 1 / length,
                                 .after = trial_.data(),
                                 .heat_before = heat_.data(),
                                 .heat_after = trial_heat_.data(),
                                 .next_source = next_source_.data(),
                                 .backward = backward_});
}

int Sleeves::follow(std::size_t sleeve, bool outer) {
  const EnthalpyCurve& curve = plans_[sleeve].material->curve;
  if (!curve.freezes()) return 0;
  int moves = 0;
  const std::size_t end = plans_[sleeve].host_volume > 0 ? nodes_ : nodes_ - 1;
  for (std::size_t node = wall_ + 1; node < end; ++node) {
    const std::size_t i = at(node, sleeve);
    if (curve.clamp(trial_segments_[i], trial_[i]) == trial_[i]) continue;
    const auto next = static_cast<std::uint8_t>(curve.next_segment(trial_segments_[i], trial_[i], outer));
    trial_[i] = curve.entering(trial_segments_[i], next, trial_[i]);
    if (std::exchange(trial_segments_[i], next) == next) continue;
    linearise(node, sleeve);
    ++moves;
  }
  return moves;
}

int Sleeves::revise(bool outer, bool conduct_again) {
  int total = 0;
  for (Changing& changing : changing_) {
    const int moves = follow(changing.sleeve, outer);
    if (conduct_again && moves > 0) conduct(changing, trial_);
    total += moves;
  }
  if (total > 0) reduce();
  return total;
}

void Sleeves::commit() {
  temperature_.swap(trial_);
  heat_.swap(trial_heat_);
  next_end_ = step_.end + step_.length();
  solved_ = false;
  if (std::exchange(trial_segments_moved_, false)) segments_ = trial_segments_;
}

std::vector<double> Sleeves::heat(bool with_solution) const {
  const double* handed = (with_solution ? trial_heat_ : heat_).data();
  return {handed, handed + count_};
}

}  // namespace teplo
