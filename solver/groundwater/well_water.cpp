#include "groundwater/well_water.hpp"

#include <algorithm>
#include <cmath>

namespace teplo {

void WellWater::expect(const Forecast& forecast) {
  forecast_ = forecast;
  forecast_.range = forecast.range.joined({std::min(temperature_, forecast.end), std::max(temperature_, forecast.end)});
  start_ = temperature_;
}

double WellWater::temperature_after(Step step, const Pumping& pumping) const {
  const double seconds = step.length();
  const double expected_gain = usual_.in * (usual_.inlet - expected(step.end)) / forecast_.volume;
  const double change = trend() - expected_gain + forecast_.slope * (pumping.out - usual_.out);
  const double unfed = std::clamp(temperature_ + seconds * change, forecast_.range.from, forecast_.range.to);
  const double renewed = seconds * pumping.in / forecast_.volume;
  // What the forecast's own injection makes up for may lie beyond any temperature.
  return ((pumping.in > 0 ? temperature_ + seconds * change : unfed) + renewed * pumping.inlet) / (1 + renewed);
}

double WellWater::outlet(Step step, const Pumping& pumping) const {
  const double term =
      std::max({term_, usual_.out * (forecast_.step.end - step.start), pumping.out * step.length(), forecast_.volume});
  return std::clamp(temperature_after(step, pumping) + owed_ / term, forecast_.range.from, forecast_.range.to);
}

double WellWater::departure(Step step, const Pumping& pumping) const {
  return std::abs(temperature_after(step, pumping) - expected(step.end));
}

void WellWater::advance(Step step, const Pumping& pumping) {
  const double after = temperature_after(step, pumping);
  const double drawn = pumping.out * step.length();
  if (drawn > 0) owed_ -= drawn * (outlet(step, pumping) - after);
  term_ = std::max(0.0, term_ - drawn);
  drawn_ += drawn;
  drawn_warmth_ += drawn * after;
  injected_ += pumping.in * step.length();
  injected_warmth_ += pumping.in * step.length() * pumping.inlet;
  temperature_ = after;
}

Pumping WellWater::mean(double seconds) const {
  return {injected_ / seconds, injected_ > 0 ? injected_warmth_ / injected_ : 0, drawn_ / seconds};
}

void WellWater::close(double seconds, double found) {
  usual_ = mean(seconds);
  owed_ += drawn_ * found - drawn_warmth_;
  term_ += drawn_;
  injected_ = injected_warmth_ = drawn_ = drawn_warmth_ = 0;
}

void WellWater::sync(Archive& archive, const std::string& name) {
  if (!archive.lacks(name)) archive.scalars(name, usual_.in, usual_.inlet, usual_.out, owed_, term_);
}

}  // namespace teplo
