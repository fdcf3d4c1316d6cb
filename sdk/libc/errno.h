/*
 * The device's error numbers, as in akira.h. Using errno needs wasi-libc.
 * Generated from akira's table of host functions by `npm run generate`.
 */
#pragma once

#define EPERM 1
#define ENOENT 2
#define EINTR 4
#define EIO 5
#define E2BIG 7
#define EBADF 9
#define EAGAIN 11
#define ENOMEM 12
#define EACCES 13
#define EFAULT 14
#define EBUSY 16
#define EEXIST 17
#define ENODEV 19
#define ENOTDIR 20
#define EISDIR 21
#define EINVAL 22
#define EMFILE 24
#define EFBIG 27
#define ENOSPC 28
#define ENOMSG 35
#define ENODATA 61
#define EPROTO 71
#define ENOSYS 88
#define ENOTEMPTY 90
#define ENAMETOOLONG 91
#define ECONNRESET 104
#define EPROTOTYPE 107
#define ECONNREFUSED 111
#define EADDRINUSE 112
#define ETIMEDOUT 116
#define EHOSTUNREACH 118
#define EALREADY 120
#define EMSGSIZE 122
#define ENOTCONN 128
#define ENOTSUP 134
#define EOVERFLOW 139
#define ECANCELED 140
#define EDOM 33
#define ERANGE 34
#define EILSEQ 138

/* Those that WASI has a number for too. */
#define AKIRA_WASI_ERRORS(each) \
  each(PERM) \
  each(NOENT) \
  each(INTR) \
  each(IO) \
  each(2BIG) \
  each(BADF) \
  each(AGAIN) \
  each(NOMEM) \
  each(ACCES) \
  each(FAULT) \
  each(BUSY) \
  each(EXIST) \
  each(NODEV) \
  each(NOTDIR) \
  each(ISDIR) \
  each(INVAL) \
  each(MFILE) \
  each(FBIG) \
  each(NOSPC) \
  each(NOMSG) \
  each(PROTO) \
  each(NOSYS) \
  each(NOTEMPTY) \
  each(NAMETOOLONG) \
  each(CONNRESET) \
  each(PROTOTYPE) \
  each(CONNREFUSED) \
  each(ADDRINUSE) \
  each(TIMEDOUT) \
  each(HOSTUNREACH) \
  each(ALREADY) \
  each(MSGSIZE) \
  each(NOTCONN) \
  each(NOTSUP) \
  each(OVERFLOW) \
  each(CANCELED) \
  each(DOM) \
  each(RANGE) \
  each(ILSEQ)

#ifdef __cplusplus
extern "C"
#endif
int *akira_errno(void);

#define errno (*akira_errno())
