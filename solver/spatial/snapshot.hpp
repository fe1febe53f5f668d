#pragma once

#include <deque>

#include "exchangers/exchanger.hpp"
#include "ground/field.hpp"
#include "postprocess/frame.hpp"

namespace teplo {

/// The field and pipes as the writers take them. Collective.
Frame take_snapshot(const Field& field, const std::deque<Exchanger>& exchangers);

}  // namespace teplo
