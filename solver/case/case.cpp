#include "case/case.hpp"

namespace teplo {

std::span<const ExchangerSpec> Case::piped() const {
  return {exchangers.begin(),
          std::find_if(exchangers.begin(), exchangers.end(), [](const ExchangerSpec& each) { return !each.piped(); })};
}

std::vector<const ExchangerSpec*> Case::sleeved() const {
  std::vector<const ExchangerSpec*> found;
  for (const ExchangerSpec& exchanger : piped()) {
    if (!exchanger.in_tank(ground)) found.push_back(&exchanger);
  }
  return found;
}

bool Case::has_wells() const {
  return std::any_of(exchangers.begin(), exchangers.end(),
                     [](const ExchangerSpec& each) { return each.as<Wells>() != nullptr; });
}

bool Case::has_groundwater() const {
  return has_wells() || ground.buoyancy ||
         std::any_of(ground.bodies.begin(), ground.bodies.end(), [](const Body& body) { return body.speed() > 0; });
}

std::string Case::locate(const std::string& message) const {
  for (std::string path = message.substr(0, message.find(": ")); !path.empty();) {
    if (keys.places.contains(path)) return keys.places.at(path) + ": " + message;
    path.resize(path.rfind('.') == std::string::npos ? 0 : path.rfind('.'));
  }
  return file.string() + ": " + message;
}

}  // namespace teplo
