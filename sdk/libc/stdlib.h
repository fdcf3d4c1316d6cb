/* The part of <stdlib.h> that the firmware's engine has built in. */
#pragma once
#pragma GCC system_header

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);
int atoi(const char *text);
long strtol(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
__attribute__((noreturn)) void exit(int status);

/* The engine's own abort takes an argument, which C's does not. */
__attribute__((noreturn)) static inline void abort(void) { __builtin_trap(); }

static inline int abs(int value) { return value < 0 ? -value : value; }

#ifdef __cplusplus
}
#endif

/* The rest is wasi-libc's, if that is installed. */
#if __has_include_next(<stdlib.h>)
/* Its attributes on the device's functions would change the code of apps that need none of it. */
#define __malloc__
#include_next <stdlib.h>
#undef __malloc__
#endif
