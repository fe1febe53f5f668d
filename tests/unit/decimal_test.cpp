#include "postprocess/decimal.hpp"

#include <array>
#include <cmath>
#include <cstdio>
#include <limits>

#include "catch.hpp"

namespace teplo {
namespace {

void check_as_printf(double value) {
  for (const int digits : {10, 15}) {
    std::array<char, 32> printed{};
    std::snprintf(printed.data(), printed.size(), "%.*g", digits, value);
    std::string text;
    append_decimal(text, value, digits);
    REQUIRE(text == printed.data());
  }
}

TEST_CASE("numbers are written as printf writes them") {
  for (const double value :
       {0.0, 0.1, -2.5, 3600.0, 1234567890.5, 1234567891.5, std::numeric_limits<double>::infinity()})
    check_as_printf(value);
  for (int exponent = -7; exponent < 18; ++exponent) {
    const double power = std::pow(10, exponent);
    for (const double edge : {power, 0.99999999995 * power, 1.0000000005 * power, 0.9999999999999995 * power}) {
      for (const double toward : {0.0, edge, 2 * edge}) check_as_printf(std::nextafter(edge, toward));
    }
    for (int i = 1; i < 2000; ++i) check_as_printf(power * std::sin(i));
  }
}

}  // namespace
}  // namespace teplo
