/** Copies the screen to a board whose shell can only fill rectangles. */
import type { Size } from "../hardware.ts";
import type { DisplayDriver, Fill } from "./driver.ts";

/**
 * About two seconds' worth at 115200 baud. The rest is computed again from the frame that is then
 * current.
 */
const FILLS_PER_PASS = 250;
/** A value that is no RGB565 colour. */
const UNKNOWN = -1;

export interface Picture extends Size {
  readonly pixels: Uint16Array;
}

function paint(shown: Int32Array, stride: number, [x, y, width, height, colour]: Fill): void {
  for (let row = y; row < y + height; row++) {
    shown.fill(colour, row * stride + x, row * stride + x + width);
  }
}

function differences({ width, height, pixels }: Picture, from: Int32Array): Fill[] {
  const [shown, fills] = [from.slice(), [] as Fill[]];
  const runAt = (at: number, colour: number, most: number): number => {
    let run = 0;
    while (run < most && pixels[at + run] === colour) run++;
    return run;
  };
  for (const [at, colour] of pixels.entries()) {
    if (shown[at] === colour) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    const run = runAt(at, colour, width - x);
    let rows = 1;
    while (y + rows < height && runAt(at + rows * width, colour, run) === run) rows++;
    const fill: Fill = [x, y, run, rows, colour];
    fills.push(fill);
    paint(shown, width, fill);
  }
  return fills.sort((a, b) => b[2] * b[3] - a[2] * a[3]);
}

function commonestColour(pixels: Uint16Array): number {
  const counts = new Uint32Array(0x10000);
  let best = 0;
  for (const colour of pixels) {
    counts[colour] = (counts[colour] ?? 0) + 1;
    if ((counts[colour] ?? 0) > (counts[best] ?? 0)) best = colour;
  }
  return best;
}

/**
 * Returns fills that turn `shown` into the picture, the largest first, after a clear if that takes
 * fewer.
 */
export function fillsFor(picture: Picture, shown: Int32Array): Fill[] {
  const patches = differences(picture, shown);
  if (patches.length <= 1) return patches;
  const ground = commonestColour(picture.pixels);
  const afresh = differences(picture, new Int32Array(shown.length).fill(ground));
  if (afresh.length + 1 >= patches.length) return patches;
  return [[0, 0, picture.width, picture.height, ground], ...afresh];
}

type Turn = (work: (display: DisplayDriver) => Promise<void>) => Promise<void>;

export class Mirror {
  private readonly shown: Int32Array;
  /** The board's screen is left alone until the app has drawn. */
  private hasBegun = false;

  /** `panel` is the shared memory that the kernel flushes to. */
  constructor(
    private readonly panel: Picture,
    private readonly inTurn: Turn,
  ) {
    this.shown = new Int32Array(panel.pixels.length).fill(UNKNOWN);
  }

  forget(): void {
    this.shown.fill(UNKNOWN);
  }

  /** Brings the board nearer to the latest frame. Returns false if there was nothing to do. */
  async pass(): Promise<boolean> {
    const { panel, shown } = this;
    this.hasBegun ||= panel.pixels.some(Boolean);
    if (!this.hasBegun || panel.pixels.every((colour, at) => shown[at] === colour)) return false;
    const fills = fillsFor({ ...panel, pixels: panel.pixels.slice() }, shown);
    // Each fill is queued by itself, so that the app's calls get in between.
    for (const fill of fills.slice(0, FILLS_PER_PASS)) {
      await this.inTurn((display) => display.fill(fill));
      paint(shown, panel.width, fill);
    }
    await this.inTurn((display) => display.flush());
    return true;
  }
}
