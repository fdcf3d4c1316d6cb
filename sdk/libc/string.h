/* The part of <string.h> that the firmware's engine has built in. */
#pragma once
#pragma GCC system_header

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
void *memchr(const void *bytes, int byte, size_t size);
size_t strlen(const char *text);
int strcmp(const char *a, const char *b);
int strncmp(const char *a, const char *b, size_t size);
int strncasecmp(const char *a, const char *b, size_t size);
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t size);
char *strchr(const char *text, int character);
char *strstr(const char *text, const char *wanted);
size_t strspn(const char *text, const char *accepted);
size_t strcspn(const char *text, const char *rejected);
char *strdup(const char *text);

#ifdef __cplusplus
}
#endif

/* The rest is wasi-libc's, if that is installed. */
#if __has_include_next(<string.h>)
/* These take the device's error numbers. */
#pragma redefine_extname strerror akira_strerror
#pragma redefine_extname strerror_r akira_strerror_r
/* Its attributes on the device's functions would change the code of apps that need none of it. */
#define __malloc__
#define __pure__
#define __leaf__
#define __nothrow__
#define __nonnull__(...)
#include_next <string.h>
#undef __malloc__
#undef __pure__
#undef __leaf__
#undef __nothrow__
#undef __nonnull__
#endif
