// Solving one step of a crust.

#include "liquid/crust.hpp"

#include <cmath>
#include <utility>

namespace teplo {
namespace {

/// No link is shorter than this distance of its contour.
constexpr double least_distance = 1e-7;
/// A front is no nearer to the faces of its cell than this share, and less of a cell is not ice.
constexpr double trace = 0.02;
/// A film is evaluated again when its drop has changed by this share, or at least these kelvin.
constexpr double film_slack = 0.02;
constexpr double least_drop = 1e-3;
/// An error under this many kelvin is none.
constexpr double least_error = 4e-3;
/// Iterations in which phases move freely, in which resistances follow, and in all.
constexpr int free_rounds = 8, conducting_rounds = 16, most_rounds = 200;
/// New ice gives off at least the heat of this many kelvin of its liquid.
constexpr double least_latent = 0.01;
/// The heat flow at the edge is found within this share.
constexpr double growth_slack = 1e-4;

/// The root of an `excess` that rises with growth, between 0 and a `limit` of either sign, or else that limit. By the
/// Illinois form of false position, since the resistance steepens sharply where a bundle fills.
template <class Excess>
double find_growth(Excess&& excess, double guess, double limit, double slack) {
  if (guess / limit > 1) guess = limit;
  double value = excess(guess);
  if (std::abs(value) <= slack) return guess;
  double other = value * limit > 0 ? 0 : limit;
  double other_value = excess(other);
  if (value * other_value >= 0) return other;
  for (int round = 0; round < most_rounds && std::abs(value) > slack; ++round) {
    const double next = (guess * other_value - other * value) / (other_value - value);
    const double found = excess(next);
    if (found * value < 0) {
      other = guess;
      other_value = value;
    } else {
      other_value /= 2;
    }
    guess = next;
    value = found;
  }
  return guess;
}

}  // namespace

Crust::Line Crust::Line::behind(double conductance) const {
  const double inverse = 1 / (conductance + own);
  const double share = conductance * inverse;
  return {own * share, mutual * share, drawn * share, bulk - mutual * mutual * inverse,
          given + mutual * drawn * inverse};
}

void Crust::prepare(const Conditions& conditions, Supply supply, double bulk) {
  conditions_ = conditions;
  per_second_ = 1 / conditions.seconds;
  surface_film_ = {contour_, wetting_, conditions.open};
  temperatures_.resize(links() + 1);
  temperatures_.front() = kept_[0];
  temperatures_.back() = kept_[1];
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    // Ice that has just formed lies at the end of a segment, and will cool.
    cells_[i].segment = contents_->segment(cells_[i].density() - 1);
    temperatures_[i + 1] = cells_[i].temperature;
  }
  edge_ = {};
  squeeze_ = 1;
  known_film_ = {};
  resistances_.clear();
  conduct(bulk);
  adopt_conduction(0);
  settle(supply, bulk, true);
}

double Crust::resistance(std::size_t link) const {
  return squeeze_ * resistances_[link] + (link == cells_.size() ? std::max(0.0, edge_.added) : 0);
}

/// Proposes resistances for the present temperatures.
void Crust::find_resistances() {
  const Contents& contents = *contents_;
  const double melting = contents.melting();
  const double per_amount = 1 / amount_;
  spare_.resize(links());
  double near = 0;  // the contour's distance of the cell's inner face
  double before = 0;
  double inner = temperatures_[0];
  double melted = 0;
  std::size_t melt_links = 0;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    const double own = contents.curve().clamp(cell.segment, temperatures_[i + 1]);
    const double frozen = contents.frozen_at(own);
    double place = 0.5;
    if (frozen > 0 && frozen < 1 && contents.sharp()) {
      const double mean = (frozen + cell.frozen) / 2;
      place = std::clamp(inner > melting ? 1 - mean : mean, trace, 1 - trace);
    }
    const double node = near + place * (cell.far - near);
    spare_[i] = std::max(least_distance, node - before) * per_amount * contents.resistivity(inner, own);
    if (melt_links == i && inner > melting) {
      ++melt_links;
      melted += cell.volume * (1 - frozen);
    }
    near = cell.far;
    before = node;
    inner = own;
  }
  spare_.back() =
      std::max(least_distance, near - before) * per_amount * contents.resistivity(inner, temperatures_.back());
  if (melt_links == 0) return;
  const double stirring = stirring_of_melt(contents, contour_, melted / amount_, temperatures_[0]);
  for (std::size_t i = 0; i < melt_links; ++i) spare_[i] /= stirring;
}

/// Proposes resistances and a film for the present temperatures, and returns the K by which those would move.
double Crust::conduct(double bulk) {
  find_resistances();
  const bool first = known_film_.conductance == 0;
  const double edge = temperatures_.back();
  const double drop = edge - bulk;
  if (first || std::abs(drop - known_film_.drop) > std::max(least_drop, film_slack * std::abs(drop)))
    known_film_ = {drop, amount_ * surface_film_.conductance(contents_->convection(), contour_, edge, bulk)};
  if (first) return 0;
  double error = std::abs(drop * (known_film_.conductance / film_ - 1));
  for (std::size_t i = 0; i < links(); ++i) {
    if (spare_[i] == resistances_[i]) continue;
    error += std::abs((temperatures_[i] - temperatures_[i + 1]) * (spare_[i] - resistances_[i]) / resistance(i));
  }
  return error;
}

void Crust::adopt_conduction(int round) {
  // A front that starts from a surface would swing between too near and too far.
  for (std::size_t i = 0; i < resistances_.size(); ++i) spare_[i] = std::sqrt(spare_[i] * resistances_[i]);
  resistances_.swap(spare_);
  // So would a film whose buoyancy changes sign.
  const double share = 2.0 / std::max(2, round - 1);
  film_ = share == 1 ? known_film_.conductance : film_ * std::pow(known_film_.conductance / film_, share);
}

/// The K/W that the step's resistance gains by a growth in m³. What melts off ice that encloses melt changes nothing.
double Crust::added_by(double growth) const {
  if (growth == 0 || (growth < 0 && frozen_ < (1 - trace) * held_)) return 0;
  const double far = cells_.empty() ? 0 : cells_.back().far;
  return edge_.weight * (contour_.distance(std::max(0.0, held_ + growth) / amount_) - far) *
         (contents_->resistivity(cold_side(), contents_->solidus()) / amount_);
}

/// J/m³ of what freezes toward a temperature: no colder than half way there.
double Crust::fresh_ice(double temperature) const {
  const double own =
      std::clamp((temperature + cold_side()) / 2, std::min(contents_->solidus(), cold_side()), cold_side());
  return std::min(contents_->enthalpy(own), -least_latent * contents_->curve().liquid_capacity());
}

/// Decides how the edge moves, where the last node before it receives `source` less `conductance` times its
/// temperature.
void Crust::place_edge(double conductance, double source, double bulk) {
  if (!contents_->freezes()) return;
  conductance = std::max(conductance, 1e-12 * film_);
  const double drive = cold_side() - source / conductance;
  const double resting = 1 / conductance + squeeze_ * resistances_.back() - std::min(0.0, edge_.added);
  const double brought = film_ * (bulk - contents_->melting());
  const bool grows = drive / resting > brought;
  fresh_ = fresh_ice(source / conductance);
  const double limit = grows ? conditions_.allowance : -meltable_.volume;
  double growth = edge_.growth * limit > 0 ? edge_.growth : limit * 1e-3;
  edge_ = {};
  squeeze_ = 1;
  if (limit == 0) return;

  const double heat = grows ? std::max(0.0, contents_->liquid_enthalpy(bulk)) - fresh_ : -meltable_.density();
  const double rate = heat * per_second_;
  // The middle of the step is exact for free growth, and its end damps ice that the film holds in balance.
  edge_.weight = drive > 0 ? 0.5 + 0.5 * std::clamp(brought * resting / drive, 0.0, 1.0) : 1;
  // (rate × growth + brought) (resting + added) = drive, first with what is added as a straight line.
  const double slope = drive > 0 ? std::max(0.0, added_by(growth) / growth) : 0;
  const double root = std::sqrt(std::pow(rate * resting - brought * slope, 2) + 4 * rate * slope * drive);
  const double sum = rate * resting + brought * slope;
  growth = sum > 0 || slope == 0 ? 2 * (drive - brought * resting) / (sum + root) : (root - sum) / (2 * rate * slope);
  const auto excess = [&](double at) {
    return rate * at + brought - drive / std::max(resting + added_by(at), trace * resting);
  };
  if (drive > 0)
    growth = find_growth(excess, growth, limit, growth_slack * drive / (resting + std::max(0.0, slope * growth)));
  edge_.moves = growth / limit < 1;
  edge_.growth = growth = edge_.moves ? growth : limit;
  const double probe = growth_slack * growth;
  if (edge_.moves && growth > 0)
    edge_.softening =
        std::max(0.0, (rate * growth + brought) * (added_by(growth + probe) - added_by(growth)) / probe / rate);
  edge_.latent = -growth * heat;
  edge_.added = added_by(growth);
  if (edge_.added >= 0) return;
  double whole = 0;
  for (const double each : resistances_) whole += each;
  squeeze_ = std::max(trace, 1 + edge_.added / whole);
}

/// Eliminates the nodes from the surface outward, places the edge, and substitutes back.
void Crust::solve(Supply supply, double bulk) {
  eliminated_.resize(links());
  const auto eliminate = [&](std::size_t link, Supply& arriving) {
    const double own = resistance(link);
    const double passed = 1 / (1 + arriving.conductance * own);
    eliminated_[link] = {passed, arriving.source * own * passed, 0};
    arriving = {arriving.conductance * passed, arriving.source * passed};
  };
  const auto reach_last = [&] {
    Supply arriving = supply;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      eliminate(i, arriving);
      const EnthalpyCurve::Segment line = contents_->line(cells_[i].segment);
      arriving.conductance += cells_[i].volume * line.slope * per_second_;
      arriving.source += (cells_[i].enthalpy - cells_[i].volume * line.offset) * per_second_;
    }
    return arriving;
  };
  Supply arriving = reach_last();
  const double squeezed = squeeze_;
  place_edge(arriving.conductance, arriving.source, bulk);
  if (squeeze_ != squeezed) arriving = reach_last();
  eliminate(cells_.size(), arriving);
  temperatures_.back() =
      edge_.moves ? cold_side()
                  : (arriving.source + film_ * bulk - edge_.latent * per_second_) / (arriving.conductance + film_);
  for (std::size_t i = links(); i-- > 0;)
    temperatures_[i] = eliminated_[i].offset + eliminated_[i].passed * temperatures_[i + 1];
  edge_.drawn = arriving.conductance * temperatures_.back() - arriving.source;
}

bool Crust::follow_phases(bool outer) {
  const EnthalpyCurve& curve = contents_->curve();
  bool moved = false;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const int next = curve.next_segment(cells_[i].segment, temperatures_[i + 1], outer);
    temperatures_[i + 1] = curve.entering(cells_[i].segment, next, temperatures_[i + 1]);
    moved = std::exchange(cells_[i].segment, next) != next || moved;
  }
  return moved;
}

/// In K.
double Crust::allowed(Supply supply, double bulk) const {
  const double behind = std::abs(supply.source - supply.conductance * surface()) / (supply.conductance + film_);
  return least_error + conditions_.tolerance * (behind + std::abs(surface() - bulk));
}

void Crust::settle(Supply supply, double bulk, bool conducting) {
  for (int round = 0; round < most_rounds; ++round) {
    solve(supply, bulk);
    const double limit = allowed(supply, bulk) / 4;
    double error = edge_error(bulk);
    const bool moved = (round >= free_rounds && follow_phases(false)) || follow_phases(true);
    conducting = conducting && round < conducting_rounds;
    if (conducting) error += conduct(bulk);
    if (!moved && (error <= limit || !conducting)) break;
    if (conducting) adopt_conduction(round);
  }
  draw_line();
}

/// Eliminates the nodes from the edge inward.
void Crust::draw_line() {
  const double last = 1 / (resistance(cells_.size()) + edge_.softening);
  // The edge's temperature is `edge.offset` + `edge.passed` × that of the node at hand + `edge.by_bulk` × the layer's.
  // One that moves stands in the line where the tangent of its heat flow has it.
  Elimination edge{0, cold_side() + edge_.drawn * edge_.softening, 0};
  Line line{last, 0, last * edge.offset};
  if (!edge_.moves) {
    const double inverse = 1 / (last + film_);
    edge = {last * inverse, -edge_.latent * per_second_ * inverse, film_ * inverse};
    line = {film_ * edge.passed, film_ * edge.passed, last * edge.offset};
  }
  eliminated_.back() = edge;
  for (std::size_t i = cells_.size(); i-- > 0;) {
    const EnthalpyCurve::Segment own = contents_->line(cells_[i].segment);
    const double admittance = line.own + cells_[i].volume * own.slope * per_second_;
    const double source = line.drawn + (cells_[i].enthalpy - cells_[i].volume * own.offset) * per_second_;
    const double passed = 1 / (1 + admittance * resistance(i));
    const double inverse = passed * resistance(i);
    const Elimination node = eliminated_[i] = {passed, source * inverse, line.mutual * inverse};
    line = {admittance * node.passed, line.mutual * node.passed, source * node.passed};
    edge = {edge.passed * node.passed, edge.offset + edge.passed * node.offset,
            edge.by_bulk + edge.passed * node.by_bulk};
  }
  line.bulk = film_ * (1 - edge.by_bulk);
  line.given = film_ * (edge_.moves ? contents_->melting() : edge.offset);
  line_ = line;
}

/// The K by which the edge, as the temperatures have it, is not the one that they were solved with.
double Crust::edge_error(double bulk) const {
  if (!contents_->freezes()) return 0;
  const double edge = temperatures_.back();
  if (!edge_.moves) {
    const bool may_grow = edge_.growth < conditions_.allowance;
    const bool may_melt = edge_.growth > -meltable_.volume;
    return std::max({0.0, may_grow ? cold_side() - edge : 0, may_melt ? edge - contents_->melting() : 0});
  }
  const double drawn = edge_.drawn;
  const double freezing = (drawn - film_ * (bulk - contents_->melting())) * conditions_.seconds;
  const double heat = freezing > 0 || meltable_.volume == 0 ? std::max(0.0, contents_->liquid_enthalpy(bulk)) - fresh_
                                                            : -meltable_.density();
  const double growth = std::clamp(freezing / heat, -meltable_.volume, conditions_.allowance);
  // What lies beyond a limit would have to pass the film.
  return std::abs(freezing - growth * heat) * per_second_ / film_ +
         std::abs(drawn * (resistance(cells_.size()) + added_by(growth) - edge_.added) -
                  (edge - temperatures_[cells_.size()]));
}

double Crust::take(Supply supply, double bulk, bool conducting) {
  bulk_ = bulk;
  temperatures_[0] = (supply.source + line_.mutual * bulk + line_.drawn) / (supply.conductance + line_.own);
  for (std::size_t i = 0; i < links(); ++i) {
    const Elimination& next = eliminated_[i];
    temperatures_[i + 1] = next.offset + next.passed * temperatures_[i] + next.by_bulk * bulk;
  }
  if (edge_.moves) {
    edge_.drawn = (temperatures_.back() - temperatures_[cells_.size()]) / (resistance(cells_.size()) + edge_.softening);
    temperatures_.back() = cold_side();
  }
  const EnthalpyCurve& curve = contents_->curve();
  double misplaced = 0;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const double own = temperatures_[i + 1];
    if (curve.next_segment(cells_[i].segment, own, true) == cells_[i].segment) continue;
    const EnthalpyCurve::Segment line = contents_->line(cells_[i].segment);
    misplaced = std::max(misplaced, std::abs(contents_->temperature(line.offset + line.slope * own) - own));
  }
  const double error = misplaced + edge_error(bulk) + (conducting ? conduct(bulk) : 0);
  return error > allowed(supply, bulk) ? error : 0;
}

double Crust::melted_twice() const {
  if (edge_.growth >= 0) return 0;
  double ice = 0;
  for (std::size_t i = cells_.size(); i-- > 0 && cells_[i].enthalpy < 0;) {
    const EnthalpyCurve::Segment line = contents_->line(cells_[i].segment);
    ice -= cells_[i].volume * std::min(0.0, line.offset + line.slope * temperatures_[i + 1]);
  }
  return std::max(0.0, edge_.latent - ice);
}

double Crust::commit(double heat) {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const EnthalpyCurve::Segment line = contents_->line(cells_[i].segment);
    const double now = cells_[i].volume * (line.offset + line.slope * temperatures_[i + 1]);
    heat -= now - std::exchange(cells_[i].enthalpy, now);
  }
  kept_ = {temperatures_.front(), temperatures_.back()};
  const double passed =
      edge_.moves ? film_ * (contents_->melting() - bulk_) * conditions_.seconds : heat - edge_.latent;
  freezing_ = passed - heat;
  return passed;
}

}  // namespace teplo
