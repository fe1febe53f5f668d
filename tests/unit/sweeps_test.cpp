// Sleeves and fluid are stepped many at a time, which must not show in any one of them.

#include "catch.hpp"
#include "exchangers/channels.hpp"
#include "exchangers/sleeves.hpp"

namespace teplo {
namespace {

/// Sleeves that all differ, numbered from `first`, with a forecast of a day.
class SomeSleeves {
 public:
  SomeSleeves(std::size_t first, std::size_t count) : sleeves(plans(first, count)) {
    HostForecast forecast{{0, day}};
    for (std::size_t i = first; i < first + count; ++i) {
      forecast.start.push_back(10);
      forecast.end.push_back(10 + 0.01 * static_cast<double>(i));
      forecast.power.push_back(5);
      forecast.capacity.push_back(1e7);
      forecast.leak.push_back(static_cast<double>(i));
    }
    sleeves.forecast(std::move(forecast));
  }

  /// Returns the W that the last sleeve takes.
  double solve(double temperature) {
    std::fill(sleeves.first().begin(), sleeves.first().end(), temperature);
    sleeves.solve(1);
    return sleeves.admittance().back() * temperature - sleeves.source().back();
  }
  /// Returns the J that it takes.
  double take(Step step, double temperature) {
    sleeves.prepare(step);
    const double power = solve(temperature);
    sleeves.commit();
    return power * step.length();
  }

 private:
  std::vector<SleevePlan> plans(std::size_t first, std::size_t count) {
    ground_.conductivity = 2;
    ground_.curve = EnthalpyCurve(2e6);
    std::vector<SleevePlan> all;
    for (std::size_t i = first; i < first + count; ++i) {
      const double size = 1 + 0.01 * static_cast<double>(i);
      all.push_back({size, &core_, std::make_shared<Rings>(round_rings(0.1, size, infinity, 6)), &ground_, 0, 10});
    }
    return all;
  }

  std::vector<CoreNode> core_{{500, 0.02}, {2e4, 0.04}, {0, 0}};
  Material ground_;

 public:
  Sleeves sleeves;
};

TEST_CASE("a sleeve holds or hands over all the heat that it takes") {
  SomeSleeves some(7, 1);
  const double before = some.sleeves.enthalpy(0);
  double taken = 0;
  for (int step = 0; step < 24; ++step) taken += some.take({step * hour, (step + 1) * hour}, 20 + step % 3);
  CHECK(some.sleeves.enthalpy(0) - before + some.sleeves.heat(false)[0] == Approx(taken).epsilon(1e-13));
}

TEST_CASE("a sleeve is the same alone and among others, and after solutions that were not kept") {
  SomeSleeves alone(69, 1);
  SomeSleeves among(0, 70);
  for (int step = 0; step < 6; ++step) {
    const Step own{step * hour, (step + 1) * hour};
    among.sleeves.prepare(step % 3 == 1 ? Step{own.start, own.end + hour} : own);
    among.solve(50);
    if (step % 3 != 2) among.sleeves.prepare(own);
    const double power = among.solve(20 + step);
    among.sleeves.commit();
    CHECK(power * hour == alone.take(own, 20 + step));
  }
  CHECK(among.sleeves.walls()[69] == alone.sleeves.walls()[0]);
  CHECK(among.sleeves.hosts()[69] == alone.sleeves.hosts()[0]);
}

/// The outlets of some pipes in a second step. Those from the 17th on differ in flow, and the 3rd in length.
std::vector<double> second_outlets(std::size_t first, std::size_t pipes, bool reversed) {
  constexpr std::size_t segments = 3;
  std::vector<double> lengths;
  std::vector<double> rates;
  for (std::size_t pipe = first; pipe < first + pipes; ++pipe) rates.push_back(pipe < 16 ? 500 : 40.0 * pipe);
  for (std::size_t place = 0; place < segments * pipes; ++place)
    lengths.push_back(first + place % pipes == 2 ? 30 : 20);
  const std::vector<double> capacities(lengths.size(), 5e4);
  const std::vector<double> admittance(lengths.size(), 200);
  const std::vector<double> source(lengths.size(), 2000);
  std::vector<double> walls(lengths.size(), 10);
  Channels channels(pipes, lengths, {capacities, capacities}, walls);
  channels.factor(600, reversed, rates, std::vector(pipes, ChannelLinks{{9, 11}, -1, 300}), admittance);
  channels.reduce(source, walls);
  channels.solve(std::vector<double>(pipes, 30), source, walls);
  channels.commit();
  channels.reduce(source, walls);
  std::vector<double> outlets;
  for (std::size_t pipe = 0; pipe < pipes; ++pipe) outlets.push_back(channels.offset(pipe) + 30 * channels.slope(pipe));
  return outlets;
}

TEST_CASE("a pipe's fluid is the same alone and among others, alike or not") {
  for (const bool reversed : {false, true}) {
    for (const std::size_t pipes : {16, 19}) {
      const std::vector<double> together = second_outlets(0, pipes, reversed);
      for (std::size_t pipe = 0; pipe < pipes; ++pipe) CHECK(together[pipe] == second_outlets(pipe, 1, reversed)[0]);
    }
  }
}

}  // namespace
}  // namespace teplo
