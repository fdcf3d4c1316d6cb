import { lazyPackage } from "../../../node/lazy.ts";
import { decodePng, MAX_IMAGE_PIXELS, type RgbaImage } from "../../../node/png.ts";
import { AkiraError, messageOf } from "../../../support/errors.ts";

const jpeg = lazyPackage<typeof import("jpeg-js")>("jpeg-js");
const omggif = lazyPackage<typeof import("omggif")>("omggif");

/** Picks the decoder by content, since a picture is often saved under another format's name. */
export async function decodeImage(bytes: Buffer, file: string): Promise<RgbaImage> {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "\x89PNG") return decodePng(bytes, file);
  try {
    if (start === "GIF8") return decodeGif(bytes);
    if (!start.startsWith("\xff\xd8")) throw new Error("it is not a PNG, a JPEG or a GIF");
    return jpeg().decode(bytes, { useTArray: true, maxResolutionInMP: MAX_IMAGE_PIXELS / 1e6 });
  } catch (error) {
    throw new AkiraError(
      `${file} cannot be read as an image: ${messageOf(error)}`,
      'Save it again as PNG, or link it unchanged with "data".',
    );
  }
}

function decodeGif(bytes: Buffer): RgbaImage {
  const reader = new (omggif().GifReader)(bytes);
  const { width, height } = reader;
  const frame = reader.frameInfo(0);
  if (Math.max(width * height, frame.width * frame.height) > MAX_IMAGE_PIXELS) {
    throw new Error("it is over the limit of 4096 by 4096");
  }
  const data = new Uint8Array(width * height * 4);
  reader.decodeAndBlitFrameRGBA(0, data);
  return { width, height, data };
}
