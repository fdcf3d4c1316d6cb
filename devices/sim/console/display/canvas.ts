import type { Size } from "../../../hardware.ts";

/** Below this many pixels a loop beats the call to `fill`. */
const SHORT_RUN = 64;

/** RGB565 pixels, row by row. A colour is the low 16 bits of its number. All drawing is clipped. */
export class Canvas implements Size {
  /** Asked when a fill lies wholly above the screen. Firmware 1.5.8 paints the top row then. */
  paintsAbove: () => boolean = () => false;
  /** The same pixels, two at a time. */
  private readonly pairs: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly pixels: Uint16Array = new Uint16Array(width * height),
  ) {
    this.pairs = new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length >> 1);
  }

  pixel(x: number, y: number, color: number): void {
    if (x >= 0 && x < this.width && y >= 0 && y < this.height) {
      this.pixels[y * this.width + x] = color;
    }
  }

  rect(x: number, y: number, width: number, height: number, color: number): void {
    if (height <= 0) return;
    if (y + height > 0) this.box(x, y, x + width - 1, y + height - 1, color);
    else if (width > 0 && x < this.width && x + width > 0 && this.paintsAbove()) {
      this.box(x, 0, x + width - 1, 0, color);
    }
  }

  /** Fills from edge to edge, both included. */
  box(left: number, top: number, right: number, bottom: number, color: number): void {
    const { width, height } = this;
    if (left >= width || top >= height || right < 0 || bottom < 0 || right < left) return;
    const first = left < 0 ? 0 : left | 0;
    const run = (right < width ? (right | 0) + 1 : width) - first;
    const stop = (bottom < height ? (bottom | 0) + 1 : height) * width;
    for (let start = (top < 0 ? 0 : top | 0) * width + first; start < stop; start += width) {
      this.fill(start, start + run, color);
    }
  }

  /** As `box`, for one row. */
  span(left: number, right: number, y: number, color: number): void {
    const { width } = this;
    if (y < 0 || y >= this.height || left >= width || right < 0 || right < left) return;
    const row = (y | 0) * width;
    this.fill(
      row + (left < 0 ? 0 : left | 0),
      row + (right < width ? (right | 0) + 1 : width),
      color,
    );
  }

  /** `data` holds `width` × `height` little-endian pixels. Those equal to `key` are skipped. */
  bitmap(x: number, y: number, width: number, height: number, data: Uint8Array, key = -1): void {
    const left = Math.max(x, 0);
    const right = Math.min(x + width, this.width);
    const bottom = Math.min(y + height, this.height);
    const { pixels } = this;
    for (let row = Math.max(y, 0); row < bottom; row++) {
      let from = ((row - y) * width + left - x) * 2;
      const end = row * this.width + right;
      for (let at = row * this.width + left; at < end; at++, from += 2) {
        const color = (data[from] as number) | ((data[from + 1] as number) << 8);
        if (color !== key) pixels[at] = color;
      }
    }
  }

  private fill(start: number, end: number, color: number): void {
    const { pixels, pairs } = this;
    if (end - start >= SHORT_RUN) {
      pixels.fill(color, start, end);
      return;
    }
    const pair = (color << 16) | (color & 0xffff);
    pixels[start] = color;
    pixels[end - 1] = color;
    for (let at = (start + 1) >> 1, last = end >> 1; at < last; at++) pairs[at] = pair;
  }
}
