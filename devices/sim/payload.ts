import { type Check, isRecord, refuse } from "./checks.ts";

/** Bytes as users give them: text, a list of bytes, or `{ hex: "01 ff" }`. */
export type Payload = string | readonly number[] | Uint8Array | { readonly hex: string };

/** Bytes as parts show them. It is a `Payload` too, so what one board sent can go to another. */
export interface ShownBytes {
  readonly hex: string;
  /** Read as UTF-8. */
  readonly text: string;
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

export function show(bytes: Uint8Array): ShownBytes {
  const copy = Buffer.from(bytes);
  return { hex: copy.toString("hex"), text: copy.toString() };
}

function fromHex(text: string): Buffer | undefined {
  const digits = text.replace(/\b0x|[\s:,-]/gi, "");
  const bytes = Buffer.from(digits, "hex");
  return /[^\da-f]/i.test(digits) || digits.length % 2 === 1 ? undefined : bytes;
}

function isByte(value: unknown): boolean {
  return typeof value === "number" && value === (value & 0xff);
}

function bytesOf(value: unknown): Buffer | undefined {
  if (typeof value === "string") return Buffer.from(value);
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (Array.isArray(value)) return value.every(isByte) ? Buffer.from(value) : undefined;
  return isRecord(value) && typeof value.hex === "string" ? fromHex(value.hex) : undefined;
}

export function payload(min: number, max: number): Check<Buffer> {
  return (value, where) => {
    const bytes = bytesOf(value);
    if (bytes && bytes.length >= min && bytes.length <= max) return bytes;
    return refuse(where, value, `${min} to ${max} bytes: text, a list of bytes, or {hex: "01ff"}`);
  };
}

/** An identifier in hex, with or without colons, such as a MAC address. */
export function hexId(length: number): Check<Buffer> {
  return (value, where) => {
    const bytes = typeof value === "string" ? fromHex(value) : undefined;
    return bytes?.length === length ? bytes : refuse(where, value, `${length} bytes in hex`);
  };
}

/** As `aa:bb:cc:dd:ee:ff`. */
export function formatAddress(bytes: Uint8Array): string {
  return hexOf(bytes).replace(/..(?!$)/g, "$&:");
}
