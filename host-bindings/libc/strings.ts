import { writeCString } from "../memory.ts";
import { address, bytesIn, cBytes, i32, u32 } from "../params.ts";
import { toLower } from "./ctype.ts";
import { asBuffer, libc, stringAddress } from "./family.ts";

/** The difference of the first bytes that differ. A string ends at a NUL or with its view. */
function compare(
  a: Uint8Array,
  b: Uint8Array,
  limit: number,
  fold = (byte: number) => byte,
): number {
  for (let index = 0; index < limit; index++) {
    const byte = fold(a[index] ?? 0);
    const difference = byte - fold(b[index] ?? 0);
    if (difference !== 0 || byte === 0) return difference;
  }
  return 0;
}

/** How many leading bytes are in the set, or how many are not. */
function span(text: Uint8Array, set: Uint8Array, inSet: boolean): number {
  const members = new Set(set);
  const end = text.findIndex((byte) => members.has(byte) !== inSet);
  return end < 0 ? text.length : end;
}

export const STRINGS = [
  libc({
    name: "strlen",
    doc: "The number of bytes before the NUL.",
    params: { text: cBytes },
    run: (_, { text }) => text.length,
  }),
  libc({
    name: "strcmp",
    doc: "Compares strings: negative if a sorts first, 0 if they are equal, else positive.",
    params: { a: cBytes, b: cBytes },
    run: (_, { a, b }) => compare(a, b, Number.POSITIVE_INFINITY),
  }),
  libc({
    name: "strncmp",
    doc: "As strcmp, over size bytes at most.",
    params: { a: address, b: bytesIn("size") },
    run: ({ app }, { a, b }) => compare(app.memory.bytes(a, b.length), b, b.length),
  }),
  libc({
    name: "strncasecmp",
    doc: "As strncmp, ignoring the case of ASCII letters.",
    params: { a: cBytes, b: cBytes, size: u32 },
    run: (_, { a, b, size }) => compare(a, b, size, toLower),
  }),
  libc({
    name: "strcpy",
    doc: "Copies a string and its NUL, and returns dst.",
    params: { dst: address, src: cBytes },
    run({ app }, { dst, src }) {
      writeCString(app.memory.bytes(dst, src.length + 1), src);
      return dst;
    },
  }),
  libc({
    name: "strncpy",
    doc: "Copies up to size bytes of a string, pads to size with NULs, and returns dst.",
    params: { dst: address, src: bytesIn("size") },
    run({ app }, { dst, src }) {
      const target = app.memory.bytes(dst, src.length);
      const end = src.includes(0) ? src.indexOf(0) : src.length;
      target.set(src.subarray(0, end));
      target.fill(0, end);
      return dst;
    },
  }),
  libc({
    name: "strchr",
    doc: "The address of a character in a string, its NUL included, or 0.",
    params: { text: stringAddress, char: i32 },
    run({ app }, { text, char }) {
      const bytes = app.memory.cString(text);
      const index = (char & 0xff) === 0 ? bytes.length : bytes.indexOf(char & 0xff);
      return index < 0 ? 0 : text + index;
    },
  }),
  libc({
    name: "strstr",
    doc: "The address of one string in another, or 0.",
    params: { text: stringAddress, find: cBytes },
    run({ app }, { text, find }) {
      const index = asBuffer(app.memory.cString(text)).indexOf(find);
      return index < 0 ? 0 : text + index;
    },
  }),
  libc({
    name: "strspn",
    doc: "How many leading bytes of text are in accept.",
    params: { text: cBytes, accept: cBytes },
    run: (_, { text, accept }) => span(text, accept, true),
  }),
  libc({
    name: "strcspn",
    doc: "How many leading bytes of text are not in reject.",
    params: { text: cBytes, reject: cBytes },
    run: (_, { text, reject }) => span(text, reject, false),
  }),
];
