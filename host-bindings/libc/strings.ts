import type { CallingApp } from "../context.ts";
import { beforeNul, writeCString } from "../memory.ts";
import { address, boundedIn, cBytes, i32, u32 } from "../params.ts";
import { indexOfByte } from "../search-bytes.ts";
import { toLower } from "./ctype.ts";
import { libc, stringAddress } from "./family.ts";
import { SCAN_LIMIT, scannable, scanned, search } from "./scan.ts";

/** What each byte compares as. */
const EXACT = new Uint8Array(256).map((_, byte) => byte);
const CASELESS = EXACT.map(toLower);

/**
 * Returns the difference of the first bytes that differ. A string ends at a NUL or at the end of its
 * view.
 */
function compare(a: Uint8Array, b: Uint8Array, limit: number, weights = EXACT): number {
  const shared = Math.min(scannable(a).length, b.length, limit);
  let at = 0;
  while (at < shared && a[at] !== 0 && weights[a[at] as number] === weights[b[at] as number]) at++;
  if (scanned(at) === limit) return 0;
  return (weights[a[at] ?? 0] as number) - (weights[b[at] ?? 0] as number);
}

/** Counts the leading bytes that are in the set, or those that are not. */
function span(text: Uint8Array, set: Uint8Array, inSet: boolean): number {
  const members = new Uint8Array(256);
  for (let at = scanned(set.length) - 1; at >= 0; at--) members[set[at] as number] = 1;
  const { length } = scannable(text);
  const wanted = Number(inSet);
  let end = 0;
  while (end < length && members[text[end] as number] === wanted) end++;
  return scanned(end);
}

/** Returns the string in a bounded buffer, which is all of the buffer that a call reads. */
function upToNul({ memory }: CallingApp, buffer: Uint8Array): Uint8Array {
  const text = beforeNul(buffer);
  memory.touch(buffer.byteOffset, Math.min(text.length + 1, buffer.length));
  return text;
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
    doc: `Compares strings: negative if a sorts first, 0 if they are equal, else positive. ${SCAN_LIMIT}`,
    params: { a: cBytes, b: cBytes },
    run: (_, { a, b }) => compare(a, b, Number.POSITIVE_INFINITY),
  }),
  libc({
    name: "strncmp",
    doc: "As strcmp, over size bytes at most.",
    params: { a: address, b: boundedIn("size") },
    run: ({ app }, { a, b }) =>
      compare(upToNul(app, app.memory.span(a, b.length)), upToNul(app, b), b.length),
  }),
  libc({
    name: "strncasecmp",
    doc: "As strncmp, ignoring the case of ASCII letters.",
    params: { a: cBytes, b: cBytes, size: u32 },
    run: (_, { a, b, size }) => compare(a, b, size, CASELESS),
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
    params: { dst: address, src: boundedIn("size") },
    run({ app }, { dst, src }) {
      const target = app.memory.bytes(dst, src.length);
      const text = upToNul(app, src);
      target.set(text);
      target.fill(0, text.length);
      return dst;
    },
  }),
  libc({
    name: "strchr",
    doc: "The address of a character in a string, its NUL included, or 0.",
    params: { text: stringAddress, char: i32 },
    run({ app }, { text, char }) {
      const bytes = app.memory.cString(text);
      const index = (char & 0xff) === 0 ? bytes.length : indexOfByte(bytes, char & 0xff);
      return index < 0 ? 0 : text + index;
    },
  }),
  libc({
    name: "strstr",
    doc: `The address of one string in another, or 0. ${SCAN_LIMIT}`,
    params: { text: stringAddress, find: cBytes },
    run({ app }, { text, find }) {
      const bytes = scannable(app.memory.cString(text));
      const index = search(bytes, find);
      scanned(index < 0 ? bytes.length : index + find.length);
      return index < 0 ? 0 : text + index;
    },
  }),
  libc({
    name: "strspn",
    doc: `How many leading bytes of text are in accept. ${SCAN_LIMIT}`,
    params: { text: cBytes, accept: cBytes },
    run: (_, { text, accept }) => span(text, accept, true),
  }),
  libc({
    name: "strcspn",
    doc: `How many leading bytes of text are not in reject. ${SCAN_LIMIT}`,
    params: { text: cBytes, reject: cBytes },
    run: (_, { text, reject }) => span(text, reject, false),
  }),
];
