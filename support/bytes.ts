/** What Node's `Buffer` does, on plain `Uint8Array`s, so that it runs in a page too. */

const encoder = new TextEncoder();
/** A byte order mark in an app's text is part of that text. */
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });

const HEX_DIGITS = encoder.encode("0123456789abcdef");
/** The two digits of each byte, to be stored at once. */
const HEX_PAIRS = new Uint16Array(
  new Uint8Array(512).map((_, at) => HEX_DIGITS[at % 2 ? (at >> 1) & 0xf : at >> 5] as number)
    .buffer,
);
/** Well below the number of arguments that a call may have. */
const CHARACTERS_PER_CALL = 8192;
/** Text longer than this is worth trying as ASCII, for which the native UTF-8 codec is Latin-1's too. */
const LONG_TEXT = 8192;
const NOT_ASCII = /\P{ASCII}/u;

export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function decodeUtf8(bytes: Uint8Array): string {
  return decoder.decode(unshared(bytes));
}

export function isUtf8(bytes: Uint8Array): boolean {
  return decodeStrictly(bytes) !== undefined;
}

function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(unshared(bytes));
  } catch {
    return undefined;
  }
}

export function utf8Length(text: string): number {
  return NOT_ASCII.test(text) ? encodeUtf8(text).length : text.length;
}

/** Writes as many whole characters as fit, and returns the count of bytes. */
export function writeUtf8(target: Uint8Array, text: string): number {
  return encoder.encodeInto(text, target).written;
}

/** Returns the low byte of each UTF-16 unit. */
export function encodeLatin1(text: string): Uint8Array<ArrayBuffer> {
  if (text.length > LONG_TEXT && !NOT_ASCII.test(text)) return encodeUtf8(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/**
 * Returns one character for each byte. `TextDecoder` would not do: its "latin1" is Windows' code
 * page.
 */
export function decodeLatin1(bytes: Uint8Array): string {
  const decoded = bytes.length > LONG_TEXT ? decodeStrictly(bytes) : undefined;
  if (decoded?.length === bytes.length) return decoded;
  let text = "";
  for (let at = 0; at < bytes.length; at += CHARACTERS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHARACTERS_PER_CALL));
  }
  return text;
}

export function toHex(bytes: Uint8Array): string {
  const digits = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) digits[at] = HEX_PAIRS[bytes[at] as number] as number;
  return decoder.decode(digits);
}

/** The caller has checked that `digits` is an even number of hex digits. */
export function fromHex(digits: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(digits.length >> 1);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] =
      (valueOfDigit(digits.charCodeAt(2 * at)) << 4) | valueOfDigit(digits.charCodeAt(2 * at + 1));
  return bytes;
}

/** In ASCII a digit's low four bits are its value, and a letter's are nine less. */
function valueOfDigit(code: number): number {
  return (code & 0xf) + 9 * (code >> 6);
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(decodeLatin1(bytes));
}

/** Throws if the text is not Base64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return encodeLatin1(atob(text));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Returns a negative number, zero or a positive one, in the order of `memcmp`. A prefix sorts first. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a[at] !== b[at]) return (a[at] as number) - (b[at] as number);
  }
  return a.length - b.length;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && compareBytes(a, b) === 0;
}

/** Returns a `DataView` of the same bytes, for reading and writing numbers in place. */
export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function bytesOfView({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Browsers refuse to decode a view of shared memory. */
function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes);
}
