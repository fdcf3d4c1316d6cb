/* The part of <ctype.h> that the firmware's engine has built in. */
#pragma once
#pragma GCC system_header

#ifdef __cplusplus
extern "C" {
#endif

int isalnum(int character);
int isalpha(int character);
int isdigit(int character);
int isgraph(int character);
int isprint(int character);
int isspace(int character);
int isupper(int character);
int isxdigit(int character);
int tolower(int character);
int toupper(int character);

#ifdef __cplusplus
}
#endif

/* The rest is wasi-libc's, if that is installed. */
#if __has_include_next(<ctype.h>)
#include_next <ctype.h>

/* Its macros would take the place of the device's functions. */
#undef isalpha
#undef isdigit
#undef isgraph
#undef isprint
#undef isspace
#undef isupper
#endif
