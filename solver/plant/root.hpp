#pragma once

#include <functional>

namespace teplo {

/// A temperature at which a function that is negative far below and positive far above vanishes, sought from a guess.
double find_temperature(const std::function<double(double)>& function, double guess);

}  // namespace teplo
