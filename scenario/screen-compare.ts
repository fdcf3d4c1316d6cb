import { readFileLimited } from "../node/files.ts";
import { decodePng } from "../node/png.ts";
import { Bitmap } from "../runtime/bitmap.ts";

const MAX_IMAGE_BYTES = 16 * 2 ** 20;
const MAGENTA = 0xf81f;

export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Difference {
  readonly count: number;
  /** The first pixel that differs, as an index into the screen. */
  readonly first?: number;
}

/** Reads an image as RGB565, so that one from any tool compares equal to what it would show as. */
export async function readScreen(path: string): Promise<Bitmap> {
  const { width, height, data } = await decodePng(readFileLimited(path, MAX_IMAGE_BYTES), path);
  const pixels = new Uint16Array(width * height).map((_, index) => {
    const [red = 0, green = 0, blue = 0] = [
      data[4 * index],
      data[4 * index + 1],
      data[4 * index + 2],
    ];
    return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
  });
  return new Bitmap(width, height, pixels);
}

/** Puts an image of the region alone in its place on a screen of that size. */
export function placed(
  image: Bitmap,
  region: Region,
  { width, height }: Pick<Bitmap, "width" | "height">,
): Bitmap {
  const pixels = new Uint16Array(width * height);
  for (let row = 0; row < image.height; row++) {
    pixels.set(
      image.pixels.subarray(row * image.width, (row + 1) * image.width),
      (region.y + row) * width + region.x,
    );
  }
  return new Bitmap(width, height, pixels);
}

function forEachDifference(
  actual: Bitmap,
  expected: Bitmap,
  region: Region,
  visit: (index: number) => void,
): void {
  for (let y = region.y; y < region.y + region.height; y++) {
    const start = y * actual.width + region.x;
    for (let index = start; index < start + region.width; index++) {
      if (actual.pixels[index] !== expected.pixels[index]) visit(index);
    }
  }
}

export function differenceOf(actual: Bitmap, expected: Bitmap, region: Region): Difference {
  let count = 0;
  let first: number | undefined;
  forEachDifference(actual, expected, region, (index) => {
    count++;
    first ??= index;
  });
  return { count, first };
}

/** Draws the actual screen at a quarter of its brightness, with what differs in magenta. */
export function differenceImage(actual: Bitmap, expected: Bitmap, region: Region): Bitmap {
  const pixels = actual.pixels.map((pixel) => (pixel >> 2) & 0b00111_001111_00111);
  forEachDifference(actual, expected, region, (index) => pixels.fill(MAGENTA, index, index + 1));
  return new Bitmap(actual.width, actual.height, pixels);
}
