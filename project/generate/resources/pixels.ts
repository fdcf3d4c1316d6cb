import type { RgbaImage } from "../../../node/png.ts";

/** Magenta, the key that apps pass to `display_bitmap_transparent`. */
const TRANSPARENT = 0xf81f;
const NEARLY_MAGENTA = 0xf81e;

export const PIXEL_FORMATS = { rgb565, alpha8, alpha4 };

/** Rotates clockwise, by a multiple of 90 degrees. */
export function rotate(image: RgbaImage, degrees: number): RgbaImage {
  if (degrees === 0) return image;
  const { width, height } = image;
  const from = new Uint32Array(Uint8Array.from(image.data).buffer);
  const to = new Uint32Array(from.length);
  from.forEach((pixel, at) => {
    to[(at % width) * height + (height - 1 - Math.floor(at / width))] = pixel;
  });
  return rotate({ width: height, height: width, data: new Uint8Array(to.buffer) }, degrees - 90);
}

function rgb565({ width, height, data }: RgbaImage): Uint8Array {
  const bytes = Buffer.alloc(width * height * 2);
  const pixels = new DataView(data.buffer, data.byteOffset, data.length);
  for (let at = 0; at < width * height; at++) {
    const rgba = pixels.getUint32(at * 4);
    const colour = ((rgba >>> 16) & 0xf800) | ((rgba >>> 13) & 0x07e0) | ((rgba >>> 11) & 0x001f);
    const visible = colour === TRANSPARENT ? NEARLY_MAGENTA : colour;
    bytes.writeUInt16LE((rgba & 0xff) === 0 ? TRANSPARENT : visible, at * 2);
  }
  return bytes;
}

function alpha8({ width, height, data }: RgbaImage): Uint8Array {
  return new Uint8Array(width * height).map((_, at) => data[at * 4 + 3] ?? 0);
}

/** Packs alpha into 4 bits a pixel, high nibble first, each row padded to a byte. */
function alpha4({ width, height, data }: RgbaImage): Uint8Array {
  const stride = Math.ceil(width / 2);
  const nibble = (x: number, y: number): number =>
    x < width ? (data[(y * width + x) * 4 + 3] ?? 0) >> 4 : 0;
  return new Uint8Array(stride * height).map((_, at) => {
    const [x, y] = [(at % stride) * 2, Math.floor(at / stride)];
    return (nibble(x, y) << 4) | nibble(x + 1, y);
  });
}
