#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/progress.hpp"
#include "input/error.hpp"

namespace teplo {
namespace {

/// A path as it can be typed into a shell.
std::string typed(const std::filesystem::path& path) {
  std::string text = path.string();
  if (std::all_of(text.begin(), text.end(), [](unsigned char c) {
        return std::isalnum(c) != 0 || c > 127 ||
               std::string_view("/._-").find(static_cast<char>(c)) != std::string_view::npos;
      }))
    return text;
  for (std::size_t at = 0; (at = text.find('\'', at)) != std::string::npos; at += 4) text.replace(at, 1, "'\\''");
  return "'" + text + "'";
}

void print_years(const Json& years) {
  struct Column {
    const char *key, *heading;
    bool energy = true;
  };
  constexpr std::array<Column, 11> all{{{"collected", "collected"},
                                        {"charged", "charged"},
                                        {"drawn", "drawn"},
                                        {"lost", "lost"},
                                        {"electricity", "electric"},
                                        {"backup", "backup"},
                                        {"unmet", "unmet"},
                                        {"seasonal_performance_factor", "SPF", false},
                                        {"lowest_fluid_temperature", "min °C", false},
                                        {"highest_fluid_temperature", "max °C", false},
                                        {"highest_frozen_volume", "ice m³", false}}};
  std::vector<Column> columns;
  double largest = 0;
  for (const Column& column : all) {
    const auto filled = [&](const Json& each) {
      return each.value(column.key, Json()).is_number() && std::abs(each[column.key].get<double>()) > 1e-3;
    };
    if (std::any_of(years.begin(), years.end(), filled)) columns.push_back(column);
    if (column.energy && !years.empty()) largest = std::max(largest, std::abs(years[0].value(column.key, 0.0)));
  }
  if (columns.empty()) return;
  const double unit = largest < 3.6e9 ? 3.6e6 : 3.6e9;
  fmt::print("\nyear");
  for (const Column& column : columns) fmt::print("{:>10}", column.heading);
  fmt::print("{}\n", largest == 0 ? "" : largest < 3.6e9 ? "   (kWh)" : "   (MWh)");
  for (std::size_t y = 0; y < years.size(); ++y) {
    if (years.size() > 10 && y >= 5 && y + 2 < years.size()) continue;
    fmt::print("{:>4}", y + 1);
    for (const Column& column : columns) {
      const Json value = years[y].value(column.key, Json());
      fmt::print("{:>10}",
                 value.is_number() ? fmt::format("{:.2f}", value.get<double>() / (column.energy ? unit : 1)) : "-");
    }
    fmt::print("{}\n", years[y]["days"] < 365 ? fmt::format("   ({:.3g} days)", years[y]["days"].get<double>()) : "");
  }
}

void print_ending(const Case& spec, const Json& summary, const std::filesystem::path& directory) {
  fmt::print("{}: {} simulated in {}, with {} cells and {} steps on {} rank{}. Energy closes to {:.0e}.\n",
             summary["case"].get<std::string>(), readable_time(summary["simulated_seconds"]),
             readable_time(summary["wall_seconds"]), summary["cells"].dump(), summary["steps"].dump(),
             summary["ranks"].dump(), summary["ranks"] == 1 ? "" : "s",
             std::max(summary["energy_balance_error"].get<double>(), summary.value("plant_energy_balance_error", 0.0)));
  print_years(summary["years"]);
  if (!summary.value("leaves_out", Json()).empty())
    fmt::print("\nThis model leaves out:\n  {}\n",
               fmt::join(summary["leaves_out"].get<std::vector<std::string>>(), "\n  "));
  for (std::size_t i = spec.warnings.size(); i < summary["warnings"].size(); ++i)
    fmt::print(stderr, "warning: {}\n", summary["warnings"][i].get<std::string>());
  if (!summary["finished"])
    return fmt::print("\nStopped early, with a checkpoint. To go on, run it again with: -o {} --resume\n",
                      typed(directory));
  fmt::print("\nSeries:  {}\nReport:  teplo report {}\n", (directory / "series.csv").string(), typed(directory));
  if (std::filesystem::exists(directory / "fields.json")) {
    fmt::print("Field:   paraview --script={}   (or open {})\n", typed(directory / "view.py"),
               spec.writes_hdf5 ? "fields.xdmf" : "fields.pvd");
  }
}

}  // namespace

Action run_command(Arguments& arguments) {
  struct Given : CaseArguments {
    std::string model = "spatial", wall_time;
    bool resume = false;
  };
  const auto given = std::make_shared<Given>();
  given->declare_case(arguments);
  given->declare_output(arguments);
  arguments.choice("--model", given->model, model_names(), "The model of the store");
  arguments.flag("--resume", given->resume, "Go on from the directory's checkpoint, or start if it has none");
  arguments.text("--wall-time", given->wall_time, "Stop with a checkpoint after this long, such as 23h or 23:50:00");
  return [given](const Communicator& comm) {
    if (given->resume && given->overwrite)
      throw InputError("--resume and --overwrite ask for opposite things.\n  Give one of them.");
    const std::function<bool()> should_stop =
        watch_for_stop(given->wall_time.empty() ? infinity : parse_duration("--wall-time", given->wall_time));
    return given->with_case(comm, [&](const Case& spec) {
      const std::filesystem::path directory =
          given->output(given->model == "spatial" ? "" : "-" + given->model, !given->resume, comm);
      Progress progress(spec.file.stem().string(), spec.timing.duration);
      const Json summary = run_case(spec,
                                    {directory, given->model, given->resume ? Existing::resume : given->existing(),
                                     should_stop, [&](double time) { progress.show(time); }},
                                    comm);
      progress.clear();
      if (comm.is_root()) print_ending(spec, summary, directory);
      return summary["finished"] ? done : stopped_early;
    });
  };
}

}  // namespace teplo
