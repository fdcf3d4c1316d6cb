/**
 * Names that an app gives as bytes, such as paths and keys. A byte that is not UTF-8 becomes the lone
 * surrogate U+DC00 plus its value, so that different names stay different.
 */
import {
  concatBytes,
  decodeLatin1,
  decodeUtf8,
  encodeLatin1,
  encodeUtf8,
  isUtf8,
  utf8Length,
} from "./bytes.ts";

const ESCAPE_BASE = 0xdc00;
const ESCAPED = /([\udc80-\udcff])/u;
/** In Latin-1: a byte beyond ASCII, with as many bytes after it as it announces, if they are there. */
const SEQUENCE =
  /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf7][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decodeName(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return decodeUtf8(bytes);
  return decodeLatin1(bytes).replace(SEQUENCE, (found) => {
    const sequence = encodeLatin1(found);
    if (found.length > 1 && isUtf8(sequence)) return decodeUtf8(sequence);
    return String.fromCharCode(...Array.from(sequence, (byte) => ESCAPE_BASE + byte));
  });
}

export function encodeName(name: string): Uint8Array {
  const parts = name.split(ESCAPED);
  return concatBytes(parts.map((part, at) => (at % 2 ? encodeLatin1(part) : encodeUtf8(part))));
}

export function isUtf8Name(name: string): boolean {
  return !ESCAPED.test(name);
}

/** In bytes. */
export function nameLength(name: string): number {
  return isUtf8Name(name) ? utf8Length(name) : encodeName(name).length;
}
