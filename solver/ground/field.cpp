#include "ground/field.hpp"

#include <cmath>

#include "ground/field_rows.hpp"

namespace teplo {

namespace {

/// Beyond this ratio of a step to the one before, the second-order formula no longer damps, and Euler's is used.
constexpr double steepest_growth = 3;

TimeWeights weigh(Step step, Step previous) {
  const double growth = step.length() / previous.length();
  if (previous.length() <= 0 || growth > steepest_growth) return {step, previous, step.length(), 0};
  return {step, previous, step.length() * (1 + growth) / (1 + 2 * growth), growth * growth / (1 + 2 * growth)};
}

/// A front moves about a cell an iteration, so conductances follow for as long as it may take to cross the grid.
Newton newton_for(const Grid& grid) {
  constexpr int spare = 20;  // times as many iterations after that
  const Cell cells = grid.cells().count;
  const int conducting = 4 * Newton::free_iterations + 2 * std::max({cells[0], cells[1], cells[2]});
  return {conducting, spare * conducting};
}

}  // namespace

Field::Field(const Medium& medium, std::span<const double> undisturbed, double time, Stencil::Kind kind,
             const std::string& options_prefix)
    : medium_(medium),
      layout_(medium.layout()),
      comm_(medium.partition().comm()),
      stencil_(layout_),
      flowing_(kind == Stencil::Kind::flowing ? std::make_optional<Stencil>(layout_, kind) : std::nullopt),
      conduction_(medium, stencil_),
      boundaries_(medium, conduction_, stencil_),
      phases_(medium),
      fronts_(medium),
      reactions_(medium),
      newton_(newton_for(medium.grid())),
      solver_(medium.grid(), medium.partition(), flowing_ ? *flowing_ : stencil_, options_prefix),
      previous_{time, time} {
  const std::vector<Body>& bodies = medium.spec().bodies;
  nonlinear_ = std::any_of(bodies.begin(), bodies.end(),
                           [](const Body& body) { return body.material.freezing || body.material.reaction; });
  may_be_tied_ = std::any_of(bodies.begin(), bodies.end(), [](const Body& body) { return body.convects; });
  for (std::vector<double>* values : {&enthalpy_, &temperature_, &gain_}) values->resize(layout_.size);
  heat_.resize(flowing_ ? layout_.size : medium.partition().longest_stretch());
  if (flowing_) supplied_ = heat_;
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
  refresh_conductances(true, true);
  temperature_ = trial_;
  survey_temperatures();
}

FieldArrays Field::arrays(std::size_t first) {
  return {stencil_.view(),  transport_ != nullptr ? &supplied_[first] : heated() ? &heat_[first] : heat_.data(),
          trial_.data(),    temperature_.data(),
          enthalpy_.data(), gain_.data(),
          change_.data(),   curvature_.data()};
}

/// Weights of the last change and its curvature in a guess at this step's change.
std::pair<double, double> Field::guess_weights() const {
  const double length = weights_.step.length();
  if (weights_.carried == 0) return {0, 0};
  return {length / previous_.length(), length * (length + previous_.length())};
}

double Field::weight_of_change(Step step) const {
  return weigh(step, previous_).carried > 0 ? step.length() / previous_.length() : 0;
}

void Field::extrapolate() {
  const auto [linear, curved] = guess_weights();
  const double quadratic = smooth_ ? curved : 0;
  double squares = 0;
  medium_.partition().for_each_stretch([&, linear = linear](Partition::Stretch cells) {
    squares += extrapolate_row(arrays(cells.first), linear, quadratic, cells, trial_.data());
  });
  scale_ = std::sqrt(comm_.sum(squares));
  phases_.rewind();
  const auto expected = [&, linear = linear](std::size_t cell) {
    const double carried = transport_ != nullptr ? linear * transport_->carried()[cell] : 0;
    return enthalpy_[cell] + (heated() ? heat_[cell] : 0) + linear * gain_[cell] + carried;
  };
  phases_ahead_ = fronts_.predict(phases_, expected) || phases_ahead_;
  phases_.clamp(trial_);
}

void Field::stencil_changed(bool faces) {
  solver_.stencil_changed(faces);
  mass_stale_ = true;
  faces_stale_ = faces_stale_ || faces;
}

const Stencil& Field::system() {
  if (!flowing_) return stencil_;
  if (!std::exchange(mass_stale_, false)) return *flowing_;
  if (transport_ != nullptr) {
    transport_->linearise(stencil_, std::exchange(faces_stale_, false), *flowing_);
  } else {
    flowing_->mass = stencil_.mass;
    flowing_->backward = flowing_->conductance = stencil_.conductance;
  }
  return *flowing_;
}

/// Unless `throughout`, the preconditioner may keep the faces of its coarse levels.
void Field::refresh_conductances(bool throughout, bool first) {
  medium_.partition().exchange(trial_);
  bool changed = conduction_.update(trial_);
  changed = boundaries_.apply(trial_) || changed;
  if (!first && !(conduction_.varies() && comm_.max(changed ? 1 : 0) > 0)) return;
  for (std::vector<float>& faces : stencil_.conductance) medium_.partition().exchange(faces);
  stencil_changed(throughout);
  faces_stale_ = true;
}

/// With `sensible`, as if everything were liquid.
void Field::set_mass(double implicit, bool sensible) {
  const auto rate = static_cast<float>(1 / implicit);
  const auto scale = [&](const auto& capacity) {
    scale_row(capacity.data(), rate, layout_.size, stencil_.mass.data());
  };
  phases_.liquid_capacity().empty() ? scale(medium_.capacity())
                                    : scale(sensible ? phases_.liquid_capacity() : phases_.lines().slopes);
  if (!sensible) {
    for (const auto& [cell, conductance] : ties_)
      stencil_.mass[cell] += rate * static_cast<float>(conductance * weights_.step.length());
    reactions_.for_each(trial_, [&](std::size_t cell, double /*heat*/, double slope) {
      stencil_.mass[cell] += rate * static_cast<float>(slope);
    });
  }
  medium_.partition().exchange(stencil_.mass);
  mass_time_ = sensible ? 0 : implicit;
  stencil_changed(false);
}

/// Per cell, in W: what the trial temperatures leave unbalanced.
void Field::find_residual(std::span<double> result) {
  if (transport_ != nullptr) add_rows(heat_.data(), transport_->carry(trial_).data(), layout_.size, supplied_.data());
  const Phases::Lines& lines = phases_.lines();
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    const auto find = [&](const auto& held) {
      residual_row(arrays(first), held, weights_, first, first + layout_.owned.count[0], &result[packed]);
    };
    lines.slopes.empty() ? find(SensibleHeat{medium_.capacity().data()})
                         : find(HeatOnLines{lines.offsets.data(), lines.slopes.data()});
  });
  Layout::Packer packer(layout_);
  reactions_.for_each(trial_, [&](std::size_t cell, double heat, double /*slope*/) {
    result[packer(cell)] -= heat / weights_.implicit;
  });
  boundaries_.for_each_flux([&](std::size_t cell, double watts) { result[packer(cell)] += watts; });
  for (const auto& [cell, conductance] : ties_)
    result[packer(cell)] -= conductance * weights_.step.length() / weights_.implicit * trial_[cell];
}

void Field::trial(double end, std::span<const double> undisturbed, Trial kind) {
  trial_event_.time([&] {
    weights_ = weigh({previous_.end, end}, previous_);
    boundaries_.expose(weights_, undisturbed);
    if (transport_ != nullptr) {
      transport_->begin(weights_, boundaries_);
      stencil_changed(true);
    }
    if (kind != Trial::again) extrapolate();
    reactions_.begin(weights_.step, temperature_, trial_);
    iterate(kind);
  });
}

double Field::commit(double shallowest) {
  const auto [linear, quadratic] = guess_weights();
  CommitSums sums;
  const std::size_t skipped = first_from(shallowest);
  const auto keep = [&, linear = linear, quadratic = quadratic](Partition::Stretch cells) {
    commit_row(arrays(cells.first), weights_, linear, quadratic, cells, sums);
  };
  medium_.partition().for_each_stretch(keep, 0, skipped);
  sums.largest_miss = 0;
  medium_.partition().for_each_stretch(keep, skipped);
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
  if (nonlinear_) {
    phases_.clamp(temperature_);
    medium_.partition().exchange(temperature_);
  }
  phases_.commit();
  boundaries_.commit();
  phases_ahead_ = false;
  previous_ = weights_.step;
  // The error constant of the second-order formula, and about the most that Euler's misses of a sudden change.
  return 2.0 / 9 * comm_.max(sums.largest_miss);
}

std::vector<double> Field::response(const std::vector<double>& heat, double length) {
  // The weight that the second-order formula gives to steady conduction is that of the whole step.
  set_mass(length, true);
  const std::span<double> right = solver_.right();
  layout_.for_each_row([&](std::size_t first, std::size_t packed) {
    for (int i = 0; i < layout_.owned.count[0]; ++i) right[packed + i] = heat[first + i] / length;
  });
  std::vector<double> rise(layout_.size);
  system();
  solver_.solve_and_add(rise, 0);
  return rise;
}

std::vector<double> Field::response_to_warmth(const std::vector<double>& conductances, double length) {
  // What a well insulated cell lacks of the kelvin is small, and lies beyond one solve's accuracy.
  constexpr int solves = 2;
  set_mass(length, true);
  for (std::size_t cell = 0; cell < layout_.size; ++cell) stencil_.mass[cell] += static_cast<float>(conductances[cell]);
  medium_.partition().exchange(stencil_.mass);
  stencil_changed(false);
  std::vector<double> rise(layout_.size);
  const Stencil::View view = system().view();
  for (int solve = 0; solve < solves; ++solve) {
    medium_.partition().exchange(rise);
    const std::span<double> right = solver_.right();
    layout_.for_each_row([&](std::size_t first, std::size_t packed) {
      for (int i = 0; i < layout_.owned.count[0]; ++i)
        right[packed + i] = conductances[first + i] - view.apply(rise.data(), first + i);
    });
    solver_.solve_and_add(rise, 0);
  }
  return rise;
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
