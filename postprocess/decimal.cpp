#include "postprocess/decimal.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace teplo {
namespace {

/// All are exact as doubles.
constexpr std::array powers_of_ten{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                   1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
/// With more zeros than these after its point, a number is written with an exponent.
constexpr int most_leading_zeros = 3;

/// Writes a positive number as a whole one with a point in it. Declines if it needs an exponent, or if rounding in the
/// shift of the point could change its last digit.
bool append_plain(std::string& text, double size, int digits) {
  const double least = powers_of_ten.at(digits - 1);
  int decimals = digits + most_leading_zeros;
  if (!(size * powers_of_ten.at(decimals) > least && size < 10 * least)) return false;
  while (size * powers_of_ten[decimals] >= 10 * least) --decimals;
  const double shifted = size * powers_of_ten[decimals];
  auto whole = static_cast<std::int64_t>(shifted);
  // Halves are doubles at this size, so a product that has not been rounded to one lies on the right side of it.
  const double rest = shifted - static_cast<double>(whole);
  if (rest == 0.5 || shifted + 1 >= 10 * least) return false;
  whole += rest > 0.5 ? 1 : 0;

  std::array<char, 20> room;
  std::string_view figures(room.data(), std::to_chars(room.begin(), room.end(), whole).ptr);
  for (; decimals > 0 && figures.back() == '0'; --decimals) figures.remove_suffix(1);
  const auto before_point = std::ssize(figures) - decimals;
  if (before_point <= 0) {
    text.append("0.").append(-before_point, '0').append(figures);
    return true;
  }
  text += figures.substr(0, before_point);
  if (decimals > 0) (text += '.') += figures.substr(before_point);
  return true;
}

}  // namespace

void append_decimal(std::string& text, double value, int digits) {
  if (std::signbit(value)) text += '-';
  const double size = std::abs(value);
  if (size == 0) return text.push_back('0');
  if (append_plain(text, size, digits)) return;
  std::array<char, 32> room;
  text.append(room.data(), std::to_chars(room.begin(), room.end(), size, std::chars_format::general, digits).ptr);
}

}  // namespace teplo
