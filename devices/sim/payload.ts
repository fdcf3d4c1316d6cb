import { decodeLatin1, decodeUtf8, encodeUtf8, fromHex, toHex } from "../../support/bytes.ts";
import { isRecord } from "../../support/json.ts";
import { type Check, described, refuse } from "../../support/shape.ts";

/** Bytes as users give them: text, a list of bytes, or `{ hex: "01 ff" }`. */
export type Payload = string | readonly number[] | Uint8Array | { readonly hex: string };

/** Bytes as parts show them. It is a `Payload` too, so what one board sent can go to another. */
export interface ShownBytes {
  readonly hex: string;
  /** The bytes decoded as UTF-8. */
  readonly text: string;
}

export function show(bytes: Uint8Array): ShownBytes {
  return { hex: toHex(bytes), text: decodeUtf8(bytes) };
}

function parseHex(text: string): Uint8Array | undefined {
  const digits = text.replace(/\b0x|[\s:,-]/gi, "");
  return /[^\da-f]/i.test(digits) || digits.length % 2 === 1 ? undefined : fromHex(digits);
}

function isByte(value: unknown): boolean {
  return typeof value === "number" && value === (value & 0xff);
}

function bytesOf(value: unknown): Uint8Array | undefined {
  if (typeof value === "string") return encodeUtf8(value);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.every(isByte) ? Uint8Array.from(value) : undefined;
  return isRecord(value) && typeof value.hex === "string" ? parseHex(value.hex) : undefined;
}

export function payload(min: number, max: number): Check<Uint8Array, Payload> {
  const schema = {
    type: ["string", "array", "object"],
    title: "bytes",
    minItems: min,
    maxItems: max,
  };
  return described(schema, (value, where) => {
    const bytes = bytesOf(value);
    if (bytes && bytes.length >= min && bytes.length <= max) return bytes;
    return refuse(where, value, `${min} to ${max} bytes: text, a list of bytes, or {hex: "01ff"}`);
  });
}

/** An identifier in hex, with or without colons, such as a MAC address. */
export function hexId(length: number): Check<Uint8Array, string> {
  return described({ type: "string" }, (value, where) => {
    const bytes = typeof value === "string" ? parseHex(value) : undefined;
    return bytes?.length === length ? bytes : refuse(where, value, `${length} bytes in hex`);
  });
}

/** Formats an address as `aa:bb:cc:dd:ee:ff`. */
export function formatAddress(bytes: Uint8Array): string {
  return toHex(bytes).replace(/..(?!$)/g, "$&:");
}

const TAB_LF_CR = [9, 10, 13];

export function isPlainText(bytes: Uint8Array): boolean {
  return bytes.every((byte) => (byte >= 0x20 && byte < 0x7f) || TAB_LF_CR.includes(byte));
}

/**
 * Returns bytes as an `expect-` step writes them. Text that starts with a slash could be taken for a
 * pattern.
 */
export function expectedBytes(bytes: Uint8Array): { text: string } | { hex: string } {
  const text = isPlainText(bytes) ? decodeLatin1(bytes) : "/";
  return text.startsWith("/") ? { hex: toHex(bytes) } : { text };
}

const EXCERPT_BYTES = 64;

/**
 * Formats the first few of these bytes, or of those in this hex: as text where they are text, and
 * else in hex.
 */
export function excerptOf(data: string | Uint8Array): string {
  const isHex = typeof data === "string";
  const length = isHex ? data.length / 2 : data.length;
  const bytes = isHex ? fromHex(data.slice(0, 2 * EXCERPT_BYTES)) : data.subarray(0, EXCERPT_BYTES);
  const start = isPlainText(bytes)
    ? JSON.stringify(decodeLatin1(bytes))
    : toHex(bytes).replace(/..(?!$)/g, "$& ");
  return length > EXCERPT_BYTES ? `${start} … (${length} bytes)` : start;
}
