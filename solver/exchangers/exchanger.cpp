#include "exchangers/exchanger.hpp"

#include <numeric>
#include <utility>

namespace teplo {
namespace {

Channels fill_channels(const ExchangerSpec& spec, const Placement& placement, const Sleeves& sleeves) {
  const auto of_plans = [&](double SleevePlan::*member) {
    if (!spec.has_fluid()) return std::vector<double>{};
    return placement.share.collect(sleeves.size(), [&](std::size_t i) { return sleeves.plan(i).*member; });
  };
  const std::vector<double> lengths = of_plans(&SleevePlan::length);
  const std::vector<double> temperatures = of_plans(&SleevePlan::temperature);
  std::array<std::vector<double>, 2> capacities;
  for (std::size_t place = 0; place < lengths.size(); ++place) {
    const std::array per_metre =
        placement.sections[placement.runs[place % placement.runs.size()].section].fluid_capacities();
    for (int channel = 0; channel < 2; ++channel) capacities[channel].push_back(per_metre[channel] * lengths[place]);
  }
  return {placement.runs.size(), lengths, capacities, temperatures};
}

/// Each run's first segment. Under the weather it is the first to reach below the daily wave, where the field's steps
/// would leave their trace.
std::vector<std::size_t> head_segments(const Placement& placement, bool under_weather) {
  const std::size_t runs = placement.runs.size();
  const std::vector<double> depths = placement.share.collect(
      placement.segments.size(), [&](std::size_t i) { return placement.segments[i].to[depth_axis]; });
  std::vector<std::size_t> heads(runs);
  for (std::size_t run = 0; run < runs; ++run) {
    std::size_t head = run;
    while (under_weather && head < depths.size() && depths[head] < daily_depth) head += runs;
    heads[run] = head < depths.size() ? head : run;
  }
  return heads;
}

}  // namespace

Exchanger::Exchanger(const ExchangerSpec& spec, Placement placement, const Medium& medium)
    : spec_(spec),
      placement_(std::move(placement)),
      comm_(medium.partition().comm()),
      sleeves_(std::move(placement_.plans)),
      channels_(fill_channels(spec, placement_, sleeves_)),
      correction_(spec, medium),
      length_(spec.total_length()),
      string_links_(spec),
      heads_(head_segments(placement_, medium.spec().seasonal)),
      links_(runs()),
      rates_(runs()),
      inlets_(runs()),
      outlets_(runs()),
      energies_(runs()) {
  join_strings();
  const std::vector<double> walls =
      placement_.share.collect(sleeves_.size(), [&](std::size_t i) { return sleeves_.walls()[i]; });
  for (std::size_t run = 0; run < runs(); ++run) {
    inlets_[run] = spec.has_fluid() ? standing(run, false) : walls[run];
    outlets_[run] = spec.has_fluid() ? standing(run, true) : inlets_[run];
  }
  const auto [inlet, outlet] = mixed_ends();
  std::array<double, 3> totals{0, inlet, outlet};
  for (std::size_t i = 0; i < sleeves_.size(); ++i)
    totals[0] += summable(1 / length_ * sleeves_.plan(i).length * sleeves_.walls()[i]);
  comm_.sum(totals);
  port_ = spec.has_fluid() ? PortState{totals[1], totals[2], totals[0]} : PortState{totals[0], totals[0], totals[0]};
}

void Exchanger::join_strings() {
  for (std::size_t run = 0; run < runs(); ++run) {
    const Placement::Run& own = placement_.runs[run];
    if (!own.follows) strings_.push_back({run, 0});
    ++strings_.back().count;
    string_links_.add(placement_.sections[own.section], own.string,
                      spec_.bores().empty() ? 0 : spec_.bores()[own.identity].length());
  }
}

std::array<double, 2> Exchanger::mixed_ends() const {
  std::array<double, 2> sums{};
  for (const String string : strings_) {
    if (!counted(string.first)) continue;
    sums[0] += summable(share(string.first) * inlets_[string.first]);
    sums[1] += summable(share(string.last()) * outlets_[string.last()]);
  }
  return sums;
}

double Exchanger::standing(std::size_t run, bool at_outlet) const {
  if (!at_outlet) return channels_.solved(0, heads_[run]);
  return spec_.pipe().kind == Pipe::Kind::plain ? channels_.solved(0, channels_.size() - runs() + run)
                                                : channels_.solved(1, heads_[run]);
}

void Exchanger::prepare(Step step) {
  step_ = step;
  sleeves_.prepare(step);
  films_ = FilmSearch(std::midpoint(port_.inlet, port_.outlet));
  film_heat_ = heat_;
  reply_.reset();
  solved_ = false;
}

Exchanger::Walls Exchanger::fetch_walls() {
  if (!placement_.share.is_split())
    return {sleeves_.admittance(), sleeves_.source(), sleeves_.first_before(), sleeves_.revision()};
  fetched_.own.clear();
  for (std::size_t i = 0; i < sleeves_.size(); ++i)
    fetched_.own.insert(fetched_.own.end(),
                        {sleeves_.admittance()[i], sleeves_.source()[i], sleeves_.first_before()[i]});
  const std::span all = placement_.share.by_place(fetched_.own, fetched_.all, 3);
  for (std::vector<double>* values : {&fetched_.admittance, &fetched_.source, &fetched_.first})
    values->resize(channels_.size());
  for (std::size_t place = 0; place < channels_.size(); ++place) {
    if (std::exchange(fetched_.admittance[place], all[3 * place]) != all[3 * place]) ++fetched_.revision;
    fetched_.source[place] = all[3 * place + 1];
    fetched_.first[place] = all[3 * place + 2];
  }
  return {fetched_.admittance, fetched_.source, fetched_.first, fetched_.revision + sleeves_.revision()};
}

void Exchanger::factor(double flow, const Walls& walls) {
  const bool changed = string_links_.set(flow, films_.guess(), film_heat_);
  if (!changed && revision_ == walls.revision) return;
  flow_ = flow;
  reversed_ = flow < 0;
  revision_ = walls.revision;
  for (std::size_t run = 0; run < runs(); ++run) {
    rates_[run] = spec_.capacity_rate(flow) * share(run);
    links_[run] = string_links_.links(run);
  }
  channels_.factor(step_.length(), reversed_, rates_, links_, walls.admittance);
}

Reply Exchanger::ask(double flow) {
  if (!reply_ || flow != flow_) correction_.prepare(step_.length(), flow, films_.guess(), film_heat_);
  const Reply reply = ask_sleeves(flow);
  return flow != 0 ? correction_.corrected(reply, spec_.capacity_rate(flow)) : reply;
}

Reply Exchanger::ask_sleeves(double flow) {
  if (reply_ && flow == flow_) return *reply_;
  const Walls walls = fetch_walls();
  factor(flow, walls);
  channels_.reduce(walls.source, walls.first_before);
  std::array<double, 2> total{};
  for (const String string : strings_) {
    if (!counted(string.first)) continue;
    Reply reply{0, 1};
    for (std::size_t n = 0; n < string.count; ++n) {
      const std::size_t run = along(string, n);
      reply = {channels_.offset(run) + channels_.slope(run) * reply.offset, channels_.slope(run) * reply.slope};
    }
    total[0] += summable(share(string.first) * reply.offset);
    total[1] += summable(1024 * share(string.first) * reply.slope) / 1024;
  }
  if (flow != 0) comm_.sum(total);
  reply_ = flow != 0 ? Reply{total[0], total[1]} : Reply{port_.outlet, 0};
  return *reply_;
}

void Exchanger::solve_channels() {
  if (!placement_.share.is_split()) return channels_.solve(inlets_, sleeves_.source(), sleeves_.first());
  channels_.solve(inlets_, fetched_.source, fetched_.first);
  for (std::size_t i = 0; i < sleeves_.size(); ++i) sleeves_.first()[i] = fetched_.first[placement_.share.place(i)];
}

void Exchanger::solve_fluid(Sums& sums) {
  trial_port_ = {feed_.inlet, ask(feed_.flow).outlet(feed_.inlet)};
  power_ = spec_.capacity_rate(feed_.flow) * (trial_port_.inlet - trial_port_.outlet);
  const double entering = feed_.inlet - correction_.offsets(power_).fluid;
  for (const String string : strings_) {
    double temperature = entering;
    for (std::size_t n = 0; n < string.count; ++n) {
      const std::size_t run = along(string, n);
      inlets_[run] = temperature;
      outlets_[run] = temperature = channels_.offset(run) + channels_.slope(run) * temperature;
    }
  }
  solve_channels();
  if (feed_.flow != 0) return;
  for (std::size_t run = 0; run < runs(); ++run) {
    inlets_[run] = standing(run, false);
    outlets_[run] = standing(run, true);
  }
  const auto [inlet, outlet] = mixed_ends();
  sums.standing_inlet = inlet;
  sums.standing_outlet = outlet;
}

void Exchanger::solve_wall_flux() {
  correction_.prepare(step_.length(), 0, 0, 0);
  for (std::size_t i = 0; i < sleeves_.size(); ++i) {
    sleeves_.first()[i] =
        (sleeves_.source()[i] + feed_.wall_power * sleeves_.plan(i).length / length_) / sleeves_.admittance()[i];
  }
}

Exchanger::Sums Exchanger::solve(const Feed& feed, const Newton& newton) {
  feed_ = feed;
  power_ = feed.wall_power;
  Sums sums{};
  spec_.has_fluid() ? solve_fluid(sums) : solve_wall_flux();
  const ChainMeans means = sleeves_.solve(length_);
  sums.wall = means.wall;
  sums.surprise = means.surprise;
  sums.phase_moves = sleeves_.revise(!newton.nested(), newton.conductances_follow());
  // Later solutions are for the phases, and the films go on only to break a cycle.
  const bool seeks_films =
      newton.iteration() < FilmSearch::plain_rounds || (films_.bracketed() && newton.conductances_follow());
  // Films and shares of the flow follow the fluid's viscosity.
  const double solved = std::midpoint(trial_port_.inlet, trial_port_.outlet);
  sums.film_moves = seeks_films && feed.flow != 0 && string_links_.would_move(films_, solved, power_ / length_) ? 1 : 0;
  return sums;
}

double Exchanger::conclude(const Sums& totals) {
  const auto [fluid, wall] = correction_.offsets(power_);
  if (feed_.flow == 0) trial_port_ = {totals.standing_inlet + fluid, totals.standing_outlet + fluid};
  trial_port_.wall = totals.wall + wall;
  if (!spec_.has_fluid()) trial_port_.inlet = trial_port_.outlet = trial_port_.wall;
  solved_ = true;
  return std::sqrt(totals.surprise);
}

bool Exchanger::goes_on(const Sums& totals, const Newton& newton) {
  const auto liquid_moves = [&] { return comm_.sum(sleeves_.revise(true, newton.conductances_follow())) > 0; };
  if (totals.phase_moves + totals.film_moves == 0 && !(newton.nested() && liquid_moves())) return false;
  reply_.reset();
  if (totals.film_moves > 0 || (newton.iteration() < FilmSearch::plain_rounds && feed_.flow != 0)) {
    const double solved = std::midpoint(trial_port_.inlet, trial_port_.outlet);
    totals.film_moves > 0 ? films_.missed(solved) : films_.follow(solved);
    film_heat_ = power_ / length_;
  }
  if (totals.phase_moves > 0) films_.forget();
  return true;
}

void Exchanger::commit() {
  for (std::size_t run = 0; run < runs() && spec_.reports_each_bore(); ++run) {
    const double watts = spec_.has_fluid()
                             ? rates_[run] * (inlets_[run] - outlets_[run])
                             : feed_.wall_power * spec_.bores()[placement_.runs[run].identity].length() / length_;
    energies_[run] += watts * step_.length();
  }
  sleeves_.commit();
  channels_.commit();
  correction_.commit(power_);
  port_ = trial_port_;
  heat_ = spec_.capacity_rate(feed_.flow) * (port_.inlet - port_.outlet) / length_;
  solved_ = false;
}

double Exchanger::enthalpy() const {
  long double sum = 0;
  for (std::size_t i = 0; i < sleeves_.size(); ++i)
    sum += sleeves_.enthalpy(i) + (spec_.has_fluid() ? channels_.enthalpy(placement_.share.place(i)) : 0);
  return static_cast<double>(sum);
}

double Exchanger::fluid_temperature(std::size_t segment) const {
  return spec_.has_fluid() ? channels_.mean_temperature(placement_.share.place(segment)) + correction_.present().fluid
                           : wall_temperature(segment);
}

/// A rank's bores follow each other.
std::optional<std::size_t> Exchanger::run_of(std::size_t bore) const {
  if (runs() == 0) return std::nullopt;
  const auto first = static_cast<std::size_t>(placement_.runs[0].identity);
  return bore >= first && bore < first + runs() ? std::optional(bore - first) : std::nullopt;
}

double Exchanger::inlet_of(std::size_t run) const {
  if (!spec_.has_fluid()) return wall_of(run);
  return counted(run) ? inlets_[run] + correction_.present().fluid : 0;
}

double Exchanger::outlet_of(std::size_t run) const {
  if (!spec_.has_fluid()) return wall_of(run);
  return counted(run) ? outlets_[run] + correction_.present().fluid : 0;
}

double Exchanger::wall_of(std::size_t run) const {
  double sum = 0;
  const bool split = placement_.share.is_split();
  for (std::size_t i = split ? 0 : run; i < sleeves_.size(); i += split ? 1 : runs()) {
    if (placement_.run_of(i) == run) sum += wall_temperature(i) * sleeves_.plan(i).length;
  }
  return sum / spec_.bores()[placement_.runs[run].identity].length();
}

}  // namespace teplo
