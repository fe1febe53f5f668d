#pragma once

#include <vector>

#include "ground/boundaries.hpp"

namespace teplo {

/// Heat that something carries through the field, implicitly within its steps. Calls are collective.
///
/// The most of it is linear in the step's end temperatures, and enters the equations. The rest is deferred: it is held
/// while they are solved, and then follows the solution.
class Transport {
 public:
  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  /// Begins the trial of a step, to which the boundaries have been exposed.
  virtual void begin(const TimeWeights& weights, const Boundaries& boundaries) = 0;
  /// Sets `system` to `conduction` with the linear part added. Unless `faces`, only the mass has changed.
  virtual void linearise(const Stencil& conduction, bool faces, Stencil& system) = 0;
  /// About how far, in K, the deferred part of a trial would move it from where the one that is held has put it.
  virtual double lag(const std::vector<double>& trial, const Stencil& system) = 0;
  /// Moves what is held by a share of the way to the deferred part of the last trial that `lag` saw.
  virtual void follow(double share) = 0;
  /// J that each cell gains in the step, if it ends at the trial's temperatures.
  virtual const std::vector<double>& carry(const std::vector<double>& trial) = 0;
  /// J that each cell gained in the last step that was kept.
  virtual const std::vector<double>& carried() const = 0;
  /// W/K with which each cell is flushed.
  virtual const std::vector<float>& flushing() const = 0;
};

}  // namespace teplo
