#include "ground/undisturbed.hpp"

namespace teplo {
namespace {

/// From the yearly mean, the start-up transient fades to about a hundredth of a kelvin in this many years.
constexpr int settling_years = 6;
constexpr double settling_step = 5 * day;
constexpr double last_year_step = day;  // whole, so that the daily wave leaves no trace

/// Every rank has the whole column, so its cells are shared values.
class Replicated : public ArchiveFilter {
 public:
  using ArchiveFilter::ArchiveFilter;

  void brick(const std::string& name, Extent /*whole*/, Extent /*start*/, Extent /*count*/,
             std::span<double> values) override {
    std::vector<double> all(values.begin(), values.end());
    shared(name, all);
    std::copy_n(all.begin(), std::min(all.size(), values.size()), values.begin());
  }
};

GroundSpec bare_ground(GroundSpec spec) {
  spec.bodies.resize(spec.layers);
  spec.covers.clear();
  for (int side = 0; side < top_side; ++side) spec.sides[side].kind = Exposure::Kind::adiabatic;
  return spec;
}

}  // namespace

struct Undisturbed::Column {
  Column(const Axis& depths, const GroundSpec& ground)
      : grid{Geometry::section, {Axis(), Axis(), depths}},
        spec(bare_ground(ground)),
        partition(Partition::balanced(Communicator(), grid)),
        medium(grid, spec, partition) {}

  void start(const std::vector<double>& profile, double time) {
    field = std::make_unique<Field>(medium, profile, time, Stencil::Kind::symmetric, "column_");
  }

  Grid grid;
  GroundSpec spec;
  Partition partition;
  Medium medium;
  std::unique_ptr<Field> field;
};

Undisturbed::Undisturbed(const Grid& grid, const GroundSpec& spec) {
  const Axis& depths = grid.axes[depth_axis];
  mean_.push_back(spec.undisturbed(depths.span().from));
  for (int k = 0; k < depths.size(); ++k) mean_.push_back(spec.undisturbed(depths.centre(k)));
  mean_.push_back(spec.undisturbed(depths.span().to));
  profile_ = mean_;
  if (!spec.seasonal) return;

  column_ = std::make_unique<Column>(depths, spec);
  column_->start(mean_, -settling_years * year);
  while (column_->field->time() < 0) {
    const double now = column_->field->time();
    trial(now + (now < -year ? settling_step : last_year_step));
    commit();
  }
  // Like the field, the column begins the run with no step behind it.
  column_->start(profile_, 0);
}

Undisturbed::~Undisturbed() = default;

void Undisturbed::read_profile(const std::vector<double>& temperature) {
  const Layout& layout = column_->partition.layout();
  layout.owned.for_each([&](const Cell& cell) { profile_[1 + cell[depth_axis]] = temperature[layout.index(cell)]; });
}

const std::vector<double>& Undisturbed::trial(double end) {
  if (!column_) return profile_;
  column_->field->trial(end, mean_);
  read_profile(column_->field->trial_temperature());
  return profile_;
}

void Undisturbed::adopt(Archive& archive, const Block& block, bool goes_on) {
  if (!column_ || archive.lacks("column.temperature")) return;
  Replicated whole(archive);
  column_->field->adopt(whole, "column", {{0, 0, block.start[depth_axis]}, {1, 1, block.count[depth_axis]}}, mean_,
                        goes_on);
  read_profile(column_->field->temperature());
}

void Undisturbed::sync(Archive& archive) {
  if (!column_) return;
  Replicated whole(archive);
  column_->field->sync(whole, "column");
  read_profile(column_->field->temperature());
}

void Undisturbed::commit() {
  if (column_) column_->field->commit();
}

}  // namespace teplo
