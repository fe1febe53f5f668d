#include "ground/field.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "parallel/vectorise.hpp"

namespace teplo {

/// Plain pointers, for loops that the compiler is to vectorise.
struct FieldArrays {
  Stencil::View stencil;
  const float* capacity;
  const double *heat, *trial, *temperature;
  double *enthalpy, *gain;
  float *change, *curvature;
};

namespace {

/// Beyond this ratio of a step to the one before, the second-order formula no longer damps, and Euler's is used.
constexpr double steepest_growth = 3;
/// Newton iterations in which every cell may move; after them the iteration is nested, which cannot cycle.
constexpr int free_iterations = 20;
/// Iterations in which liquid may stop mixing as well as start.
constexpr int unmixing_iterations = 2;

TimeWeights weigh(Step step, Step previous) {
  const double growth = step.length() / previous.length();
  if (previous.length() <= 0 || growth > steepest_growth) return {step, previous, step.length(), 0};
  return {step, previous, step.length() * (1 + growth) / (1 + 2 * growth), growth * growth / (1 + 2 * growth)};
}

TEPLO_VECTORISED double extrapolate_row(FieldArrays a, double linear, double quadratic, std::size_t first,
                                        std::size_t end, double* trial) {
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (std::size_t c = first; c < end; ++c) {
    const double change = linear * a.change[c] + quadratic * a.curvature[c];
    trial[c] = a.temperature[c] + change;
    squares += change * change;
  }
  return squares;
}

TEPLO_VECTORISED void residual_row(FieldArrays a, TimeWeights weights, std::size_t first, std::size_t end,
                                   double* result) {
  const double rate = 1 / weights.implicit;
#pragma omp simd
  for (std::size_t c = first; c < end; ++c) {
    const double known = a.enthalpy[c] + a.heat[c] + weights.carried * a.gain[c];
    result[c - first] = (known - a.capacity[c] * a.trial[c]) * rate - a.stencil.outflow(a.trial, c);
  }
}

struct CommitSums {
  double moved = 0;
  double linear_miss = 0;  // squares of what each guess would have missed
  double quadratic_miss = 0;
};

TEPLO_VECTORISED void commit_row(FieldArrays a, TimeWeights weights, double linear, double quadratic, std::size_t first,
                                 std::size_t end, CommitSums& sums) {
  const double per_curvature = 1 / (weights.step.length() * (weights.step.length() + weights.previous.length()));
  double moved = 0;
  double linear_miss = 0;
  double quadratic_miss = 0;
#pragma omp simd reduction(+ : moved, linear_miss, quadratic_miss)
  for (std::size_t c = first; c < end; ++c) {
    const double gain = weights.carried * a.gain[c] - weights.implicit * a.stencil.outflow(a.trial, c);
    a.gain[c] = gain;
    a.enthalpy[c] += gain + a.heat[c];
    moved += std::abs(gain);
    const double change = a.trial[c] - a.temperature[c];
    const double bend = change - linear * a.change[c];
    const double rest = bend - quadratic * a.curvature[c];
    linear_miss += bend * bend;
    quadratic_miss += rest * rest;
    a.curvature[c] = static_cast<float>(bend * per_curvature);
    a.change[c] = static_cast<float>(change);
  }
  sums = {sums.moved + moved, sums.linear_miss + linear_miss, sums.quadratic_miss + quadratic_miss};
}

}  // namespace

Field::Field(const Medium& medium, std::span<const double> undisturbed, double time, const std::string& options_prefix)
    : medium_(medium),
      layout_(medium.layout()),
      comm_(medium.partition().comm()),
      stencil_(layout_),
      conduction_(medium, stencil_),
      boundaries_(medium, conduction_, stencil_),
      phases_(medium),
      reactions_(medium),
      solver_(medium.grid(), medium.partition(), stencil_, options_prefix),
      previous_{time, time} {
  const std::vector<Body>& bodies = medium.spec().bodies;
  nonlinear_ = std::any_of(bodies.begin(), bodies.end(), [](const Body& body) {
    return body.convects || body.material.freezing || body.material.reaction;
  });
  for (std::vector<double>* values : {&enthalpy_, &temperature_, &gain_, &heat_}) values->resize(layout_.size);
  for (std::vector<float>* values : {&change_, &curvature_, &initial_}) values->resize(layout_.size);
  layout_.owned.for_each([&](const Cell& cell) {
    const std::size_t index = layout_.index(cell);
    temperature_[index] = medium.initial_temperature(cell, undisturbed[1 + cell[depth_axis]]);
    enthalpy_[index] = medium.enthalpy(index, temperature_[index]);
    initial_[index] = static_cast<float>(temperature_[index]);
  });
  reactions_.add_heat(enthalpy_);
  initial_enthalpy_ = total_enthalpy();
  phases_.reset(temperature_);
  trial_ = temperature_;
  boundaries_.expose(weigh({time, time + 1}, previous_), undisturbed);
  refresh_conductances(false, true);
  temperature_ = trial_;
}

FieldArrays Field::arrays() {
  return {stencil_.view(),     medium_.capacity().data(), heat_.data(), trial_.data(),
          temperature_.data(), enthalpy_.data(),          gain_.data(), change_.data(),
          curvature_.data()};
}

/// Weights of the last change and its curvature in a guess at this step's change.
std::pair<double, double> Field::guess_weights() const {
  const double length = weights_.step.length();
  if (weights_.carried == 0) return {0, 0};
  return {length / previous_.length(), length * (length + previous_.length())};
}

void Field::extrapolate() {
  const auto [linear, curved] = guess_weights();
  const double quadratic = smooth_ ? curved : 0;
  double squares = 0;
  layout_.for_each_row([&, linear = linear](std::size_t first, std::size_t /*packed*/) {
    squares += extrapolate_row(arrays(), linear, quadratic, first, first + layout_.owned.count[0], trial_.data());
  });
  scale_ = std::sqrt(comm_.sum(squares));
  phases_.rewind();
  phases_.clamp(trial_);
}

void Field::add_conductivity(const std::vector<float>& extra) {
  conduction_.add_conductivity(extra);
  for (std::vector<float>& faces : stencil_.conductance) medium_.partition().exchange(faces);
  solver_.stencil_changed();
}

void Field::refresh_conductances(bool keep_mixing, bool first) {
  medium_.partition().exchange(trial_);
  bool changed = conduction_.update(trial_, keep_mixing);
  changed = boundaries_.apply(trial_) || changed;
  if (!first && !(conduction_.varies() && comm_.max(changed ? 1 : 0) > 0)) return;
  for (std::vector<float>& faces : stencil_.conductance) medium_.partition().exchange(faces);
  solver_.stencil_changed();
}

/// With `sensible`, as if everything were liquid.
void Field::set_mass(double implicit, bool sensible) {
  const auto rate = static_cast<float>(1 / implicit);
  std::transform(medium_.capacity().begin(), medium_.capacity().end(), stencil_.mass.begin(),
                 [rate](float capacity) { return capacity * rate; });
  if (sensible) {
    for (const PhasePart& part : medium_.parts()) {
      stencil_.mass[part.cell] +=
          rate * static_cast<float>(part.volume * medium_.curve(part).liquid_capacity() + part.extra_capacity);
    }
  } else {
    phases_.for_each_line([&](std::size_t cell, double /*offset*/, double slope) {
      stencil_.mass[cell] += rate * static_cast<float>(slope);
    });
    reactions_.for_each(trial_, [&](std::size_t cell, double /*heat*/, double slope) {
      stencil_.mass[cell] += rate * static_cast<float>(slope);
    });
  }
  medium_.partition().exchange(stencil_.mass);
  mass_time_ = sensible ? 0 : implicit;
  solver_.stencil_changed();
}

/// Per cell, in W: what the trial temperatures leave unbalanced.
void Field::find_residual(std::span<double> result) {
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    residual_row(arrays(), weights_, first, first + layout_.owned.count[0], &result[packed]);
  });
  Layout::Packer packer(layout_);
  phases_.for_each_line([&](std::size_t cell, double offset, double slope) {
    result[packer(cell)] -= (offset + slope * trial_[cell]) / weights_.implicit;
  });
  reactions_.for_each(trial_, [&](std::size_t cell, double heat, double /*slope*/) {
    result[packer(cell)] -= heat / weights_.implicit;
  });
  boundaries_.for_each_flux([&](std::size_t cell, double watts) { result[packer(cell)] += watts; });
}

void Field::trial(double end, std::span<const double> undisturbed, bool again) {
  trial_event_.time([&] {
    weights_ = weigh({previous_.end, end}, previous_);
    boundaries_.expose(weights_, undisturbed);
    if (!again) extrapolate();
    reactions_.begin(weights_.step, temperature_, trial_);
    iterate(!again);
    medium_.partition().exchange(trial_);
  });
}

/// Newton's method on piecewise straight enthalpy curves. Where plain Newton has not settled, it is nested
/// (Tubini, Gruber and Rigon, The Cryosphere 15, 2541, 2021): who is liquid is decided only once all else has.
void Field::iterate(bool phases_moved) {
  const Cell cells = medium_.grid().cells().count;
  // A front moves about a cell an iteration. Past this count conductances stay as they are, and convergence is certain.
  const int varying_iterations = 4 * free_iterations + 2 * std::max({cells[0], cells[1], cells[2]});
  phases_moved = phases_moved && phases_ahead_;
  for (int iteration = 0; iteration < 20 * varying_iterations; ++iteration) {
    if (iteration < varying_iterations) {
      refresh_conductances(iteration > unmixing_iterations);
    } else {
      medium_.partition().exchange(trial_);
    }
    if (phases_moved || reactions_.present() || mass_time_ != weights_.implicit) set_mass(weights_.implicit, false);
    find_residual(solver_.right());
    solver_.solve_and_add(trial_, iteration < free_iterations && !reactions_.present() ? scale_ : 0);
    if (!nonlinear_) return;

    const bool nested = iteration >= free_iterations;
    std::array<double, 2> moves{static_cast<double>(phases_.follow(trial_, !nested)), 0};
    if (iteration < free_iterations && conduction_.varies()) {
      medium_.partition().exchange(trial_);
      moves[1] = conduction_.unsettled(trial_, iteration >= unmixing_iterations);
    }
    moves[1] += reactions_.follow(trial_);
    comm_.sum(moves);
    if (nested && moves[0] == 0) moves[0] = comm_.sum(phases_.follow(trial_, true));
    if (moves[0] + moves[1] == 0) return;
    phases_moved = moves[0] > 0;
    phases_ahead_ = phases_ahead_ || phases_moved;
    phases_.clamp(trial_);
  }
  throw std::runtime_error(fmt::format(
      "freezing or a reaction did not converge in the step from {:g} s to {:g} s.\n  Shorten time.ground_step, or give "
      "the material a freezing range.",
      weights_.step.start, weights_.step.end));
}

double Field::trial_error(double shallowest) {
  if (previous_.length() <= 0) return 0;
  // Half the change in the rate of gain, as the step's own operator would damp it.
  const double growth = weights_.step.length() / previous_.length();
  const Stencil::View stencil = stencil_.view();
  const std::span<double> gains = solver_.right();
  const int length = layout_.owned.count[0];
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    for (int i = 0; i < length; ++i) {
      gains[packed + i] = (weights_.carried - growth) * gain_[first + i] -
                          weights_.implicit * stencil.outflow(trial_.data(), first + i);
    }
  });
  Layout::Packer packer(layout_);
  boundaries_.for_each_flux([&](std::size_t cell, double watts) { gains[packer(cell)] += weights_.implicit * watts; });
  // A cell that begins or ends freezing has a kink that no shorter step removes.
  phases_.for_each_changing([&](std::size_t cell) { gains[packer(cell)] = 0; });
  const Axis& depths = medium_.grid().axes[depth_axis];
  const std::size_t skipped =
      static_cast<std::size_t>(std::max(0, depths.locate(shallowest) - layout_.owned.start[depth_axis])) * length *
      layout_.owned.count[1];
  double largest = 0;
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    if (packed < skipped) return;
    for (int i = 0; i < length; ++i)
      largest = std::max(largest, std::abs(gains[packed + i]) / stencil.diagonal(first + i));
  });
  largest *= 0.5 / weights_.implicit;
  // That damping hides a smooth wave from a boundary. It shows as the bend in temperature.
  if (boundaries_.varies()) {
    layout_.for_each_row([&](std::size_t first, std::size_t packed) {
      for (std::size_t c = first; c < first + length && packed >= skipped; ++c)
        largest = std::max(largest, std::abs(trial_[c] - temperature_[c] - growth * change_[c]) / 4);
    });
  }
  return comm_.max(largest);
}

void Field::commit() {
  const auto [linear, quadratic] = guess_weights();
  CommitSums sums;
  layout_.for_each_row([&, linear = linear, quadratic = quadratic](std::size_t first, std::size_t /*packed*/) {
    commit_row(arrays(), weights_, linear, quadratic, first, first + layout_.owned.count[0], sums);
  });
  boundaries_.for_each_flux([&](std::size_t cell, double watts) {
    gain_[cell] += weights_.implicit * watts;
    enthalpy_[cell] += weights_.implicit * watts;
  });
  const Boundaries::Flow flow = boundaries_.flow(trial_);
  std::array totals{flow.net, flow.gross, sums.moved, sums.linear_miss, sums.quadratic_miss};
  comm_.sum(totals);
  boundary_gain_ = weights_.implicit * totals[0] + weights_.carried * boundary_gain_;
  energy_.boundary += boundary_gain_;
  energy_.boundary_gross += totals[1] * weights_.step.length();
  energy_.moved += totals[2];
  smooth_ = totals[4] < 0.5 * totals[3];
  temperature_.swap(trial_);
  reactions_.commit(temperature_);
  phases_.commit();
  phases_ahead_ = false;
  previous_ = weights_.step;
}

std::vector<double> Field::response(const std::vector<double>& heat, double length) {
  // The weight that the second-order formula gives to steady conduction is that of the whole step.
  set_mass(length, true);
  const std::span<double> right = solver_.right();
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    for (int i = 0; i < layout_.owned.count[0]; ++i) right[packed + i] = heat[first + i] / length;
  });
  std::vector<double> rise(layout_.size);
  solver_.solve_and_add(rise, 0);
  return rise;
}

double Field::largest_change() const {
  double largest = 0;
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (int i = 0; i < layout_.owned.count[0]; ++i)
      largest = std::max(largest, std::abs(temperature_[first + i] - initial_[first + i]));
  });
  return comm_.max(largest);
}

long double Field::total_enthalpy() const {
  // Kahan's summation: the change is a tiny part of the total.
  long double sum = 0;
  long double lost = 0;
  for (const double cell : enthalpy_) {
    const long double term = cell - lost;
    const long double next = sum + term;
    lost = (next - sum) - term;
    sum = next;
  }
  return sum;
}

Field::Energy Field::energy() const {
  Energy result = energy_;
  result.stored = comm_.sum(static_cast<double>(total_enthalpy() - initial_enthalpy_));
  return result;
}

}  // namespace teplo
