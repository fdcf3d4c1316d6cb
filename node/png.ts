import { inflateSync } from "node:zlib";
import { AkiraError, messageOf } from "../support/errors.ts";

export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, row by row. */
  readonly data: Uint8Array;
}

export const MAX_IMAGE_PIXELS = 4096 * 4096;

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_OVERHEAD = 12;

/**
 * Decodes a PNG of any colour type and depth. A small file that would unpack to a huge one is
 * refused first.
 */
export async function decodePng(bytes: Buffer, file: string): Promise<RgbaImage> {
  const { PNG } = await import("pngjs");
  try {
    if (bytes.toString("latin1", 1, 4) !== "PNG") throw new Error("it does not start as one");
    checkSize(bytes);
    return PNG.sync.read(bytes);
  } catch (error) {
    throw new AkiraError(
      `${file} cannot be read as a PNG image: ${messageOf(error)}`,
      "Save it again as PNG.",
    );
  }
}

/** The decoder trusts every header, and inflates an interlaced image without bound. */
function checkSize(bytes: Buffer): void {
  const compressed: Buffer[] = [];
  let maxOutputLength = 1;
  for (
    let at = SIGNATURE_BYTES;
    at + CHUNK_OVERHEAD <= bytes.length;
    at += CHUNK_OVERHEAD + bytes.readUInt32BE(at)
  ) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    const content = bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at));
    if (type === "IDAT") compressed.push(content);
    if (type !== "IHDR") continue;
    const [width, height] = [content.readUInt32BE(0), content.readUInt32BE(4)];
    if (width * height > MAX_IMAGE_PIXELS) {
      throw new Error(`${width} by ${height} is over the limit of 4096 by 4096`);
    }
    // Eight bytes a pixel at most, and a filter byte for each row of each pass.
    maxOutputLength = width * height * 8 + height * 7 + 7;
  }
  inflateSync(Buffer.concat(compressed), { maxOutputLength });
}
