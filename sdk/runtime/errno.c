// wasi-libc numbers its errors as WASI does, and the device as Zephyr does. An app sees only the
// device's numbers, so these translate.
#include <errno.h>
#include <stdio.h>
#include <wasi/api.h>

#undef errno
extern _Thread_local int errno;
char *strerror(int wasi_number);

#define PAIR(name) {E##name, __WASI_ERRNO_##name},
static const struct {
  unsigned char device, wasi;
} PAIRS[] = {{0, 0}, AKIRA_WASI_ERRORS(PAIR)};
#define PAIR_COUNT (sizeof PAIRS / sizeof *PAIRS)

// wasi-libc's strerror reads 0 for any number that it does not know, which says "Success".
#define UNKNOWN_ERROR "Unknown error"

static int to_wasi(int number) {
  for (size_t at = 0; at < PAIR_COUNT; at++)
    if (PAIRS[at].device == number) return PAIRS[at].wasi;
  return -1;
}

static int to_device(int number) {
  for (size_t at = 0; at < PAIR_COUNT; at++)
    if (PAIRS[at].wasi == number) return PAIRS[at].device;
  return EIO;
}

// Takes over whatever wasi-libc has set since the app last read or wrote errno.
int *akira_errno(void) {
  static int own;
  if (errno != 0) own = to_device(errno);
  errno = 0;
  return &own;
}

char *akira_strerror(int number) {
  int wasi_number = to_wasi(number);
  return wasi_number < 0 ? UNKNOWN_ERROR : strerror(wasi_number);
}

int akira_strerror_r(int number, char *buffer, size_t size) {
  return (size_t)snprintf(buffer, size, "%s", akira_strerror(number)) < size ? 0 : ERANGE;
}

void perror(const char *prefix) {
  if (prefix && *prefix) printf("%s: ", prefix);
  puts(akira_strerror(*akira_errno()));
}
