#include <fmt/core.h>

#include "input/error.hpp"
#include "input/limits.hpp"
#include "input/text.hpp"
#include "input/units.hpp"
#include "studies/comparison.hpp"

namespace teplo {
namespace {

std::string unit_of(const std::string& name) {
  if (name.ends_with("temperature") || name.starts_with("probe.")) return "°C";
  for (const auto& [ending, unit] : {std::pair{".energy", "J"},
                                     {"flow", "kg/s"},
                                     {"fraction", "1"},
                                     {"running", "1"},
                                     {"volume", "m3"},
                                     {"mass", "kg"},
                                     {"thickness", "m"},
                                     {"drop", "Pa"},
                                     {"irradiance", "W/m2"}}) {
    if (name.ends_with(ending)) return unit;
  }
  return "W";
}

std::vector<double> converted(const Table& table, std::size_t column, const std::string& given,
                              const std::string& wanted) {
  const std::string unit = given.empty() ? table.unit(column) : given;
  const std::optional<Conversion> convert = unit.empty() ? Conversion{} : conversion(unit, wanted);
  if (!convert)
    throw InputError(fmt::format("{}: column {} is said to be in {}, where a unit like {} is needed.", table.name(),
                                 column + 1, unit, wanted));
  std::vector<double> values = table.numbers(column);
  std::transform(values.begin(), values.end(), values.begin(), *convert);
  if (wanted == "°C" && unit.empty() && *std::min_element(values.begin(), values.end()) > 220) {
    throw InputError(
        fmt::format("{}: column {} looks like kelvin.\n  Say which unit it has, by :K or :degC after its name.",
                    table.name(), column + 1));
  }
  return values;
}

}  // namespace

ForeignSeries read_foreign(const ForeignRequest& request, const Results& reference) {
  const Table table(decode(read_bytes(request.file, most::table_bytes), request.file.string()), request.file.string());
  if (table.rows() < 2) table.fail(0, "a series needs at least two rows.");
  ForeignSeries series{request.file.filename().string()};
  const std::size_t time = table.column(request.time);
  if (table.holds_dates(time)) {
    // Dates are placed by their time of year, within the run's first year.
    const std::vector<Date> dates = table.dates(time);
    const double first =
        std::fmod(dates[0].time_of_year() - reference.summary().at("start").get<double>() + year, year);
    for (const Date& date : dates) series.times.push_back(first + date.instant() - dates[0].instant());
  } else {
    series.times = converted(table, time, request.time_unit, "s");
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    series.times[row] += request.time_offset;
    // Modelica tools write an event twice, as before and after.
    if (row > 0 && series.times[row] < series.times[row - 1] - 0.01) table.fail(row, "time runs backward here.");
    if (row > 0) series.times[row] = std::max(series.times[row], series.times[row - 1] + 1e-3);
  }
  for (const std::string& mapping : request.columns) {
    const std::size_t equals = mapping.find('=');
    const std::string ours = mapping.substr(0, equals);
    std::string theirs = equals == std::string::npos ? ours : mapping.substr(equals + 1);
    if (!reference.has(ours))
      throw InputError(fmt::format("--column {}: the run has no column {}.\n  {}", mapping, shown(ours),
                                   suggest(ours, reference.names())));
    std::string unit;
    if (const std::size_t colon = theirs.rfind(':'); colon != std::string::npos && !table.find(theirs)) {
      unit = theirs.substr(colon + 1);
      theirs.resize(colon);
    }
    series.columns[ours] = converted(table, table.column(theirs), unit, unit_of(ours));
  }
  return series;
}

}  // namespace teplo
