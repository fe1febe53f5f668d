#include "plant/buffer_tank.hpp"

#include <cmath>

#include "plant/root.hpp"

namespace teplo {
namespace {

/// Thermostat and loads are looked at this often, in s.
constexpr double longest_part = 600;

/// Where between start and end the mean of an exponential approach lies, for a number of time constants.
double mean_share(double constants) {
  return constants < 1e-4 ? 0.5 + constants / 12 : -1 / std::expm1(-constants) - 1 / constants;
}

}  // namespace

TankStep advance_tank(const BufferTank& tank, const Building& building, const Demand& demand,
                      const std::function<double(double)>& collect, double temperature, bool heater_on,
                      double seconds) {
  const auto hot_water = [&](double at) {
    return demand.hot_water *
           std::clamp((at - building.cold_water) / (building.hot_water_supply - building.cold_water), 0.0, 1.0);
  };
  const auto heating = [&](double at) {
    return tank.air_heater > 0 ? std::clamp(tank.air_heater * (at - building.indoor), 0.0, demand.heating)
                               : demand.heating * opened(at - building.supply);
  };
  const auto drain = [&](double at) { return hot_water(at) + heating(at) + tank.loss * (at - tank.room); };
  const int parts = static_cast<int>(std::min(1000.0, std::ceil(seconds / longest_part)));
  const double rate = tank.capacity * parts / seconds;
  TankStep result{.temperature = temperature, .heater_on = heater_on};
  for (int part = 0; part < parts; ++part) {
    const double start = result.temperature;
    result.heater_on = tank.heater_power > 0 && tank.heater.runs(result.heater_on, start);
    double heater = result.heater_on ? tank.heater_power : 0;
    const auto net = [&](double at) { return collect(at) - drain(at); };
    constexpr double nudge = 1e-3;
    const double share = mean_share(std::max(0.0, net(start) - net(start + nudge)) / nudge / rate);
    const auto mean = [&](double end) { return std::lerp(start, end, share); };
    double end =
        find_temperature([&](double guess) { return rate * (guess - start) - net(mean(guess)) - heater; }, start);
    if (result.heater_on && end > tank.heater.stop) {
      result.heater_on = false;
      const double needed = rate * (tank.heater.stop - start) - net(mean(tank.heater.stop));
      heater = std::max(0.0, needed);
      end = needed > 0
                ? tank.heater.stop
                : find_temperature([&](double guess) { return rate * (guess - start) - net(mean(guess)); }, start);
    }
    double used = 1;
    if (end > tank.highest && collect(mean(end)) > 0) {
      end = std::max(
          tank.highest,
          find_temperature([&](double guess) { return rate * (guess - start) + drain(mean(guess)) - heater; }, start));
      used = (rate * (end - start) + drain(mean(end)) - heater) / collect(mean(end));
    }
    result.temperature = end;
    result.collected += used * collect(mean(end)) / parts;
    result.collector_share += (collect(mean(end)) > 0 ? used : 0) / parts;
    result.heater += heater / parts;
    result.heating += heating(mean(end)) / parts;
    result.hot_water += hot_water(mean(end)) / parts;
    result.loss += tank.loss * (mean(end) - tank.room) / parts;
  }
  return result;
}

}  // namespace teplo
