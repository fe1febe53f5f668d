#include "plant/root.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <stdexcept>

namespace teplo {

double find_temperature(const std::function<double(double)>& function, double guess) {
  double near = guess;
  double at_near = function(near);
  if (at_near == 0) return near;
  for (int widening = 0; widening < 30; ++widening) {
    const double far = near - std::copysign(std::ldexp(0.5, widening), at_near);
    const double at_far = function(far);
    if (at_far == 0) return far;
    if ((at_far < 0) != (at_near < 0)) {
      std::uintmax_t rounds = 200;
      const auto close = [](double a, double b) { return std::abs(a - b) <= 1e-13 * std::max(10.0, std::abs(a)); };
      const auto [low, high] =
          near < far ? boost::math::tools::toms748_solve(function, near, far, at_near, at_far, close, rounds)
                     : boost::math::tools::toms748_solve(function, far, near, at_far, at_near, close, rounds);
      return 0.5 * (low + high);
    }
    near = far;
    at_near = at_far;
  }
  throw std::runtime_error(
      "the plant and the store agree on no temperature.\n  See whether the loads and flows are in the right units.");
}

}  // namespace teplo
