/**
 * Counters and pixels in shared memory. The main thread reads them at any time, even after it has had
 * to end a kernel whose guest would not stop.
 */
import type { Size } from "../../devices/hardware.ts";

export const BOARD_GAUGE = { micros: 0, frames: 1 } as const;

export interface BoardMeterData extends Size {
  readonly gauges: Float64Array;
  readonly pixels: Uint16Array;
}

/** In bytes, except for `handles`. */
export const APP_GAUGE = { used: 0, peak: 1, linear: 2, handles: 3 } as const;

/** One installed app's, over all its runs. */
export interface AppMeterData {
  readonly app: string;
  readonly quota: number;
  readonly gauges: Float64Array;
  /** The next three go by the module's imports. */
  readonly names: readonly string[];
  readonly calls: Float64Array;
  readonly denied: Float64Array;
}

function counters(count: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(count * Float64Array.BYTES_PER_ELEMENT));
}

export function createBoardMeter({ width, height }: Size): BoardMeterData {
  const pixels = new Uint16Array(new SharedArrayBuffer(width * height * 2));
  return { width, height, pixels, gauges: counters(Object.keys(BOARD_GAUGE).length) };
}

export function createAppMeter(app: string, quota: number, names: readonly string[]): AppMeterData {
  const gauges = counters(Object.keys(APP_GAUGE).length);
  return {
    app,
    quota,
    names,
    gauges,
    calls: counters(names.length),
    denied: counters(names.length),
  };
}
