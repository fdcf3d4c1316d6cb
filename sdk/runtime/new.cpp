// What C++ needs beyond the device's C library. Each is weak, so an app may define its own.
#include <stdlib.h>

#define WEAK __attribute__((weak))

// With no exceptions, running out of memory traps.
WEAK void *operator new(size_t size) {
  void *block = malloc(size);
  if (!block) abort();
  return block;
}

WEAK void *operator new[](size_t size) { return operator new(size); }

WEAK void operator delete(void *block) noexcept { free(block); }
WEAK void operator delete[](void *block) noexcept { free(block); }
WEAK void operator delete(void *block, size_t) noexcept { free(block); }
WEAK void operator delete[](void *block, size_t) noexcept { free(block); }

extern "C" WEAK void __cxa_pure_virtual() { abort(); }
