import { libraries } from "#libraries";
import type { Bitmap } from "../runtime/bitmap.ts";
import { toHex } from "../support/bytes.ts";

/** Returns the start of the SHA-256 of the screen's RGB bytes. */
export function checksumOf(screen: Bitmap): string {
  const hash = libraries.sha256();
  hash.update(screen.toRgb());
  return toHex(hash.digest()).slice(0, 16);
}
