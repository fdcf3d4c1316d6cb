/* The part of <stdio.h> that the firmware's engine has built in. Each finished line is logged. */
#pragma once
#pragma GCC system_header

#include <stdarg.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((format(printf, 1, 2))) int printf(const char *format, ...);
__attribute__((format(printf, 2, 3))) int sprintf(char *buffer, const char *format, ...);
__attribute__((format(printf, 3, 4))) int snprintf(char *buffer, size_t size, const char *format, ...);
int vprintf(const char *format, va_list args);
int vsprintf(char *buffer, const char *format, va_list args);
int vsnprintf(char *buffer, size_t size, const char *format, va_list args);
int puts(const char *text);
int putchar(int character);

#ifdef __cplusplus
}
#endif

/* The rest is wasi-libc's, if that is installed. */
#if __has_include_next(<stdio.h>)
#include_next <stdio.h>
#endif
