// Parts of wasi-libc call its allocator by these names. They must reach the device's.
#include <stdlib.h>

void *__libc_malloc(size_t size) { return malloc(size); }

void *__libc_calloc(size_t count, size_t size) { return calloc(count, size); }

void __libc_free(void *block) { free(block); }
