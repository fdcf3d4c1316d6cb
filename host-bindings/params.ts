import { decodeName } from "../support/byte-names.ts";
import { type GuestMemory, guestText } from "./memory.ts";

/** How one parameter crosses from the app: its checks, its decoding and its C type. */
export interface Param<Value = unknown> {
  /** The signature in WAMR's notation. Each letter is one WebAssembly argument. */
  readonly signature: string;
  readonly kind: "number" | "string" | "in" | "out" | "address";
  readonly cType: string;
  /** The name of the second argument, for a buffer that comes with its length. */
  readonly lengthName?: string;
  /** That length counts items of this C type, and not bytes. */
  readonly itemType?: string;
  /** How many bytes it points to, where that is fixed. */
  readonly size?: number;
  /** Traps on a bad pointer, before the capability is checked. */
  decode(memory: GuestMemory, first: number, second: number): Value;
}

export const i32: Param<number> = {
  signature: "i",
  kind: "number",
  cType: "int32_t",
  decode: (_, value) => value,
};

export const u32: Param<number> = { ...i32, cType: "uint32_t", decode: (_, value) => value >>> 0 };

/** A 64-bit integer as a number, which is exact up to 2^53. */
export const i64: Param<number> = { ...i32, signature: "I", cType: "int64_t" };

/** A NUL-terminated string as its bytes, for calls that count or draw bytes. */
export const cBytes: Param<Uint8Array> = {
  signature: "$",
  kind: "string",
  cType: "const char *",
  decode: (memory, at) => memory.cString(at),
};

/**
 * A NUL-terminated string, read as UTF-8 and cut at `MAX_STRING_BYTES`. The body must refuse or cut
 * one of that length itself.
 */
export const cString: Param<string> = {
  ...cBytes,
  decode: (memory, at) => guestText(memory.cString(at)),
};

/** Longer than any path or key may be. */
const MAX_NAME_BYTES = 1024;

/** A path or a key, whose bytes need not be UTF-8. It is cut at a length that the body must refuse. */
export const cName: Param<string> = {
  ...cBytes,
  decode: (memory, at) => decodeName(memory.cString(at).subarray(0, MAX_NAME_BYTES)),
};

/** A pointer checked for one byte, as WAMR checks a lone `*`. The body decides how far it reaches. */
export const address: Param<number> = {
  signature: "*",
  kind: "address",
  cType: "void *",
  decode(memory, at) {
    memory.span(at, 1);
    return at >>> 0;
  },
};

/** A pointer that the firmware takes as an integer, so nothing checks it on the way in. */
export const looseAddress: Param<number> = { ...u32, kind: "address", cType: "void *" };

type Direction = "in" | "out";

const POINTER = { in: "const void *", out: "void *" } as const;

function buffer(kind: Direction): (lengthName: string) => Param<Uint8Array> {
  return (lengthName) => ({
    signature: "*~",
    kind,
    cType: POINTER[kind],
    lengthName,
    decode: (memory, at, length) => memory.bytes(at, length),
  });
}

/** A buffer and its length. */
export const bytesIn = buffer("in");
export const bytesOut = buffer("out");

/** A buffer that may be read only in part. The body must `touch` that part. */
export const boundedIn = (lengthName: string): Param<Uint8Array> => ({
  ...bytesIn(lengthName),
  decode: (memory, at, length) => memory.span(at, length),
});

function looseBuffer(kind: Direction): (lengthName: string) => Param<Uint8Array | undefined> {
  return (lengthName) => ({
    ...buffer(kind)(lengthName),
    signature: "ii",
    decode: (memory, at, length) => memory.tryBytes(at, length),
  });
}

/** A buffer that the firmware takes as two integers. A bad one is undefined, for the body to judge. */
export const looseBytesIn = looseBuffer("in");
export const looseBytesOut = looseBuffer("out");

function fixedBuffer(kind: Direction): (size: number, cType?: string) => Param<Uint8Array> {
  return (size, cType = POINTER[kind]) => ({
    signature: "*",
    kind,
    cType,
    size,
    decode: (memory, at) => memory.bytes(at, size),
  });
}

/** A pointer to a known number of bytes. */
export const structIn = fixedBuffer("in");
export const structOut = fixedBuffer("out");

export const intOut = structOut(4, "int32_t *");
export const uintOut = structOut(4, "uint32_t *");
