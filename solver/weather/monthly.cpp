// Hours from monthly means.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "weather/weather.hpp"

namespace teplo {
namespace {

using std::numbers::pi;

constexpr double clearest_day = 0.78;
constexpr double dullest_day = 0.05;
constexpr double warmest_hour = 15;

int days_in(int month) { return month_starts[month + 1] - month_starts[month]; }

std::span<WeatherHour> hours_of(Weather& weather, int first_day, int days) {
  return std::span(weather.hours)
      .subspan(24 * static_cast<std::size_t>(first_day), 24 * static_cast<std::size_t>(days));
}

double above_atmosphere(const Sun& sun) { return sun.extraterrestrial * std::max(0.0, sun.up); }

/// The clearness index below which a share of a month's days lie, in the exponential distribution of Bendt,
/// Collares-Pereira and Rabl (Solar Energy 27, 1, 1981).
double clearness_at(double share, double exponent) {
  if (std::abs(exponent) < 1e-9) return std::lerp(dullest_day, clearest_day, share);
  return dullest_day + std::log1p(share * std::expm1(exponent * (clearest_day - dullest_day))) / exponent;
}

/// A month's daily clearness indices, in a fixed order that brings a clear spell about twice a week.
std::vector<double> clearness_of_days(int month, double mean) {
  const int days = days_in(month);
  std::vector<int> order(days);
  std::iota(order.begin(), order.end(), 0);
  const auto cloudiness = [&](int d) {
    return std::sin(2 * pi * (month_starts[month] + d) / 4.3) +
           0.7 * std::sin(2 * pi * (month_starts[month] + d) / 9.7);
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return cloudiness(a) > cloudiness(b); });
  std::vector<double> clearness(days);
  double low = -200;
  double high = 200;
  for (int round = 0; round < 40; ++round) {
    for (int rank = 0; rank < days; ++rank)
      clearness[order[rank]] = clearness_at((rank + 0.5) / days, (low + high) / 2);
    (std::accumulate(clearness.begin(), clearness.end(), 0.0) < mean * days ? low : high) = (low + high) / 2;
  }
  return clearness;
}

/// Shares a day's irradiation among its hours (Collares-Pereira and Rabl, Solar Energy 22, 155, 1979).
void light_day(std::span<WeatherHour> hours, double latitude, int day_of_year, double clearness) {
  const double sunset =
      std::acos(std::clamp(-std::tan(latitude * degree) * std::tan(declination(day_of_year + 0.5)), -1.0, 1.0));
  const double shift = std::sin(sunset - pi / 3);
  double above = 0;
  double sum = 0;
  for (std::size_t h = 0; h < hours.size(); ++h) {
    const double hour_angle = 15 * degree * (static_cast<double>(h) + 0.5 - 12);
    above += above_atmosphere(hours[h].sun);
    sum += hours[h].global =
        above_atmosphere(hours[h].sun) * (0.409 + 0.5016 * shift + (0.6609 - 0.4767 * shift) * std::cos(hour_angle));
  }
  for (WeatherHour& each : hours) each.global *= sum > 0 ? clearness * above / sum : 0;
}

void light_month(Weather& weather, const MonthlyClimate& climate, int month) {
  const double possible = extraterrestrial_irradiation(climate.latitude, month);
  const std::vector<double> clearness =
      clearness_of_days(month, possible > 0 ? climate.irradiation[month] / possible : 0);
  for (int d = 0; d < days_in(month); ++d) {
    light_day(hours_of(weather, month_starts[month] + d, 1), climate.latitude, month_starts[month] + d, clearness[d]);
  }
  const std::span<WeatherHour> hours = hours_of(weather, month_starts[month], days_in(month));
  double sum = 0;
  for (const WeatherHour& each : hours) sum += each.global * hour;
  for (WeatherHour& each : hours) {
    each.global *= sum > 0 ? climate.irradiation[month] * days_in(month) / sum : 0;
    each.diffuse = each.global * diffuse_share(each.sun, each.global);
  }
}

/// Straight lines between values at the middles of the months.
double trend(const std::array<double, 12>& middles, int month, double days) {
  const double offset = days - 0.5 * (month_starts[month] + month_starts[month + 1]);
  const int other = (month + (offset < 0 ? 11 : 1)) % 12;
  return std::lerp(middles[month], middles[other], std::abs(offset) / (0.5 * (days_in(month) + days_in(other))));
}

/// The middles are moved until every month has its mean.
void warm(Weather& weather, const MonthlyClimate& climate) {
  std::vector<double> ripples(hours_per_year);
  for (int h = 0; h < hours_per_year; ++h) {
    // Two waves with whole numbers of periods in a year, of about 7 and 16 days.
    const double angle = 2 * pi * (h + 0.5) / hours_per_year;
    ripples[h] = climate.spells * (std::sin(53 * angle) + std::sin(23 * angle)) +
                 climate.daily_swing / 2 * std::cos(2 * pi * (h + 0.5 - warmest_hour) / 24);
  }
  std::array<double, 12> middles = climate.air;
  for (int round = 0; round < 30; ++round) {
    for (int month = 0; month < 12; ++month) {
      double sum = 0;
      for (int h = 24 * month_starts[month]; h < 24 * month_starts[month + 1]; ++h) {
        sum += weather.hours[h].air = trend(middles, month, (h + 0.5) / 24) + ripples[h];
      }
      middles[month] += climate.air[month] - sum / (24 * days_in(month));
    }
  }
}

}  // namespace

double extraterrestrial_irradiation(double latitude, int month) {
  double sum = 0;
  for (int h = 24 * month_starts[month]; h < 24 * month_starts[month + 1]; ++h)
    sum += above_atmosphere(sun_at(latitude, h + 0.5));
  return sum * hour / days_in(month);
}

Weather weather_from_months(const MonthlyClimate& climate) {
  Weather weather{std::vector<WeatherHour>(hours_per_year)};
  for (int h = 0; h < hours_per_year; ++h) weather.hours[h].sun = sun_at(climate.latitude, h + 0.5);
  for (int month = 0; month < 12; ++month) light_month(weather, climate, month);
  warm(weather, climate);
  for (WeatherHour& each : weather.hours) {
    each.long_wave = estimated_long_wave(each.air);
    each.wind = typical_wind;
  }
  return weather;
}

}  // namespace teplo
