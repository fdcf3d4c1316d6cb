// The 128-bit product that clang calls for, even in 64-bit code: for an overflow check, or to turn
// a loop that sums into a formula. It is weak, so an app may link its own.
#include <stdint.h>

typedef unsigned __int128 Wide;

__attribute__((weak)) Wide __multi3(Wide a, Wide b) {
  uint64_t x = a, y = b;
  uint64_t x0 = (uint32_t)x, x1 = x >> 32, y0 = (uint32_t)y, y1 = y >> 32;
  uint64_t first = x1 * y0 + (x0 * y0 >> 32);
  uint64_t second = x0 * y1 + (uint32_t)first;
  uint64_t high = x1 * y1 + (first >> 32) + (second >> 32);
  high += (uint64_t)(a >> 64) * y + x * (uint64_t)(b >> 64);
  return (Wide)high << 64 | x * y;
}
