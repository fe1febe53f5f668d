#include "groundwater/groundwater.hpp"

#include <fmt/format.h>

#include <cmath>

namespace teplo {
namespace {

/// Shares of the largest flow through a face that a cell may gain, where the flow is solved in every step: for a
/// forecast and the heads of the wells, and for what is kept.
constexpr double rough_flow = 1e-3, kept_flow = 1e-7;
/// Errors of the field itself add up over its steps, and so count for more than those of the water at a screen.
constexpr double field_surprise_weight = 2, buoyant_mismatch_weight = 2;

bool freezes_where_permeable(const GroundSpec& ground) {
  return std::any_of(ground.bodies.begin(), ground.bodies.end(), [](const Body& body) { return body.can_ice_up(); });
}

Seepage::Kind seepage_kind(const Case& spec) {
  if (spec.has_wells()) return Seepage::Kind::pumped;
  const GroundSpec& ground = spec.ground;
  const bool disturbed =
      ground.buoyancy || freezes_where_permeable(ground) || std::ssize(ground.bodies) > ground.layers;
  return disturbed ? Seepage::Kind::disturbed : Seepage::Kind::layered;
}

}  // namespace

Groundwater::Groundwater(const Case& spec, Field& field, std::span<const double> undisturbed)
    : field_(field),
      meets_ice_(freezes_where_permeable(spec.ground)),
      seepage_(field.medium(), seepage_kind(spec)),
      dispersion_(field.medium()),
      advection_(field, seepage_, dispersion_) {
  if (spec.ground.buoyancy) warmth_.emplace(field.medium());
  for (const ExchangerSpec& exchanger : spec.exchangers) {
    if (exchanger.as<Wells>() != nullptr) seepage_.add_source(wells_.emplace_back(exchanger, field.medium()).pattern());
  }
  for (std::size_t c = 0; c < field.medium().layout().size && !wells_.empty(); ++c)
    capacity_.push_back(static_cast<float>(field.sensible_capacity(c)));
  rates_.resize(wells_.size());
  survey();
  restart(undisturbed);
}

/// Takes up an exact solution of the flow.
void Groundwater::survey() {
  read_heads();
  for (std::size_t w = 0; w <= wells_.size(); ++w) {
    std::vector<double> rates(wells_.size());
    if (w < wells_.size()) rates[w] = wells_[w].largest_rate();
    seepage_.combine(rates);
    water_error_ = std::max(water_error_, seepage_.imbalance(rates));
  }
  seepage_.combine(rates_);
  flows_stand_ = false;
}

void Groundwater::read_heads() {
  for (std::size_t w = 0; w < wells_.size(); ++w)
    wells_[w].set_heads(seepage_.heads()[0], seepage_.heads()[w + 1],
                        warmth_ ? warmth_->mobility() : std::vector<double>());
}

void Groundwater::block(const Ice& ice) {
  // With buoyancy the flow is solved in every step anyway.
  if (!seepage_.block(ice) || warmth_) return;
  seepage_.solve_all();
  survey();
}

void Groundwater::weigh(double share) {
  if (!warmth_) return;
  warmth_->evaluate(share);
  seepage_.weigh(warmth_->mobility(), warmth_->excess_density());
  flows_stand_ = false;
}

void Groundwater::pump(const std::deque<GridWells>& wells, std::optional<double> seconds, double tolerance) {
  std::vector<WellFlow> flows;
  std::vector<double> net, gross;
  for (const GridWells& each : wells) {
    const GridWells::Rates rates = each.add_flows(seconds, flows);
    net.push_back(rates.net);
    gross.push_back(std::copysign(rates.gross, rates.net));
  }
  advection_.set_wells(std::move(flows));
  if (flows_stand_ && net == rates_ && gross == rates_) return;
  rates_ = net;
  if (warmth_) seepage_.balance(net, tolerance);
  // Water that goes to and fro within a step disperses all the way.
  const bool turns = dispersion_.present() && gross != net;
  seepage_.combine(turns ? gross : net);
  dispersion_.update(seepage_);
  if (turns) seepage_.combine(net);
  flows_stand_ = !turns;
}

void Groundwater::forecast(Step step, std::span<const double> undisturbed) {
  if (warmth_) {
    std::vector<double> guess = field_.temperature();
    const double weight = field_.weight_of_change(step);
    for (std::size_t c = 0; c < guess.size(); ++c) guess[c] += weight * field_.last_change()[c];
    field_.medium().partition().exchange(guess);
    warmth_->set_end(guess, undisturbed);
  }
  go_on(0.5);
}

/// Sets the flows for the wells' last rates, and for the water's weight at a share of the step.
void Groundwater::go_on(double share) {
  weigh(share);
  for (std::size_t w = 0; w < wells_.size() && warmth_; ++w) seepage_.solve_source(w, rough_flow);
  pump(wells_, std::nullopt, rough_flow);
  if (warmth_) read_heads();
}

void Groundwater::expect(Step step, std::span<const double> undisturbed) {
  planned_ = step;
  if (warmth_) warmth_->set_end(field_.trial_temperature(), undisturbed);
  for (std::size_t w = 0; w < wells_.size(); ++w) wells_[w].expect(step, field_, capacity_, seepage_, w);
}

double Groundwater::drawn_trend() const {
  double most = 0;
  for (const GridWells& each : wells_) most = std::max(most, each.drawn_trend());
  return most;
}

double Groundwater::surprise() const {
  double most = 0;
  for (const GridWells& each : wells_)
    most = std::max({most, each.surprise().water, field_surprise_weight * each.surprise().field});
  return most;
}

void Groundwater::conclude(Step step, bool with_last) {
  concluded_ = step;
  concluded_surprise_ = 0;
  concluded_wells_ = std::deque(wells_);
  for (GridWells& each : concluded_wells_) {
    if (!with_last) continue;
    concluded_surprise_ = std::max(concluded_surprise_, field_surprise_weight * each.surprise().field);
    each.advance();
  }
  weigh(step.length() / planned_.length() / 2);
  pump(concluded_wells_, step.length(), kept_flow);
}

double Groundwater::mismatch(std::span<const double> undisturbed) const {
  // A step closes once its surprise is as large as a mismatch may be, and only one that far overshoots is taken back.
  constexpr double overshoot = 3;
  double most = concluded_surprise_ / overshoot;
  for (const GridWells& each : concluded_wells_) most = std::max(most, each.mismatch(field_.trial_temperature()));
  if (!warmth_) return most;
  return std::max(
      most, buoyant_mismatch_weight * warmth_->mismatch(concluded_.length() / planned_.length(), concluded_.length(),
                                                        field_.trial_temperature(), undisturbed));
}

void Groundwater::commit(std::span<const double> undisturbed) {
  // Columns refer to the wells, which therefore stay where they are.
  std::copy(concluded_wells_.begin(), concluded_wells_.end(), wells_.begin());
  for (GridWells& each : wells_)
    entered_ += each.close(concluded_.length(), advection_.mean_temperature(), advection_.reference());
  const Advection::Inflow inflow = advection_.commit(undisturbed);
  entered_ += inflow.net;
  gross_ += inflow.gross;
  if (warmth_) water_error_ = std::max(water_error_, seepage_.imbalance(rates_));
  settle(undisturbed);
}

void Groundwater::settle(std::span<const double> undisturbed) {
  for (GridWells& each : wells_) each.set_temperatures(field_.temperature());
  if (warmth_) warmth_->set_start(field_.temperature(), undisturbed);
}

void Groundwater::restart(std::span<const double> undisturbed) {
  settle(undisturbed);
  go_on(0);
}

double Groundwater::injected_change() const {
  double most = 0;
  for (const GridWells& each : wells_) most = std::max(most, each.injected_change());
  return most;
}

std::vector<double> Groundwater::head() const {
  if (seepage_.heads().empty()) return {};
  std::vector<double> sum = seepage_.heads()[0];
  for (std::size_t w = 0; w < wells_.size(); ++w) {
    for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += rates_[w] * seepage_.heads()[w + 1][c];
  }
  return sum;
}

void Groundwater::add_to(Balance& balance) const {
  balance.entered += entered_;
  balance.gross += gross_;
  for (const GridWells& each : wells_) balance.stored += each.owed();
}

void Groundwater::sync(Archive& archive, bool same_cells, std::span<const double> undisturbed) {
  archive.scalars("groundwater", entered_, gross_, water_error_);
  for (GridWells& each : wells_) each.sync(archive);
  if (same_cells) advection_.sync(archive);
  // The solves of the next step start from these heads, and do not go on until no trace of them is left.
  for (std::size_t part = 0; part < seepage_.heads().size() && warmth_ && same_cells; ++part)
    field_.sync_array(archive, fmt::format("seepage.head.{}", part), seepage_.heads()[part]);
  if (archive.restoring()) settle(undisturbed);
}

}  // namespace teplo
