import { fromBase64 } from "../../../../support/bytes.ts";
import type { Size } from "../../../hardware.ts";
import { FILL_MODULE } from "./fill-module.ts";

/** Pixels, and a way to fill them. It does no clipping. */
export interface Surface {
  readonly pixels: Uint16Array;
  /** Fills `run` pixels from `start`, in each of `rows` rows that lie `stride` apart. */
  readonly fill: (start: number, run: number, rows: number, stride: number, color: number) => void;
}

const PIXELS_PER_PAGE = 2 ** 15;

let filler: WebAssembly.Module | undefined;

export function plainSurface(pixels: Uint16Array): Surface {
  return {
    pixels,
    fill(start, run, rows, stride, color) {
      for (let at = start; at < start + rows * stride; at += stride)
        pixels.fill(color, at, at + run);
    },
  };
}

/** Returns a surface that fills through `fill.wat`, for the buffer that apps draw on. */
export function fastSurface({ width, height }: Size): Surface {
  filler ??= new WebAssembly.Module(fromBase64(FILL_MODULE));
  const pages = Math.max(1, Math.ceil((width * height) / PIXELS_PER_PAGE));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(filler, { canvas: { memory } });
  const pixels = new Uint16Array(memory.buffer, 0, width * height);
  return { pixels, fill: exports.fill as Surface["fill"] };
}
