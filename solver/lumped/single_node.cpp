#include <utility>

#include "lumped/models.hpp"
#include "lumped/node_store.hpp"

namespace teplo {
namespace {

/// Steps by backward Euler in enthalpy. A port's reply takes the node's other ports as last fed.
class SingleNode : public NodeStore {
 public:
  explicit SingleNode(const Case& spec)
      : NodeStore(spec, steady_flux_conductance), segments_(nodes().size()), assumed_(ports().size()) {}

  void prepare(Step step) override {
    NodeStore::prepare(step);
    revisions_ = 0;
    for (std::size_t n = 0; n < nodes().size(); ++n)
      segments_[n] = nodes()[n].curve.segment_at(nodes()[n].temperature(states()[n].enthalpy));
  }

  Reply ask(int port, double flow) override {
    const Equation rest = equation(ports()[port].node, port);
    if (flow == 0) return {rest.source / rest.diagonal, 0};
    const double share = effectiveness(port, flow);
    const double link = spec().exchangers[port].capacity_rate(flow) * share;
    return {share * rest.source / (rest.diagonal + link), 1 - share + share * link / (rest.diagonal + link)};
  }

  bool revise(std::span<const Feed> feeds) override {
    constexpr int most_revisions = 2000;
    // Each port gives what it replied, so that energy is exact even before the ports agree.
    for (int port = 0; port < static_cast<int>(feeds.size()); ++port)
      assumed_[port] = ask(port, feeds[port].flow).outlet(feeds[port].inlet);
    for (std::size_t port = 0; port < feeds.size(); ++port) ports()[port].feed = feeds[port];
    bool changed = false;
    for (std::size_t n = 0; n < nodes().size(); ++n) {
      const Equation whole = equation(n, -1);
      states()[n].exchanging = whole.source / whole.diagonal;
      const int next = nodes()[n].curve.next_segment(segments_[n], states()[n].exchanging, true);
      changed = std::exchange(segments_[n], next) != next || changed;
    }
    for (int port = 0; port < static_cast<int>(feeds.size()); ++port) {
      exchange(port);
      if (feeds[port].flow == 0) continue;
      changed = changed || std::abs(ports()[port].state.outlet - assumed_[port]) > 1e-6;
      ports()[port].state.outlet = assumed_[port];
    }
    return changed && ++revisions_ < most_revisions;
  }

 private:
  /// diagonal × temperature = source
  struct Equation {
    double diagonal, source;
  };
  Equation equation(std::size_t n, int without) {
    const StoreNode& node = nodes()[n];
    const EnthalpyCurve::Segment& line = node.curve.segment(segments_[n]);
    Equation result{(node.capacity + node.volume * line.slope) / step().length() + node.loss_conductance,
                    (states()[n].enthalpy - node.volume * line.offset) / step().length() +
                        node.loss_conductance * node.surroundings.mean(step())};
    for (const int port : node.compartment->ports) {
      const Feed& feed = ports()[port].feed;
      if (port == without) continue;
      const double link =
          feed.flow != 0 ? spec().exchangers[port].capacity_rate(feed.flow) * effectiveness(port, feed.flow) : 0;
      result = {result.diagonal + link, result.source + link * feed.inlet + feed.wall_power};
    }
    return result;
  }

  std::vector<int> segments_;
  std::vector<double> assumed_;
  int revisions_ = 0;
};

}  // namespace

LumpedStore make_single_node(const Case& spec) {
  if (spec.has_wells()) return make_aquifer_bubbles(spec);
  std::vector<std::string> parts = common_omissions(spec);
  if (spec.has_ground())
    parts.insert(parts.end(), {"the heat that the ground around the store takes up and gives back",
                               "any change of the exchanger's conductance with time, flow or ice"});
  return {std::make_unique<SingleNode>(spec), parts};
}

}  // namespace teplo
