import type { Size } from "../../../hardware.ts";
import { CYCLES, type Workload } from "../../../workload.ts";
import { plainSurface, type Surface } from "./surface.ts";

/** Takes the filled rows that lie above the screen. Without one they are dropped. */
export interface AboveScreen {
  /** The columns are on screen, both included. Called only if the top row has another colour there. */
  fill(left: number, right: number, color: number): void;
  beforeFlush?(): void;
  onClear?(): void;
}

/** RGB565 pixels, row by row. A colour is the low 16 bits of its number. All drawing is clipped. */
export class Canvas implements Size {
  above: AboveScreen | undefined;
  /**
   * A shape that starts at this row or below is charged for, and need not be painted. It is never 0,
   * since `above` reads the top row.
   */
  firstIdleRow: number;
  readonly pixels: Uint16Array;
  private readonly fill: Surface["fill"];

  constructor(
    readonly width: number,
    readonly height: number,
    surface = plainSurface(new Uint16Array(width * height)),
    /** Drawing adds what it would cost the firmware. */
    readonly work: Pick<Workload, "cycles"> = { cycles: 0 },
  ) {
    this.firstIdleRow = height;
    this.pixels = surface.pixels;
    this.fill = surface.fill;
  }

  clear(color: number): void {
    const { length } = this.pixels;
    this.work.cycles += length * CYCLES.fill;
    if (length > 0) this.fill(0, length, 1, length, color);
    this.above?.onClear?.();
  }

  pixel(x: number, y: number, color: number): void {
    this.work.cycles += CYCLES.plot;
    if (x >= 0 && x < this.width && y >= 0 && y < this.height) {
      this.pixels[y * this.width + x] = color;
    }
  }

  /** `ink` holds a row and a column for each pixel, counted from `x` and `y`. */
  stamp(x: number, y: number, ink: Uint8Array, color: number): void {
    const { pixels, width, height } = this;
    this.work.cycles += (ink.length >> 1) * CYCLES.plot;
    if (y >= this.firstIdleRow) return;
    for (let at = 0; at < ink.length; at += 2) {
      const row = y + (ink[at] as number);
      const column = x + (ink[at + 1] as number);
      if (column >= 0 && column < width && row >= 0 && row < height) {
        pixels[row * width + column] = color;
      }
    }
  }

  rect(x: number, y: number, width: number, height: number, color: number): void {
    if (height <= 0) return;
    if (y + height > 0) this.box(x, y, x + width - 1, y + height - 1, color);
    else this.rowAbove(x, x + width - 1, color);
  }

  /** A filled row that lies above the screen, from edge to edge. */
  rowAbove(left: number, right: number, color: number): void {
    if (!this.above) return;
    const last = Math.min(right, this.width - 1);
    let x = Math.max(left, 0);
    while (x <= last && this.pixels[x] === (color & 0xffff)) x++;
    if (x <= last) this.above.fill(x, last, color & 0xffff);
  }

  /** Fills from edge to edge, both included. */
  box(left: number, top: number, right: number, bottom: number, color: number): void {
    const { width, height } = this;
    const x = Math.max(left, 0);
    const y = Math.max(top, 0);
    const run = Math.min(right + 1, width) - x;
    const rows = Math.min(bottom + 1, height) - y;
    if (run <= 0 || rows <= 0) return;
    this.work.cycles += CYCLES.plot + run * rows * CYCLES.fill;
    if (y >= this.firstIdleRow) return;
    // Most of an outline is single pixels, which are not worth a call.
    if (run === 1 && rows === 1) this.pixels[y * width + x] = color;
    else this.fill(y * width + x, run, rows, width, color);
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
      this.work.cycles += Math.max(0, right - left) * CYCLES.copy;
      for (let at = row * this.width + left; at < end; at++, from += 2) {
        const color = (data[from] as number) | ((data[from + 1] as number) << 8);
        if (color !== key) pixels[at] = color;
      }
    }
  }
}
