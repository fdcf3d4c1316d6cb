import { CYCLES } from "../../../workload.ts";
import type { Canvas } from "./canvas.ts";

/**
 * Bresenham's line, both ends drawn. After `n` steps along its longer axis it has taken
 * round(n × short / long) along the other, so the part off screen is skipped, not walked.
 */
export function line(
  canvas: Canvas,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  color: number,
): void {
  const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
  const start = steep ? y0 : x0;
  const along = steep ? y1 - y0 : x1 - x0;
  const across = steep ? x1 - x0 : y1 - y0;
  const edge = (steep ? canvas.height : canvas.width) - 1;
  const long = Math.abs(along);
  const short = Math.abs(across);
  const forward = along < 0 ? -1 : 1;
  const sideways = across < 0 ? -1 : 1;

  const first = Math.max(0, along < 0 ? start - edge : 0 - start);
  const last = Math.min(long, along < 0 ? start : edge - start);
  // The firmware walks the whole line, on the screen or not.
  canvas.work.cycles += (long + 1) * CYCLES.plot;
  if (first > last || Math.min(y0, y1) >= canvas.firstIdleRow) return;
  let side = steep ? x0 : y0;
  let error = long;
  if (first > 0) {
    // The product can pass 2^53.
    const skipped = 2n * BigInt(first) * BigInt(short) + BigInt(long);
    side += sideways * Number(skipped / BigInt(2 * long));
    error = Number(skipped % BigInt(2 * long));
  }
  const { pixels, width, height } = canvas;
  const sides = steep ? width : height;
  const sideStride = steep ? 1 : width;
  const stride = steep ? width : 1;
  let at = (along < 0 ? start - first : start + first) * stride;
  for (let step = first; step <= last; step++, at += forward * stride) {
    if (side >= 0 && side < sides) pixels[at + side * sideStride] = color;
    error += 2 * short;
    if (error >= 2 * long) {
      error -= 2 * long;
      side += sideways;
    }
  }
}

export function outline(
  canvas: Canvas,
  x: number,
  y: number,
  width: number,
  height: number,
  color: number,
): void {
  if (width <= 0 || height <= 0) return;
  const right = x + width - 1;
  const bottom = y + height - 1;
  canvas.box(x, y, right, y, color);
  canvas.box(x, bottom, right, bottom, color);
  canvas.box(x, y, x, bottom, color);
  canvas.box(right, y, right, bottom, color);
}

/** Returns where an edge crosses row `y`, by C's truncating division. */
export function crossing(xa: number, ya: number, xb: number, yb: number, y: number): number {
  return ya === yb ? xa : (xa + Math.trunc(((xb - xa) * (y - ya)) / (yb - ya))) | 0;
}

export function filledTriangle(
  canvas: Canvas,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  color: number,
): void {
  if (y0 > y1) filledTriangle(canvas, x1, y1, x0, y0, x2, y2, color);
  else if (y1 > y2) filledTriangle(canvas, x0, y0, x2, y2, x1, y1, color);
  else {
    const last = Math.min(y2, canvas.height - 1);
    for (let y = Math.max(y0, 0); y <= last; y++) {
      const a = crossing(x0, y0, x2, y2, y);
      const b = y <= y1 ? crossing(x0, y0, x1, y1, y) : crossing(x1, y1, x2, y2, y);
      canvas.box(Math.min(a, b), y, Math.max(a, b), y, color);
    }
    if (y0 >= 0 || !canvas.above) return;
    const long = edge(x0, y0, x2, y2);
    rowsAbove(canvas, [long, edge(x0, y0, x1, y1)], y0, Math.min(y1, -1), color);
    rowsAbove(canvas, [long, edge(x1, y1, x2, y2)], y1 + 1, Math.min(y2, -1), color);
  }
}

type Edge = (y: number) => number;

function edge(xa: number, ya: number, xb: number, yb: number): Edge {
  return (y) => crossing(xa, ya, xb, yb, y);
}

/**
 * The rows between two edges, from `top` to `bottom`, all above the screen. Each edge moves one way, so
 * rows whose ends are alike on screen lie together, and the work follows the screen's width.
 */
function rowsAbove(
  canvas: Canvas,
  edges: readonly [Edge, Edge],
  top: number,
  bottom: number,
  color: number,
): void {
  if (top > bottom) return;
  const clipped = (at: Edge, y: number): number => Math.min(Math.max(at(y), -1), canvas.width);
  const [a, b] = [clipped(edges[0], top), clipped(edges[1], top)];
  if (a === clipped(edges[0], bottom) && b === clipped(edges[1], bottom)) {
    canvas.rowAbove(Math.min(a, b), Math.max(a, b), color);
    return;
  }
  const middle = Math.floor((top + bottom) / 2);
  rowsAbove(canvas, edges, top, middle, color);
  rowsAbove(canvas, edges, middle + 1, bottom, color);
}
