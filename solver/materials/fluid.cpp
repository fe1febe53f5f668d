#include "materials/fluid.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/rational.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace teplo {
namespace {

using boost::math::tools::evaluate_polynomial;

/// Coefficients of (x - x_m)^i (t - t_m)^j, with j fastest, for j up to 3 and i + j up to 5.
using Fit = std::array<double, 18>;

/// Melinder, Properties of Secondary Working Fluids for Indirect Systems (IIR, 2010), with x in % by mass and t in °C.
struct BrineData {
  const char* name;
  double mean_percent;
  double mean_temperature;
  double highest_temperature;
  std::array<double, 6> freezing_point;                     // powers of x - x_m
  Fit density, specific_heat, conductivity, log_viscosity;  // the last of mPa s
};

constexpr std::array<BrineData, 3> brines{
    {{"ethylene-glycol",
      30.8462,
      31.728,
      100,
      {-15.25, -0.808, -0.01334, -7.293e-05, 1.006e-06, 1.14e-09},
      {1034, -0.4781, -0.002692, 4.725e-06, 1.311, -0.006876, 4.805e-05, 1.69e-08, 7.49e-05, 7.855e-05, -3.995e-07,
       4.982e-09, -0.0001062, 1.229e-06, -1.153e-08, -9.623e-07, -7.211e-08, 4.891e-08},
      {3737, 2.93, -0.004675, -1.389e-05, -17.99, 0.1046, -0.0004147, 1.847e-07, -0.09933, 0.0003516, 5.109e-06,
       -7.138e-08, 0.00261, -1.189e-06, -1.643e-07, 1.537e-05, -4.272e-07, -1.618e-06},
      {0.472, 0.0008903, -1.058e-06, -2.789e-09, -0.004286, -1.473e-05, 1.059e-07, -1.142e-10, 1.747e-05, 6.814e-08,
       -3.612e-09, 2.365e-12, 3.017e-08, -2.412e-09, 4.004e-11, -1.322e-09, 2.555e-11, 2.678e-11},
      {0.4705, -0.0255, 0.0001782, -7.669e-07, 0.02471, -0.0001171, 1.052e-06, -1.634e-08, 3.328e-06, 1.086e-06,
       1.051e-08, -6.475e-10, 1.659e-06, 3.157e-09, 4.063e-10, 3.089e-08, 1.831e-10, -1.865e-09}},
     {"propylene-glycol",
      30.7031,
      32.7083,
      100,
      {-13.25, -0.6631, -0.01094, -0.0002283, -3.409e-06, 1.465e-08},
      {1018, -0.5406, -0.002666, 1.347e-05, 0.7604, -0.00945, 5.541e-05, -1.343e-07, -0.002498, 2.7e-05, -4.018e-07,
       3.376e-09, -0.000155, 2.829e-06, -7.175e-09, -1.131e-06, -2.221e-08, 2.342e-08},
      {3882, 2.699, -0.001659, -1.032e-05, -13.04, 0.0507, -4.752e-05, 1.522e-06, -0.1598, 9.534e-05, 1.167e-05,
       -4.87e-08, 0.0003539, 3.102e-05, -2.95e-07, 5e-05, -7.135e-07, -4.959e-07},
      {0.4513, 0.0007955, 3.482e-08, -5.966e-09, -0.004795, -1.678e-05, 8.941e-08, 1.493e-10, 2.076e-05, 1.563e-07,
       -4.615e-09, 9.897e-12, -9.083e-08, -2.518e-09, 6.543e-11, -5.952e-10, -3.605e-11, 2.104e-11},
      {0.6837, -0.03045, 0.0002525, -1.399e-06, 0.03328, -0.0003984, 4.332e-06, -1.86e-08, 5.453e-05, -8.6e-08,
       -1.593e-08, -4.465e-11, -3.9e-06, 1.054e-07, -1.589e-09, -1.587e-08, 4.475e-10, 3.564e-09}},
     {"ethanol",
      29.2361,
      8.1578,
      40,
      {-19.41, -0.954, -0.002648, 0.0003851, -2.858e-07, -1.67e-07},
      {961.9, -0.5222, -0.003281, 1.569e-05, -1.433, -0.01989, 0.000187, -9.154e-07, -0.0226, 0.0002281, -8.581e-08,
       4.056e-09, -0.000169, 8.594e-06, -9.607e-08, 1.291e-05, -1.59e-07, -8.318e-08},
      {4204, 2.319, -0.03042, 0.000686, -21.02, 0.4927, -0.003072, -5.69e-05, -0.3714, -0.002335, -1.96e-05, 7.461e-07,
       0.01743, -0.0002969, 1.901e-06, -6.292e-05, 5.353e-06, -8.29e-06},
      {0.4067, 0.0006775, 3.105e-07, -2e-08, -0.005008, -2.377e-05, -3.216e-08, 8.362e-11, 2.801e-05, 2.669e-07,
       -3.606e-09, 1.552e-11, -2.009e-08, -6.813e-09, 1.429e-10, -1.506e-09, 1.167e-10, -1.653e-11},
      {1.474, -0.04745, 0.0004314, -3.023e-06, 0.01565, -4.106e-05, -5.135e-06, 7.004e-08, -0.0008435, 1.64e-05,
       -1.091e-07, -1.967e-09, 7.552e-06, -1.118e-07, 1.899e-09, 1.529e-07, -9.481e-10, -4.13e-09}}}};

double evaluate(const Fit& fit, double x, double t) {
  double sum = 0;
  double power = 1;
  const double* row = fit.data();
  for (int i = 0; i <= 5; ++i) {
    const auto terms = static_cast<std::size_t>(std::min(4, 6 - i));
    sum += power * evaluate_polynomial(row, t, terms);
    row += terms;
    power *= x;
  }
  return sum;
}

}  // namespace

double water_density(double temperature) {
  constexpr std::array numerator{999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12};
  const double t = std::clamp(temperature, -10.0, 150.0);
  return evaluate_polynomial(numerator.data(), t, numerator.size()) / (1 + 16.879850e-3 * t);
}

/// The two fits of the CRC Handbook of Chemistry and Physics, which meet at 20 °C.
double water_viscosity(double temperature) {
  const double t = std::clamp(temperature, 0.0, 100.0) - 20;
  const double exponent =
      t < 0 ? 1301 / (998.333 + t * (8.1855 + 0.00585 * t)) - 1301 / 998.333 : -t * (1.3272 + 0.001053 * t) / (t + 125);
  return 1.002e-3 * std::exp(std::numbers::ln10 * exponent);
}

/// Specific heat and conductivity are the fits of SecondaryCoolantProps (Mitchell and others).
Fluid water() {
  return {"water", 0.0, [](double temperature) {
            constexpr std::array specific_heat{4215.34, -2.87819, 7.4729e-2, -7.79624e-4, 3.220424e-6};
            constexpr std::array conductivity{0.560101, 2.11703e-3, -1.05172e-5, 1.497323e-8, -1.48553e-11};
            const double t = std::clamp(temperature, 0.0, 100.0);
            return FluidProperties{water_density(t), evaluate_polynomial(specific_heat.data(), t, specific_heat.size()),
                                   evaluate_polynomial(conductivity.data(), t, conductivity.size()),
                                   water_viscosity(t)};
          }};
}

std::vector<std::string> brine_names() {
  std::vector<std::string> names;
  names.reserve(brines.size());
  for (const BrineData& data : brines) names.emplace_back(data.name);
  return names;
}

Fluid brine(const std::string& name, double fraction) {
  const auto* data = std::find_if(brines.begin(), brines.end(), [&](const BrineData& one) { return one.name == name; });
  if (data == brines.end()) throw std::invalid_argument("no brine is called " + name);
  const double x = 100 * fraction - data->mean_percent;
  const double freezing_point = evaluate_polynomial(data->freezing_point.data(), x, data->freezing_point.size());
  return {name, freezing_point, [=](double temperature) {
            const double t =
                std::clamp(temperature, freezing_point, data->highest_temperature) - data->mean_temperature;
            return FluidProperties{evaluate(data->density, x, t), evaluate(data->specific_heat, x, t),
                                   evaluate(data->conductivity, x, t),
                                   1e-3 * std::exp(evaluate(data->log_viscosity, x, t))};
          }};
}

}  // namespace teplo
