#pragma once

#include <string>

namespace teplo {

/// Appends a number with up to 15 significant digits, exactly as printf's %g would, but several times sooner.
void append_decimal(std::string& text, double value, int digits);

}  // namespace teplo
