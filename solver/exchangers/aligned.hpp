#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace teplo {

/// Bytes in a line of the cache, and in the widest vector. One that straddles two lines takes twice as long to move.
inline constexpr std::size_t cache_line = 64;

using AlignedValues = std::vector<double, boost::alignment::aligned_allocator<double, cache_line>>;

}  // namespace teplo
