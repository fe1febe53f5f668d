#pragma once

#include <optional>

#include "input/value.hpp"
#include "weather/weather.hpp"

namespace teplo {

struct WeatherFile {
  Weather weather;
  std::optional<Step> coverage;  ///< In s from 1 January, if it is not whole years
};

/// Reads the `file` of a weather section: EPW, PVGIS's CSV or a plain table, told apart by content.
WeatherFile read_weather_file(const Value& section);

}  // namespace teplo
