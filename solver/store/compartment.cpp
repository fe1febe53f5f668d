#include "store/compartment.hpp"

namespace teplo {

std::vector<Gauge> Compartment::gauges() const {
  std::vector<Gauge> all{{name + ".mean_temperature"}, {name + ".loss", true}};
  if (freezes) all.push_back({name + ".ice_fraction"});
  if (freezes && density) all.push_back({name + ".ice_mass"});
  if (reacts) all.push_back({name + ".conversion"});
  return all;
}

}  // namespace teplo
