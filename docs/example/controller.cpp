// Charges the boreholes with 3 kW by day, and by night draws 2 kW for as long as the fluid comes back above 5 °C.
#include <cmath>
#include <cstdio>
#include <exception>
#include <teplo/teplo.hpp>

namespace {

constexpr double day = 86400;
constexpr double flow = 0.8;  // kg/s

void control(teplo::api::Ports& ports) {
  const double hour = std::fmod(ports.start(), day) / 3600;
  const double inlet = ports.inlet_for("field", flow, hour >= 8 && hour < 18 ? 3000 : -2000);
  ports.feed("field", ports.outlet("field", flow, inlet) > 5 ? flow : 0, inlet);
}

}  // namespace

int main(int count, char** words) try {
  teplo::api::Simulation simulation(count > 1 ? words[1] : "cases/first-borehole.yaml",
                                    {"time.step=1 h", "time.duration=5 d", "output={}"});
  while (!simulation.finished()) {
    simulation.step(control);
    if (std::fmod(simulation.time(), day) != 0 || simulation.rank() != 0) continue;
    const auto readings = simulation.readings();
    std::printf("day %.0f: outlet %.2f °C, stored %.2f kWh\n", simulation.time() / day,
                readings.at("field.outlet_temperature"), readings.at("field.energy") / 3.6e6);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
