#include "exchangers/step_correction.hpp"

#include <Eigen/Eigenvalues>
#include <utility>

#include "case/bore_geometry.hpp"
#include "exchangers/grain.hpp"
#include "exchangers/rings.hpp"

namespace teplo {
namespace {

/// The chain ends this far into the ground, in m. Modes that reach further last weeks, and steps follow them well.
constexpr double reach_into_ground = 1;
/// Beyond it lies this resistance in m K/W, which all but insulates and still gives every mode a time constant.
constexpr double closing_resistance = 10;
/// A mode that is quicker than this many seconds has died in any step, by either method.
constexpr double quickest_mode = 1e-3;
/// Modes are found for resistances of the film this share apart.
constexpr double film_rung = 0.04;

/// Averaged along the first bore.
Material typical_ground(const Bore& bore, const Medium& medium) {
  constexpr int samples = 32;
  Material mean;
  for (int i = 0; i < samples; ++i) {
    const Body& there = medium.spec().bodies[medium.painter().shape_at(bore.at((i + 0.5) / samples))];
    mean.conductivity += there.material.conductivity / Grain(there, bore).resistivity() / samples;
    mean.heat_capacity += there.material.heat_capacity / samples;
  }
  return mean;
}

}  // namespace

StepCorrection::StepCorrection(const ExchangerSpec& spec, const Medium& medium) : length_(spec.total_length()) {
  if (spec.bores().empty() || spec.drive.kind == Drive::Kind::inlet_temperature) return;
  const Bore& bore = spec.bores()[0];
  const Material ground = typical_ground(bore, medium);
  const CrossSection section(spec, bore.radius, ground.conductivity);
  if (spec.has_fluid()) {
    const auto [down, back] = section_.emplace(section).fluid_capacities();
    chain_.push_back({down + back});
  }
  chain_.insert(chain_.end(), section.core().begin(), section.core().end());
  wall_ = chain_.size() - 1;
  const double reach =
      std::clamp(typical_spacing(spec.bores()) / std::sqrt(pi), 1.1 * bore.radius, bore.radius + reach_into_ground);
  double before = 0;
  for (const Ring& ring : round_rings(bore.radius, reach, infinity, ring_count(bore.radius, reach)).rings) {
    chain_.back().resistance = (ring.node - std::exchange(before, ring.node)) / ground.conductivity;
    chain_.push_back({ring.area * ground.heat_capacity, closing_resistance});
  }
  // The slowest mode only holds the heat that has come in, which any method gets right.
  exact_.resize(chain_.size() - 1);
  stepped_ = exact_;
}

/// With R the steady rise at each node for heat into each other, and C the capacities, the time constants are the
/// eigenvalues of √C R √C. That form takes nodes without capacity, and is most precise for the slow modes.
std::vector<StepCorrection::Mode> StepCorrection::find_modes(double film) const {
  const auto size = static_cast<Eigen::Index>(chain_.size());
  Eigen::MatrixXd steady(size, size);
  Eigen::VectorXd roots(size);
  double outward = 0;
  for (Eigen::Index i = size; i-- > 0;) {
    outward += chain_[i].resistance + (i == 0 ? film : 0);
    steady.topLeftCorner(i + 1, i + 1).setConstant(outward);
    roots(i) = std::sqrt(chain_[i].capacity);
  }
  const Eigen::MatrixXd weighted = steady * roots.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(roots.asDiagonal() * weighted);
  std::vector<Mode> modes(exact_.size(), {quickest_mode});
  for (Eigen::Index k = 0; k + 1 < size; ++k) {
    const double time_constant = solved.eigenvalues()(k);
    if (time_constant < quickest_mode) continue;
    const Eigen::VectorXd shape = weighted * solved.eigenvectors().col(k);
    const double scale = shape(0) / time_constant / length_;
    modes[k] = {time_constant, {scale * shape(0), scale * shape(static_cast<Eigen::Index>(wall_))}};
  }
  return modes;
}

void StepCorrection::prepare(double seconds, double flow, double temperature, double heat) {
  if (chain_.empty()) return;
  if (section_) {
    const ChannelLinks links = section_->links(flow, temperature, heat);
    rung_ = std::lround(-std::log(links.outward[0] + links.outward[1]) / film_rung);
  }
  std::vector<Mode>& modes = known_[rung_];
  if (modes.empty()) modes = find_modes(section_ ? std::exp(static_cast<double>(rung_) * film_rung) : 0);
  idle_ = unit_ = {};
  for (std::size_t k = 0; k < modes.size(); ++k) {
    Mode& mode = modes[k];
    if (std::exchange(mode.seconds, seconds) != seconds) {
      mode.exact_share = -std::expm1(-seconds / mode.time_constant);
      mode.stepped_share = seconds / (seconds + mode.time_constant);
    }
    const double left = (1 - mode.exact_share) * exact_[k] - (1 - mode.stepped_share) * stepped_[k];
    const double gained = mode.exact_share - mode.stepped_share;
    idle_ = {idle_.fluid + mode.weight.fluid * left, idle_.wall + mode.weight.wall * left};
    unit_ = {unit_.fluid + mode.weight.fluid * gained, unit_.wall + mode.weight.wall * gained};
  }
}

Reply StepCorrection::corrected(Reply reply, double rate) const {
  const double taken = 1 - reply.slope;
  const double resisted = 1 + unit_.fluid * rate * taken;
  return {(reply.offset + taken * idle_.fluid) / resisted, 1 - taken / resisted};
}

void StepCorrection::commit(double power) {
  present_ = offsets(power);
  for (std::size_t k = 0; k < exact_.size(); ++k) {
    const Mode& mode = known_[rung_][k];
    exact_[k] += mode.exact_share * (power - exact_[k]);
    stepped_[k] += mode.stepped_share * (power - stepped_[k]);
  }
}

void StepCorrection::sync(Archive& archive, const std::string& name) {
  if (chain_.empty() || archive.lacks(name)) return;
  archive.scalars(name, present_.fluid, present_.wall);
  archive.shared(name + ".exact", exact_);
  archive.shared(name + ".stepped", stepped_);
}

}  // namespace teplo
