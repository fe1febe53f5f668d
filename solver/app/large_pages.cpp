// Asks Linux for large pages under the field's arrays, whose sweeps otherwise miss the address cache all the time. They
// also begin on a line of the cache, so that a wide vector lies within one.

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)

void* operator new(std::size_t size) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t large_page = 2U << 20U;
  constexpr std::size_t line = 64;
  void* memory =
      size >= page ? std::aligned_alloc(line, (size + line - 1) / line * line) : std::malloc(size > 0 ? size : 1);
  if (memory == nullptr) throw std::bad_alloc();
  const std::size_t into_page = reinterpret_cast<std::uintptr_t>(memory) % page;
  if (size >= large_page) madvise(static_cast<char*>(memory) - into_page, size + into_page, MADV_HUGEPAGE);
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }

void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

#endif
