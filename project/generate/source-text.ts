import { decodeText } from "../../support/text.ts";

/** Returns a source without its byte order mark, which is harmless only at the start of a UTF-8 file. */
export function utf8Source(bytes: Uint8Array): Uint8Array {
  const { text, hasBom } = decodeText(bytes);
  return hasBom ? Buffer.from(text) : bytes;
}
