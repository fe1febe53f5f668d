#include "spatial/spatial_store.hpp"

#include <fmt/format.h>

namespace teplo {
namespace {

/// No change smaller than this, in K, is resolved by shorter steps.
constexpr double least_scale = 0.05;
/// A sleeve has a few dozen rings for a front to cross.
constexpr int conducting_revisions = 40;
constexpr int most_revisions = 1000;

}  // namespace

SpatialStore::SpatialStore(const Case& spec, Grid grid, const Communicator& comm, std::optional<Block> saved)
    : spec_(spec),
      comm_(comm),
      grid_(std::move(grid)),
      saved_(saved.value_or(grid_.cells())),
      partition_(Partition::balanced(comm, grid_)),
      medium_(grid_, spec.ground, partition_),
      undisturbed_(grid_, spec.ground),
      exchangers_(make_exchangers()),
      field_(medium_, undisturbed_.profile(), 0,
             spec.has_groundwater() ? Stencil::Kind::flowing : Stencil::Kind::symmetric),
      tanks_(make_tanks()),
      water_(spec.has_groundwater() ? std::make_unique<Groundwater>(spec, field_, undisturbed_.profile()) : nullptr),
      routes_(find_routes()),
      response_(exchangers_),
      ice_(field_, exchangers_),
      compartments_(spec, field_, exchangers_, water_.get()),
      clock_(spec.timing, spec.plant.has_value()),
      checks_(spec.timing.tolerance),
      newton_(conducting_revisions, most_revisions),
      initial_enthalpy_(exchanger_enthalpy()),
      scale_(least_scale) {
  for (const Exchanger& exchanger : exchangers_) powers_.emplace_back(exchanger.sleeves().size());
  for (const ExchangerSpec& exchanger : spec.piped())
    first_walls_.push_back(SpatialStore::port(spec.port_of(exchanger)).wall);
  checks_.widen(held_temperatures());
  meet_ice();
}

std::deque<Exchanger> SpatialStore::make_exchangers() {
  std::deque<Exchanger> exchangers;
  const std::vector<const ExchangerSpec*> specs = spec_.sleeved();
  if (specs.empty()) return exchangers;
  std::vector<double> start(medium_.layout().size);
  medium_.layout().owned.for_each([&](const Cell& cell) {
    start[medium_.layout().index(cell)] =
        medium_.initial_temperature(cell, undisturbed_.profile()[1 + cell[depth_axis]]);
  });
  for (Placement& placement : place_exchangers(specs, medium_, start)) {
    exchangers.emplace_back(*specs[exchangers.size()], std::move(placement), medium_);
  }
  return exchangers;
}

std::deque<FieldTank> SpatialStore::make_tanks() {
  std::deque<FieldTank> tanks;
  for (const Compartment& compartment : spec_.compartments) {
    if (spec_.is_tank(compartment)) tanks.emplace_back(spec_, compartment, field_, undisturbed_.profile());
  }
  return tanks;
}

std::vector<SpatialStore::Route> SpatialStore::find_routes() const {
  std::vector<Route> routes(spec_.exchangers.size());
  for (std::size_t e = 0; e < exchangers_.size(); ++e)
    routes[spec_.port_of(exchangers_[e].spec())] = {Route::To::sleeves, e};
  for (std::size_t t = 0; t < tanks_.size(); ++t) {
    for (const int port : tanks_[t].tank().compartment().ports) routes[port] = {Route::To::tank, t};
  }
  for (std::size_t w = 0; water_ && w < water_->wells().size(); ++w)
    routes[spec_.port_of(water_->wells()[w].spec())] = {Route::To::wells, w};
  return routes;
}

bool SpatialStore::solves_twice() const {
  return !exchangers_.empty() || water_ ||
         std::any_of(tanks_.begin(), tanks_.end(), [](const FieldTank& tank) { return tank.touches_field(); });
}

double SpatialStore::largest_change(double PortState::*value) const {
  double change = 0;
  for (int number = 0; number < std::ssize(first_walls_); ++number)
    change = std::max(change, std::abs(port(number).*value - first_walls_[number]));
  return change;
}

double SpatialStore::exchanger_enthalpy() const {
  double sum = 0;
  for (const Exchanger& exchanger : exchangers_) sum += exchanger.enthalpy();
  return comm_.sum(sum);
}

std::size_t SpatialStore::sleeves() const {
  std::size_t count = 0;
  for (const Exchanger& exchanger : exchangers_) count += exchanger.sleeves().size();
  return count;
}

void SpatialStore::load_field(bool concluded, double seconds) {
  if (!solves_twice()) return;
  std::fill(field_.heat().begin(), field_.heat().end(), 0);
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    std::vector<double> heat = (concluded ? concluded_powers_ : powers_)[e];
    for (double& each : heat) each *= seconds;
    exchangers_[e].link().spread(heat, field_.heat());
  }
  for (FieldTank& tank : tanks_) concluded ? tank.load(seconds) : tank.tie(seconds);
}

void SpatialStore::meet_ice() {
  if (water_ && water_->meets_ice()) water_->block(frozen_volumes(field_, exchangers_));
}

void SpatialStore::open() {
  const double now = now_ = field_.time();
  field_.demand(spec_.timing.tolerance, std::max(scale_, StepChecks::least_scale));
  double longest = infinity;
  for (FieldTank& tank : tanks_) longest = std::min(longest, tank.longest_step());
  for (bool accepted = false; !accepted;) {
    planned_ = {now, clock_.propose(now, longest)};
    if (!tanks_.empty()) field_.untie();
    load_field(false, planned_.length());
    const std::vector<double>& far = undisturbed_.trial(planned_.end);
    if (water_) water_->forecast(planned_, far);
    field_.trial(planned_.end, far, solves_twice() ? Field::Trial::forecast : Field::Trial::fresh);
    const double allowed = spec_.timing.tolerance * scale_;
    accepted = clock_.automatic()
                   ? clock_.accept(planned_, field_.trial_error(shallowest()) / allowed)
                   : clock_.bear(planned_, field_.carried_error(shallowest()) / allowed, field_.unjudged_flushes());
  }
  if (!tanks_.empty()) field_.untie();
  if (solves_twice()) field_.tidy();
  if (water_) water_->expect(planned_, undisturbed_.profile());
  std::vector<HostForecast> forecasts;
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    const CellLink& link = exchangers_[e].link();
    forecasts.push_back(
        {planned_, link.gather(field_.temperature()), link.gather(field_.trial_temperature()), powers_[e]});
  }
  response_.describe(field_, planned_.length(), forecasts);
  for (std::size_t e = 0; e < exchangers_.size(); ++e) exchangers_[e].sleeves().forecast(std::move(forecasts[e]));
  for (FieldTank& tank : tanks_) tank.forecast(planned_);
  open_ = true;
}

double SpatialStore::horizon() {
  if (!open_) open();
  double end = planned_.end;
  if (water_) {
    // The port gives the water of a step's end for all of it.
    const double longest = StepChecks::drawn_tolerances * spec_.timing.tolerance *
                           std::max(scale_, StepChecks::least_scale) / water_->drawn_trend();
    const double left =
        std::min({end, spec_.timing.series.after(now_), Schedule{spec_.timing.step}.after(now_)}) - now_;
    if (longest < left) end = now_ + left / std::ceil(left / longest);
  }
  for (const FieldTank& tank : tanks_) end = tank.tank().horizon(end);
  return end;
}

void SpatialStore::prepare(Step step) {
  step_ = step;
  newton_.restart();
  for (std::size_t w = 0; water_ && w < water_->wells().size(); ++w) water_->wells()[w].prepare(step);
  sleeve_event_.time([&] {
    for (Exchanger& exchanger : exchangers_) exchanger.prepare(step);
  });
  tank_event_.time([&] {
    for (FieldTank& tank : tanks_) tank.prepare(step);
  });
}

Reply SpatialStore::ask(int port, double flow) {
  const auto [to, place] = routes_[port];
  if (to == Route::To::tank) return tanks_[place].tank().ask(port, flow);
  return to == Route::To::sleeves ? exchangers_[place].ask(flow) : water_->wells()[place].ask(flow);
}

PortState SpatialStore::port(int port) const {
  const auto [to, place] = routes_[port];
  if (to == Route::To::tank) return tanks_[place].tank().port(port);
  return to == Route::To::sleeves ? exchangers_[place].port() : water_->wells()[place].port();
}

/// One reduction serves all exchangers.
std::vector<Exchanger::Sums> SpatialStore::solve_exchangers() {
  std::vector<Exchanger::Sums> totals;
  sleeve_event_.time([&] {
    for (Exchanger& exchanger : exchangers_)
      totals.push_back(exchanger.solve(feeds_[spec_.port_of(exchanger.spec())], newton_));
  });
  comm_.sum_each(totals);
  return totals;
}

/// One iteration of Newton's method on the sleeves. Between two, the plant answers to their new replies.
bool SpatialStore::revise(std::span<const Feed> feeds) {
  feeds_.assign(feeds.begin(), feeds.end());
  for (std::size_t w = 0; water_ && w < water_->wells().size(); ++w)
    water_->wells()[w].revise(feeds[spec_.port_of(water_->wells()[w].spec())]);
  bool goes_on = false;
  surprise_ = 0;
  tank_event_.time([&] {
    for (FieldTank& tank : tanks_) {
      goes_on = tank.tank().revise(feeds) || goes_on;
      surprise_ = std::max(surprise_, tank.surprise());
    }
  });
  if (exchangers_.empty()) return goes_on;
  if (newton_.exhausted()) {
    throw std::runtime_error(
        fmt::format("freezing at the pipes did not converge in the step from {:g} s to {:g} s.\n  Shorten time.step.",
                    step_.start, step_.end));
  }

  const std::vector<Exchanger::Sums> totals = solve_exchangers();
  for (std::size_t e = 0; e < exchangers_.size(); ++e) {
    surprise_ = std::max(surprise_, exchangers_[e].conclude(totals[e]));
    goes_on = exchangers_[e].goes_on(totals[e], newton_) || goes_on;
  }
  newton_.next();
  return goes_on;
}

void SpatialStore::advance() {
  sleeve_event_.time([&] {
    for (Exchanger& exchanger : exchangers_) exchanger.commit();
  });
  tank_event_.time([&] {
    for (FieldTank& tank : tanks_) tank.advance();
  });
  checks_.widen(fed_temperatures());
  now_ = step_.end;
  checks_.record(flaws_, std::max(scale_, largest_change(&PortState::outlet)), now_);
  if (closing_) return close();
  for (std::size_t w = 0; water_ && w < water_->wells().size(); ++w) water_->wells()[w].advance();
}

Balance SpatialStore::balance() const {
  const Field::Energy energy = field_.energy();
  Balance sum{energy.stored + (exchanger_enthalpy() - initial_enthalpy_), energy.boundary, energy.boundary_gross,
              energy.moved};
  if (water_) water_->add_to(sum);
  for (const FieldTank& tank : tanks_) tank.add_to(sum);
  return sum;
}

}  // namespace teplo
