/** Zephyr's numbers, which are picolibc's: above 34 most differ from Linux's. */
export const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  EINTR: 4,
  EIO: 5,
  E2BIG: 7,
  EBADF: 9,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  ENODEV: 19,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EMFILE: 24,
  EFBIG: 27,
  ENOSPC: 28,
  ENOMSG: 35,
  ENODATA: 61,
  EPROTO: 71,
  ENOSYS: 88,
  ENOTEMPTY: 90,
  ENAMETOOLONG: 91,
  ECONNRESET: 104,
  EPROTOTYPE: 107,
  ECONNREFUSED: 111,
  EADDRINUSE: 112,
  ETIMEDOUT: 116,
  EHOSTUNREACH: 118,
  EALREADY: 120,
  EMSGSIZE: 122,
  ENOTCONN: 128,
  ENOTSUP: 134,
  EOVERFLOW: 139,
  ECANCELED: 140,
} as const;

export type Errno = keyof typeof ERRNO;

/** A failure that a real device would report too. The calling app gets the negated number. */
export class DeviceError extends Error {
  constructor(
    readonly errno: Errno,
    message: string = errno,
  ) {
    // Apps poll for these errors in loops, and taking a stack trace would be most of the cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }

  get result(): number {
    return -ERRNO[this.errno];
  }
}
