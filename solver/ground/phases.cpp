#include "ground/phases.hpp"

#include <cmath>
#include <cstring>

#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// Along a soil's smooth curve, a move that shifts a temperature by less than this many kelvin is not worth another
/// solve: its enthalpy is kept, and the next step takes it up.
constexpr double slight_shift = 0.02;
/// Unless it is into a segment this many times as steep, where that shift would freeze or thaw more than that share.
constexpr double step_ratio = 4;
constexpr double slight_share = 0.01;

/// A cell that keeps leaving a sharp change and coming back needs four times the slack, up to this many times.
constexpr int most_returns = 4;

bool is_slight(const EnthalpyCurve& curve, int from, int to, double temperature) {
  if (curve.liquid() <= 2 || std::abs(to - from) > 1) return false;
  const double excess = std::abs(temperature - curve.clamp(from, temperature));
  const double thawed =
      std::abs(curve.frozen_fraction(temperature) - curve.frozen_fraction(curve.clamp(from, temperature)));
  if (from != curve.liquid() && curve.segment(to).slope > step_ratio * curve.segment(from).slope &&
      thawed > slight_share)
    return false;
  // Past the liquidus, the frozen fraction must still be about right.
  const double allowed = std::max(from, to) == curve.liquid()
                             ? 0.1 * (curve.liquidus() - curve.clamp(curve.liquid() - 1, -infinity))
                             : slight_shift;
  return excess * std::max(1.0, curve.segment(from).slope / curve.segment(to).slope) < allowed;
}

TEPLO_VECTORISED bool all_within(const double* values, std::size_t count, Interval range) {
  double beyond = 0;
#pragma omp simd reduction(+ : beyond)
  for (std::size_t i = 0; i < count; ++i)
    beyond += (values[i] < range.from ? 1.0 : 0.0) + (values[i] > range.to ? 1.0 : 0.0);
  return beyond == 0;
}

}  // namespace

Phases::Phases(const Medium& medium)
    : medium_(medium), parts_(medium.parts()), trial_(parts_.size()), returns_(parts_.size()) {
  for (const Body& body : medium.spec().bodies)
    liquidus_.push_back(body.material.freezing ? body.material.curve.liquidus() : -infinity);
  if (!parts_.empty()) liquid_capacity_.assign(medium.capacity().begin(), medium.capacity().end());
  for (const PhasePart& part : parts_) {
    plain_.push_back(static_cast<std::uint8_t>(medium.curve(part).liquid()));
    liquid_capacity_[part.cell] += part.volume * medium.curve(part).liquid_capacity();
  }
  lines_ = {std::vector<double>(liquid_capacity_.size()), liquid_capacity_};
  tabulated_.assign(parts_.size(), UINT8_MAX);
  batches_.resize((parts_.size() + batch_size - 1) / batch_size);
}

void Phases::tabulate() const {
  if (tabulated_ == trial_) return;
  for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
    const std::size_t first = batch * batch_size;
    if (first + batch_size > parts_.size() || std::memcmp(&tabulated_[first], &trial_[first], batch_size) != 0)
      tabulate_batch(batch);
  }
}

void Phases::tabulate_batch(std::size_t batch) const {
  Batch found{.liquid = true};
  for (std::size_t i = batch * batch_size; i < std::min(parts_.size(), (batch + 1) * batch_size); ++i) {
    if (std::exchange(tabulated_[i], trial_[i]) != trial_[i]) tabulate_cell(i);
    const EnthalpyCurve& curve = medium_.curve(parts_[i]);
    found = {{std::max(found.range.from, curve.clamp(trial_[i], -infinity)),
              std::min(found.range.to, curve.clamp(trial_[i], infinity))},
             found.liquid && trial_[i] == plain_[i]};
  }
  batches_[batch] = found;
}

void Phases::tabulate_cell(std::size_t part) const {
  const std::size_t cell = parts_[part].cell;
  while (part > 0 && parts_[part - 1].cell == cell) --part;
  lines_.offsets[cell] = 0;
  lines_.slopes[cell] = medium_.capacity()[cell];
  for (; part < parts_.size() && parts_[part].cell == cell; ++part) {
    const auto [offset, slope] = line(part, trial_[part]);
    lines_.offsets[cell] += offset;
    lines_.slopes[cell] += slope;
  }
}

/// Calls `visit(part)` at least for each part whose temperature lies beyond its segment.
template <class Visit>
void Phases::for_each_straying(const std::vector<double>& temperature, Visit&& visit) const {
  tabulate();
  for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
    if (stays(batch, temperature)) continue;
    for (std::size_t i = batch * batch_size; i < std::min(parts_.size(), (batch + 1) * batch_size); ++i) visit(i);
  }
}

bool Phases::stays(std::size_t batch, const std::vector<double>& temperature) const {
  const std::size_t first = parts_[batch * batch_size].cell;
  const std::size_t last = parts_[std::min(parts_.size(), (batch + 1) * batch_size) - 1].cell;
  // Parts that lie far apart are quicker to look at one by one.
  return last - first < 4 * batch_size && all_within(&temperature[first], last + 1 - first, batches_[batch].range);
}

void Phases::reset(const std::vector<double>& temperature) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    trial_[i] = static_cast<std::uint8_t>(medium_.curve(parts_[i]).segment_at(temperature[parts_[i].cell]));
  }
  earlier_ = committed_ = trial_;
}

void Phases::commit() {
  earlier_.swap(committed_);
  committed_ = trial_;
}

/// A part takes two digits, for its committed and earlier segments, in the base of its number of segments.
std::vector<double> Phases::packed() const {
  std::vector<double> cells(medium_.layout().size);
  for (std::size_t i = parts_.size(); i-- > 0;) {
    const double base = medium_.curve(parts_[i]).liquid() + 1;
    cells[parts_[i].cell] = (cells[parts_[i].cell] * base + earlier_[i]) * base + committed_[i];
  }
  return cells;
}

void Phases::unpack(std::vector<double> cells) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const double base = medium_.curve(parts_[i]).liquid() + 1;
    double& digits = cells[parts_[i].cell];
    for (std::uint8_t* segment : {&committed_[i], &earlier_[i]}) {
      *segment = static_cast<std::uint8_t>(std::fmod(digits, base));
      digits = std::floor(digits / base);
    }
  }
  trial_ = committed_;
}

void Phases::clamp(std::vector<double>& temperature) const {
  for_each_straying(temperature, [&](std::size_t i) {
    double& value = temperature[parts_[i].cell];
    if (!stays_liquid(i, value)) value = medium_.curve(parts_[i]).clamp(trial_[i], value);
  });
}

double Phases::inconsistency(const std::vector<double>& temperature, double seconds,
                             const std::function<double&(std::size_t)>& residual) const {
  double worst = 1e-9;
  tabulate();
  for (std::size_t first = 0, end = 0; first < parts_.size(); first = end) {
    if (const std::size_t batch = first / batch_size;
        first % batch_size == 0 && batches_[batch].liquid && stays(batch, temperature)) {
      // The last of its cells may go on in the next batch.
      end = std::min(parts_.size(), first + batch_size);
      while (end > first && end < parts_.size() && parts_[end].cell == parts_[end - 1].cell) --end;
      if (end > first) continue;
    }
    const std::size_t cell = parts_[first].cell;
    const double solved = temperature[cell];
    bool liquid = true;
    for (; end < parts_.size() && parts_[end].cell == cell; ++end) liquid = liquid && stays_liquid(end, solved);
    if (liquid) continue;
    const double held =
        lines_.offsets[cell] + lines_.slopes[cell] * solved + seconds * std::exchange(residual(cell), 0);
    const auto colder_than = [&](double at) {
      double enthalpy = medium_.capacity()[cell] * at;
      for (std::size_t i = first; i < end; ++i) enthalpy += parts_[i].volume * medium_.curve(parts_[i]).enthalpy(at);
      return held < enthalpy;
    };
    const auto within = [&](double kelvin) { return colder_than(solved + kelvin) && !colder_than(solved - kelvin); };
    // It rises on a fixed ladder, so it does not depend on the order of the cells.
    while (!within(worst) && worst < 1e9) worst *= 1.1;
  }
  return worst;
}

int Phases::follow(std::vector<double>& temperature, bool outer, double most_slack) {
  int moves = 0;
  for_each_straying(temperature, [&](std::size_t i) {
    const double value = temperature[parts_[i].cell];
    if (stays_liquid(i, value)) return;
    const EnthalpyCurve& curve = medium_.curve(parts_[i]);
    if (curve.clamp(trial_[i], value) == value) return;
    const bool changing = curve.liquid() == 2 && trial_[i] == 1;
    const double slack = curve.liquid() > 2 ? 1e-5 : changing ? std::ldexp(sharp_slack, 2 * returns_[i]) : sharp_slack;
    const int next = curve.next_segment(trial_[i], value, outer, std::min(slack, most_slack));
    if (changing && next != 1 && returns_[i] < most_returns) ++returns_[i];
    moves += next != trial_[i] && !is_slight(curve, trial_[i], next, value) ? 1 : 0;
    temperature[parts_[i].cell] = curve.entering(trial_[i], next, value);
    trial_[i] = static_cast<std::uint8_t>(next);
  });
  return moves;
}

}  // namespace teplo
