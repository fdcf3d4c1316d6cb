/* wasi-libc's headers take constants from this one, which refuses any target but WASI. */
#pragma once
#pragma GCC system_header

#ifdef __wasi__
#include_next <wasi/api.h>
#else
#define __wasi__ 1
#include_next <wasi/api.h>
#undef __wasi__
#endif
