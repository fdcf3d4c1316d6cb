import { libraries } from "#libraries";

/** A picture in the display's own colours. */
export class Bitmap {
  constructor(
    readonly width: number,
    readonly height: number,
    /** RGB565, row by row. */
    readonly pixels: Uint16Array,
  ) {}

  /** Returns a pixel in RGB565, as the app drew it. */
  pixel(x: number, y: number): number {
    const value = x >= 0 && x < this.width ? this.pixels[y * this.width + x] : undefined;
    if (value !== undefined) return value;
    throw new RangeError(`(${x}, ${y}) is not on a screen of ${this.width} by ${this.height}`);
  }

  /** Returns three bytes a pixel, widened by bit replication so that white stays white. */
  toRgb(): Uint8Array {
    const rgb = new Uint8Array(this.pixels.length * 3);
    let at = 0;
    for (const pixel of this.pixels) {
      const red = pixel >> 11;
      const green = (pixel >> 5) & 0x3f;
      const blue = pixel & 0x1f;
      rgb[at++] = (red << 3) | (red >> 2);
      rgb[at++] = (green << 2) | (green >> 4);
      rgb[at++] = (blue << 3) | (blue >> 2);
    }
    return rgb;
  }

  async toPng(): Promise<Uint8Array> {
    return libraries.encodePng(this.width, this.height, this.toRgb());
  }
}
