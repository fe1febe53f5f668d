#include "simulation/run.hpp"

#include <fmt/format.h>

#include "postprocess/files.hpp"
#include "simulation/daily_sun.hpp"
#include "simulation/field_output.hpp"
#include "simulation/model.hpp"
#include "simulation/run_columns.hpp"
#include "simulation/warnings.hpp"

namespace teplo {
namespace {

/// A lumped store settles every step, and the ranks need not confer that often.
constexpr int lumped_steps_between_checks = 500;

class Run {
 public:
  Run(const Case& spec, const RunOptions& options, const Communicator& comm);
  Json simulate();

 private:
  void sync(Archive& archive);
  void save();
  bool confer();
  Json summarise();

  const Case& spec_;
  const RunOptions& options_;
  const Communicator& comm_;
  double started_ = MPI_Wtime();
  double last_saved_ = started_;
  double earlier_seconds_ = 0;
  long steps_ = 0;
  ResultDirectory directory_;
  Model model_;
  std::unique_ptr<Stepper> stepper_;
  Recorder recorder_;
  std::optional<DailySun> daily_;
  std::optional<FieldOutput> fields_;
  LogEvent checkpoint_event_{"Checkpoint"};
};

Run::Run(const Case& spec, const RunOptions& options, const Communicator& comm)
    : spec_(spec),
      options_(options),
      comm_(comm),
      directory_(options.directory, options.existing, comm),
      model_(spec, options.model, directory_, comm),
      stepper_(model_.make_stepper()),
      recorder_(spec, model_.store(), run_columns(spec, model_.store(), stepper_->last())) {
  if (spec.plant && !spec.plant->all<Collector>().empty()) daily_.emplace(spec.timing);
  if (model_.spatial() != nullptr) fields_.emplace(spec, *model_.spatial(), directory_.path(), comm);
  const bool resumed = model_.saved().has_value();
  if (resumed) sync(*model_.saved());
  model_.saved().reset();
  if (stepper_->now() > spec.timing.duration + time_slack) {
    throw std::invalid_argument(fmt::format(
        "time.duration: the saved run has already reached {:g} s.\n  A resumed run can only be made longer.",
        stepper_->now()));
  }
  if (!resumed) directory_.clear();
  on_root(comm, [&] {
    std::filesystem::remove(directory_.path() / "summary.json");
    directory_.mark_as(spec.resolved);
  });
  recorder_.begin(comm.is_root() ? std::optional(directory_.path()) : std::nullopt);
  if (daily_ && comm.is_root()) daily_->begin(directory_.path());
  if (fields_) fields_->begin(resumed);
}

void Run::sync(Archive& archive) {
  double seconds = earlier_seconds_ + MPI_Wtime() - started_;
  archive.scalars("run", steps_, seconds);
  if (archive.restoring()) earlier_seconds_ = seconds;
  model_.sync(archive);
  stepper_->sync(archive);
  recorder_.sync(archive);
  if (daily_) daily_->sync(archive);
  if (fields_) fields_->sync(archive);
  if (model_.spatial() != nullptr && model_.spatial()->rebuilt())
    model_.spatial()->settle_accounts(heat_fed(spec_, recorder_));
}

void Run::save() {
  checkpoint_event_.time([&] {
    CheckpointWriter writer(directory_.path(), comm_, spec_, options_.model,
                            model_.spatial() != nullptr ? model_.spatial()->grid() : Grid{});
    sync(writer);
    if (comm_.is_root()) flush_to_disk(directory_.path() / "series.csv");
    if (comm_.is_root() && daily_) flush_to_disk(directory_.path() / "daily.csv");
    writer.finish();
  });
  last_saved_ = MPI_Wtime();
}

/// Saves a checkpoint if the clock asks for one, and says whether to stop.
bool Run::confer() {
  const bool due = spec_.checkpoint_clock > 0 && MPI_Wtime() - last_saved_ > spec_.checkpoint_clock;
  const double verdict = comm_.max(options_.should_stop && options_.should_stop() ? 2 : due ? 1 : 0);
  if (verdict == 1) save();
  if (options_.progress && comm_.is_root()) options_.progress(stepper_->now());
  return verdict == 2;
}

Json Run::simulate() {
  const LogStage stage("Time steps");
  if (options_.progress && comm_.is_root()) options_.progress(stepper_->now());
  bool stopped = false;
  for (int unchecked = 0; !stepper_->finished() && !stopped;) {
    const Taken& taken = stepper_->advance();
    recorder_.record(taken.step);
    if (daily_) daily_->record(taken);
    ++steps_;
    ++unchecked;
    if (!model_.store().settled()) continue;
    if (fields_) fields_->record(stepper_->now());
    if (spec_.timing.checkpoints.includes(stepper_->now()) && !stepper_->finished()) save();
    if (model_.spatial() == nullptr && unchecked < lumped_steps_between_checks) continue;
    unchecked = 0;
    stopped = confer();
  }
  save();
  Json summary = summarise();
  on_root(comm_, [&] { write_json(directory_.path() / "summary.json", summary); });
  return summary;
}

Json Run::summarise() {
  const SpatialStore* spatial = model_.spatial();
  Json summary{{"version", result_version},
               {"case", spec_.file.stem().string()},
               {"model", options_.model},
               {"finished", stepper_->finished()},
               {"start", spec_.timing.start},
               {"calendar", calendar_figures(spec_.timing.calendar, stepper_->now())},
               {"simulated_seconds", stepper_->now()},
               {"cells", spatial != nullptr ? spatial->grid().cells().size() : 0},
               {"steps", steps_},
               {"ranks", comm_.size()},
               {"wall_seconds", comm_.max(earlier_seconds_ + MPI_Wtime() - started_)},
               {"energy_balance_error", store_balance_error(spec_, recorder_, model_.store().balance())}};
  if (const std::optional<Plant>& plant = stepper_->plant()) {
    summary["plant_energy_balance_error"] = plant_balance_error(spec_, recorder_, *plant);
    summary["plant"] = plant_layout(spec_.plant.value());
  }
  std::vector<std::string> warnings = spec_.warnings;
  for (const std::string& warning : run_warnings(spec_, recorder_)) warnings.push_back(warning);
  if (spatial != nullptr) {
    warnings.insert(warnings.end(), model_.notes().begin(), model_.notes().end());
    if (const Groundwater* water = spatial->groundwater()) {
      summary["water_balance_error"] = water->water_error();
    }
    const StepChecks& checks = spatial->checks();
    summary["checks"] = checks_figures(checks);
    for (const std::string& warning : checks.warnings()) warnings.push_back(warning);
    summary["ground_steps"] = spatial->ground_steps();
    summary["linear_solves"] = spatial->field().solver().solves();
    summary["linear_iterations"] = spatial->field().solver().iterations();
    summary["most_sleeves_on_a_rank"] = comm_.max(static_cast<double>(spatial->sleeves()));
    summary["sleeves"] = comm_.sum(static_cast<double>(spatial->sleeves()));
    const auto busiest = [this](double own) {
      const double all = comm_.sum(own);
      return all > 0 ? comm_.max(own) * comm_.size() / all : 1;
    };
    summary["busiest_over_mean"] = {{"cells", spatial->field().medium().partition().heaviest_load()},
                                    {"multigrid", busiest(spatial->field().solver().work())},
                                    {"sleeves", busiest(static_cast<double>(spatial->sleeves()))},
                                    {"memory", busiest(peak_memory())}};
    summary["multigrid_cells"] = comm_.sum(spatial->field().solver().work());
  } else {
    summary["leaves_out"] = model_.notes();
  }
  summary["peak_bytes_on_a_rank"] = comm_.max(peak_memory());
  for (const std::string& warning : balance_warnings(summary)) warnings.push_back(warning);
  summary["warnings"] = warnings;
  summary["years"] = yearly_figures(recorder_);
  summary["software"] = versions();
  summary["inputs"] = spec_.checksums;
  return summary;
}

}  // namespace

Json run_case(const Case& spec, const RunOptions& options, const Communicator& comm) {
  return Run(spec, options, comm).simulate();
}

}  // namespace teplo
