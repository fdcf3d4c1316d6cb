import { decodeUtf8, encodeUtf8, viewOf } from "../support/bytes.ts";
import { indexOfByte } from "./search-bytes.ts";

/** Ends the app with an error, as a WebAssembly trap does. */
export class Trap extends Error {
  constructor(
    cause: string,
    readonly remedy?: string,
  ) {
    super(cause);
  }
}

/** Ends the app cleanly from inside a host call. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`exit(${status})`);
  }
}

/** Sees each range that a host function is about to read or write. It may warn, or throw a `Trap`. */
export interface MemoryGuard {
  /** Ranges that start below this are of no interest to it. */
  readonly from: number;
  check(start: number, length: number): void;
}

/**
 * All access to an app's memory, with bounds checks. A view is valid only until the app next runs or
 * its heap grows: copy with `slice()` what you keep or send.
 */
export class GuestMemory {
  guard: MemoryGuard | undefined;
  private all: Uint8Array;

  constructor(
    private readonly memory: { readonly buffer: ArrayBufferLike },
    /** Where a call writes for a component, which passes no buffers to fill. */
    readonly replies: Uint8Array = new Uint8Array(),
    /** For a memory that cannot grow, and may end within a page. */
    private readonly length?: number,
  ) {
    this.all = new Uint8Array(memory.buffer, 0, length);
  }

  /** Returns undefined if any of the range is outside memory. Both numbers are taken as unsigned. */
  tryBytes(address: number, length: number): Uint8Array | undefined {
    const bytes = this.trySpan(address, length);
    if (bytes) this.touch(address, bytes.length);
    return bytes;
  }

  /** As `tryBytes`, for a range that need only be in bounds. */
  trySpan(address: number, length: number): Uint8Array | undefined {
    const start = address >>> 0;
    const end = start + (length >>> 0);
    if (end >= this.all.length) this.renew();
    return end <= this.all.length ? this.all.subarray(start, end) : undefined;
  }

  /** As `bytes`, for a range that need only be in bounds. `touch` the part that is then used. */
  span(address: number, length: number): Uint8Array {
    return this.trySpan(address, length) ?? this.outside(`${length >>> 0} bytes`, address);
  }

  /** Shows the guard a range that is in bounds. */
  touch(address: number, length: number): void {
    const { guard } = this;
    if (guard && address >>> 0 >= guard.from && length > 0) guard.check(address >>> 0, length);
  }

  bytes(address: number, length: number): Uint8Array {
    return this.tryBytes(address, length) ?? this.outside(`${length >>> 0} bytes`, address);
  }

  view(address: number, length: number): DataView {
    return viewOf(this.bytes(address, length));
  }

  /** Returns everything from `address` to the end of memory. `touch` the part that is then used. */
  from(address: number): Uint8Array {
    this.renew();
    if (address >>> 0 >= this.all.length) this.outside("a pointer", address);
    return this.all.subarray(address >>> 0);
  }

  /** Returns a C string's bytes, without the NUL. */
  cString(address: number): Uint8Array {
    const text = this.stringSpan(address);
    this.touch(address, text.length + 1);
    return text;
  }

  /** As `cString`, for a string that need only be in bounds. */
  stringSpan(address: number): Uint8Array {
    const rest = this.from(address);
    const length = indexOfByte(rest, 0);
    return length < 0 ? this.outside("a string with no end", address) : rest.subarray(0, length);
  }

  /** A view goes stale when memory grows. */
  private renew(): void {
    const { buffer } = this.memory;
    if (buffer !== this.all.buffer) this.all = new Uint8Array(buffer, 0, this.length);
  }

  private outside(what: string, address: number): never {
    const place = `0x${(address >>> 0).toString(16)}`;
    throw new Trap(
      `out of bounds memory access: ${what} at ${place}, in a memory of ${this.all.length} bytes`,
    );
  }
}

/** Returns the bytes before the first NUL, or all of them. */
export function beforeNul(bytes: Uint8Array): Uint8Array {
  const end = indexOfByte(bytes, 0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** This limit is above any name, path or log line that a host function takes whole. */
export const MAX_STRING_BYTES = 65_536;

/** Reads `MAX_STRING_BYTES` at most, so that a call's time and memory do not grow past that. */
export function guestText(bytes: Uint8Array): string {
  return decodeUtf8(bytes.length > MAX_STRING_BYTES ? bytes.subarray(0, MAX_STRING_BYTES) : bytes);
}

/** Writes as much as fits and a NUL. Returns the bytes written before the NUL. */
export function writeCString(target: Uint8Array, text: string | Uint8Array): number {
  if (target.length === 0) return 0;
  const bytes = (typeof text === "string" ? encodeUtf8(text) : text).subarray(0, target.length - 1);
  target.set(bytes);
  target[bytes.length] = 0;
  return bytes.length;
}
