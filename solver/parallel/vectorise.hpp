#pragma once

/// Marks a hot loop to be compiled for each x86 vector width and chosen when the program starts, so that one
/// binary is fast and safe on a cluster whose nodes differ.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define TEPLO_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define TEPLO_VECTORISED
#endif
