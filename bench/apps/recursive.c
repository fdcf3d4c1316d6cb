/* The cost of a call: naive Fibonacci, whose body is a handful of instructions. */
#include "app.h"

MANIFEST({"name": "recursive", "version": "1.0.0", "capabilities": []});

/* The attribute keeps clang from turning the second call into a loop. */
__attribute__((noinline, disable_tail_calls)) static u32 fib(int n) {
  return n < 2 ? (u32)n : fib(n - 1) + fib(n - 2);
}

int main(void) {
  u32 sum = 0;
  for (int n = 0; n <= 38; n++) sum = sum * 31 + fib(n);
  show("checksum", (int)(sum >> 1));
  return 0;
}
