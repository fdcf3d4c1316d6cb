import type { Canvas } from "./canvas.ts";
import { outline } from "./lines.ts";

// The firmware walks an eighth of a midpoint circle and mirrors it. These give the same pixels row
// by row, so that a shape costs only the rows on screen, whatever its radius. The arithmetic
// avoids -0, which would make the engine treat every coordinate as a double.

/** Returns the last step of that walk at which it is still `distance` or more from the centre. */
function lastStepAt(radius: number, distance: number): number {
  return (Math.ceil(Math.sqrt((radius - distance) * (radius + distance) + distance)) - 1) | 0;
}

/** Returns how far the circle reaches sideways, `row` rows from its centre. */
export function reach(radius: number, row: number): number {
  const walked = Math.ceil(Math.sqrt((radius - row) * (radius + row) + 0.25) - 0.5) | 0;
  return walked >= row ? walked : lastStepAt(radius, row);
}

/**
 * Draws four quarter circles, whose centres are the corners of a box. Filled, they are joined by
 * rows.
 */
function corners(
  canvas: Canvas,
  left: number,
  top: number,
  right: number,
  bottom: number,
  radius: number,
  color: number,
  filled: boolean,
): void {
  for (let down = -1; down <= 1; down += 2) {
    const centre = down < 0 ? top : bottom;
    const first = Math.max(0, down < 0 ? centre - canvas.height + 1 : 0 - centre);
    const last = Math.min(radius, down < 0 ? centre : canvas.height - 1 - centre);
    let outer = first <= last ? reach(radius, first) : 0;
    for (let row = first; row <= last; row++) {
      const y = down < 0 ? centre - row : centre + row;
      const next = row < radius ? reach(radius, row + 1) : -1;
      if (filled) canvas.box(left - outer, y, right + outer, y, color);
      else {
        const inner = Math.min(outer, next + 1);
        canvas.box(left - outer, y, left - inner, y, color);
        canvas.box(right + inner, y, right + outer, y, color);
      }
      outer = next;
    }
  }
  if (filled && Math.min(top, bottom) < 0) canvas.rowAbove(left - radius, right + radius, color);
}

export function circle(
  canvas: Canvas,
  x: number,
  y: number,
  radius: number,
  color: number,
  filled: boolean,
): void {
  if (radius > 0) corners(canvas, x, y, x, y, radius, color, filled);
}

export function roundedRect(
  canvas: Canvas,
  x: number,
  y: number,
  width: number,
  height: number,
  wanted: number,
  color: number,
  filled: boolean,
): void {
  if (width <= 0 || height <= 0) return;
  const radius = Math.min(wanted, Math.min(width, height) >> 1);
  if (radius <= 0) {
    if (filled) canvas.rect(x, y, width, height, color);
    else outline(canvas, x, y, width, height, color);
    return;
  }
  const left = x + radius;
  const top = y + radius;
  const right = x + width - 1 - radius;
  const bottom = y + height - 1 - radius;
  if (filled && radius === 1) {
    // The firmware leaves out the top and bottom rows at this radius.
    canvas.rect(x, Math.min(top, bottom), width, Math.abs(bottom - top) + 1, color);
    return;
  }
  if (filled) canvas.rect(x, top, width, height - 2 * radius, color);
  else {
    canvas.rect(left, y, width - 2 * radius, 1, color);
    canvas.rect(left, y + height - 1, width - 2 * radius, 1, color);
    canvas.rect(x, top, 1, height - 2 * radius, color);
    canvas.rect(x + width - 1, top, 1, height - 2 * radius, color);
  }
  corners(canvas, left, top, right, bottom, radius, color, filled);
}
