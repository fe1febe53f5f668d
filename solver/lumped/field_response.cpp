#include "lumped/field_response.hpp"

#include <Eigen/LU>

#include "exchangers/bore_geometry.hpp"
#include "exchangers/channels.hpp"
#include "lumped/line_sources.hpp"

namespace teplo {
namespace {

using Eigen::Index;

constexpr double time_ratio = 1.35;

/// A bore's steady heat flows in W/m, by segment (row), for 1 K at each segment's wall and last at the inlet (column).
Eigen::MatrixXd bore_heat(const CrossSection& section, const ChannelLinks& links, double rate,
                          const std::vector<double>& edges) {
  const std::size_t count = edges.size() - 1;
  const std::size_t cases = count + 1;
  const double grout = std::max(1e-6, section.local_resistance(links) - 1 / (links.outward[0] + links.outward[1]));
  std::vector<double> lengths, admittance, source, inlets(cases), first(count * cases);
  for (std::size_t i = 0; i < first.size(); ++i) {
    lengths.push_back(std::abs(edges[i / cases + 1] - edges[i / cases]));
    admittance.push_back(lengths[i] / grout);
    source.push_back(i / cases == i % cases ? admittance[i] : 0);
  }
  inlets.back() = 1;
  Channels channels(cases, lengths, {lengths, lengths}, std::vector<double>(first.size()));
  channels.factor(1e15, false, std::vector(cases, rate), std::vector(cases, links), admittance);
  channels.reduce(source);
  channels.solve(inlets, source, first);
  return Eigen::MatrixXd::NullaryExpr(static_cast<Index>(count), static_cast<Index>(cases), [&](Index k, Index c) {
    return (first[k * cases + c] - (k == c ? 1 : 0)) / grout;
  });
}

/// The equations of the fluid, in the segments' heat flows and last the inlet temperature:
/// `fixed` × unknowns = `walls` × wall temperatures, and in the last row the whole power.
struct Network {
  Eigen::MatrixXd fixed, walls;
};

Network connect(const Case& spec, const ExchangerSpec& exchanger, const MeanGround& ground,
                const LineSources& sources) {
  const Index count = sources.segments();
  const Index size = count * static_cast<Index>(sources.members().size());
  Network network{Eigen::MatrixXd::Identity(size + 1, size + 1), Eigen::MatrixXd::Zero(size + 1, size)};
  network.fixed(size, size) = 0;
  const double rate = exchanger.capacity_rate(exchanger.nominal_flow) / exchanger.strings();
  Eigen::RowVectorXd inlet;  // of the bore at hand, in the unknowns
  for (Index m = 0; m * count < size; ++m) {
    const LineSources::Member& member = sources.members()[m];
    const Eigen::RowVectorXd lengths = Eigen::RowVectorXd::NullaryExpr(
        count, [&](Index k) { return std::abs(member.edges[k + 1] - member.edges[k]); });
    network.fixed.block(size, m * count, 1, count) = lengths * static_cast<double>(member.bores.size());
    if (!exchanger.has_fluid() || rate == 0) {
      network.fixed.block(m * count, size, count, 1).setConstant(-1);
      continue;
    }
    if (m % exchanger.in_series == 0) inlet = Eigen::RowVectorXd::Unit(size + 1, size);
    const CrossSection section(exchanger, member.bores[0].radius, ground.conductivity);
    const Eigen::MatrixXd heat =
        bore_heat(section, section.links(exchanger.nominal_flow, spec.ground.temperature), rate, member.edges);
    network.walls.block(m * count, m * count, count, count) = heat.leftCols(count);
    network.fixed.middleRows(m * count, count) -= heat.col(count) * inlet;
    inlet.segment(m * count, count) -= lengths / rate;
  }
  return network;
}

}  // namespace

FieldResponse field_response(const Case& spec, const ExchangerSpec& exchanger, const MeanGround& ground,
                             double duration) {
  const double mirror = top_insulation(spec, store_shape(exchanger.bores)) > 0.5 ? 1 : -1;
  const LineSources sources(exchanger, ground, mirror,
                            spec.mesh.geometry == Geometry::plan || spec.mesh.geometry == Geometry::section);
  FieldResponse response{{0.05 * std::pow(exchanger.bores[0].radius, 2) / ground.diffusivity()}};
  std::vector<double>& times = response.times;
  while (times.back() < 2 * duration || times.size() < 8) times.push_back(time_ratio * times.back());
  const std::vector<Eigen::MatrixXf> kernels = sources.responses(times);
  const Network network = connect(spec, exchanger, ground, sources);
  const Index size = network.walls.cols();
  const Eigen::VectorXd power = Eigen::VectorXd::Unit(size + 1, size);
  const double undisturbed = network.fixed.partialPivLu().solve(power)(size);

  // Heat flows hold from one time to the next. Their changes are superposed, with kernels taken between two times.
  std::vector<Eigen::VectorXf> changes;
  Eigen::VectorXd heat = Eigen::VectorXd::Zero(size);
  const auto place = [&](double age) {
    const double at = std::max(0.0, std::log(age / times[0]) / std::log(time_ratio));
    const auto lower = std::min(static_cast<std::size_t>(at), times.size() - 2);
    return std::pair{lower, static_cast<float>(at - static_cast<double>(lower))};
  };
  for (std::size_t now = 0; now < times.size(); ++now) {
    Eigen::VectorXf earlier = Eigen::VectorXf::Zero(size);
    for (std::size_t then = 0; then < now; ++then) {
      const auto [lower, share] = place(times[now] - (then == 0 ? 0 : times[then - 1]));
      earlier += kernels[lower] * ((1 - share) * changes[then]) + kernels[lower + 1] * (share * changes[then]);
    }
    const auto [lower, share] = place(times[now] - (now == 0 ? 0 : times[now - 1]));
    const Eigen::MatrixXd latest = ((1 - share) * kernels[lower] + share * kernels[lower + 1]).cast<double>();
    const Eigen::VectorXd known = earlier.cast<double>() - latest * heat;
    Eigen::MatrixXd matrix = network.fixed;
    for (Index first = 0, n = sources.segments(); first < size; first += n)
      matrix.block(first, 0, n, size) -= network.walls.block(first, first, n, n) * latest.middleRows(first, n);
    const Eigen::VectorXd solution = matrix.partialPivLu().solve(power + network.walls * known);
    changes.emplace_back((solution.head(size) - heat).cast<float>());
    heat = solution.head(size);
    response.wall.push_back(network.fixed.row(size).head(size).dot(known + latest * heat) / exchanger.total_length());
    response.fluid.push_back(exchanger.has_fluid() && exchanger.nominal_flow > 0 ? solution(size) - undisturbed
                                                                                 : response.wall.back());
  }
  return response;
}

double network_resistance(const ExchangerSpec& exchanger, const CrossSection& section, const ChannelLinks& links,
                          double flow) {
  constexpr int parts = 8;
  const double length = exchanger.total_length() / static_cast<double>(exchanger.bores.size());
  std::vector<double> edges;
  for (int k = 0; k <= parts; ++k) edges.push_back(length * k / parts);
  const double rate = exchanger.capacity_rate(flow) / exchanger.strings();
  const double passed = 1 - bore_heat(section, links, rate, edges).col(parts).sum() * length / parts / rate;
  return 1 / (exchanger.capacity_rate(flow) * (1 - std::pow(passed, exchanger.in_series)));
}

}  // namespace teplo
