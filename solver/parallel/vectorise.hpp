#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

/// Marks a hot loop to be compiled for each x86 vector width and chosen when the program starts, so that one
/// binary is fast and safe on a cluster whose nodes differ.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define TEPLO_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define TEPLO_VECTORISED
#endif

namespace teplo {

/// Far from a disturbance values fall below the range of float, where arithmetic is slow unless it flushes to zero.
class FlushToZero {
#if defined(__SSE2__)
 public:
  FlushToZero() { _mm_setcsr(saved_ | 0x8040U); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
  ~FlushToZero() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace teplo
