#pragma once

#include <string>

#include "archive/archive.hpp"
#include "mesh/axis.hpp"
#include "time/calendar.hpp"

namespace teplo {

/// What passes through a well's screen, in m³/s and °C.
struct Pumping {
  double in = 0, inlet = 0, out = 0;
};

/// The water at one well's screen, between the steps of the field.
///
/// It follows the field's forecast, and departs from that as the pumping does: as a mixed volume under what is
/// injected, and by its gradient as more or less is drawn. The field then finds a slightly different heat to have been
/// drawn. The well owes its port the difference, and pays it with the next water.
class WellWater {
 public:
  struct Forecast {
    Step step;
    double end = 0;     ///< °C, if it goes on pumping as in the step before
    double volume = 1;  ///< m³ of water that hold as much heat as the well's cells
    double slope = 0;   ///< K for each m³ that is drawn
    Interval range;     ///< Of the field's temperatures
  };
  void expect(const Forecast& forecast);

  /// °C
  double temperature() const { return temperature_; }
  double temperature_after(Step step, const Pumping& pumping) const;
  /// Of the water that is drawn.
  double outlet(Step step, const Pumping& pumping) const;
  /// K from the forecast.
  double departure(Step step, const Pumping& pumping) const;
  /// K/s, if it is expected to be drawn from.
  double drawn_trend() const { return usual_.out > 0 ? trend() : 0; }
  void advance(Step step, const Pumping& pumping);

  /// The mean in the field's last step.
  const Pumping& usual() const { return usual_; }
  /// The mean since then, over `seconds`.
  Pumping mean(double seconds) const;
  /// Ends the field's step of `seconds`, in which it found the water to have a mean temperature.
  void close(double seconds, double found);
  void settle(double temperature) { temperature_ = temperature; }
  /// m³ K
  double owed() const { return owed_; }
  void sync(Archive& archive, const std::string& name);

 private:
  double trend() const { return (forecast_.end - start_) / forecast_.step.length(); }
  double expected(double time) const { return start_ + trend() * (time - forecast_.step.start); }

  Forecast forecast_;
  Pumping usual_;
  double start_ = 0, temperature_ = 0;
  double injected_ = 0, injected_warmth_ = 0, drawn_ = 0, drawn_warmth_ = 0;  // m³ and m³ °C in the field's step
  double owed_ = 0, term_ = 0;  // the second is the m³ over which the first is to be paid
};

}  // namespace teplo
