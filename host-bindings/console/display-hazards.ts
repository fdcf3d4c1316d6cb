/** Drawing calls whose clipping firmware 1.5.8 gets wrong, in ways that harm the firmware itself. */
import { reach } from "../../devices/sim/console/display/curves.ts";
import { crossing } from "../../devices/sim/console/display/lines.ts";
import type { Context } from "../context.ts";

/** The firmware's frame buffer is as large as its largest panel, whichever the board has. */
const FRAME_BUFFER_PIXELS = 400 * 240;
const INT32_MAX = 2 ** 31 - 1;

/** The firmware paints a fill's first row before it looks whether that row is on the screen. */
export function checkFill(
  { app, board }: Context,
  x: number,
  y: number,
  w: number,
  h: number,
): void {
  if (w <= 0 || h <= 0) return;
  if (x + w > INT32_MAX) app.hitsDefect("fill-wraps");
  const { width, height } = board.display.canvas;
  if (y < height || x >= width || x + w <= 0) return;
  if (y * width + Math.min(x + w, width) > FRAME_BUFFER_PIXELS) app.hitsDefect("fill-below-screen");
}

/** The first row that lies wholly past the frame buffer, and below the screen. */
function firstStrayRow({ board }: Context): number {
  const { width, height } = board.display.canvas;
  return Math.max(Math.ceil(FRAME_BUFFER_PIXELS / width), height);
}

/** Without corners it is one fill, or four lines that clip well. With them, its edges are fills. */
export function checkRounded(
  context: Context,
  x: number,
  y: number,
  w: number,
  h: number,
  wanted: number,
  isFilled: boolean,
): void {
  const radius = Math.min(wanted, Math.min(w, h) >> 1);
  if (radius <= 0) {
    if (isFilled) checkFill(context, x, y, w, h);
  } else if (isFilled) {
    checkCurve(context, x + radius, x + w - 1 - radius, y + h - 1 - radius, radius);
  } else checkFill(context, x + radius, y + h - 1, w - 2 * radius, 1);
}

/** The lower half of a disc, or of two quarters whose centres are `left` and `right`. Each row is a fill. */
export function checkCurve(
  context: Context,
  left: number,
  right: number,
  y: number,
  radius: number,
): void {
  const row = Math.max(firstStrayRow(context), y);
  if (radius <= 0 || row > y + radius) return;
  const side = reach(radius, row - y);
  checkRow(context, left - side, right + side, row);
}

export function checkTriangle(
  context: Context,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
): void {
  const row = firstStrayRow(context);
  if (y0 < row && y1 < row && y2 < row) return;
  const corners = [
    [x0, y0],
    [x1, y1],
    [x2, y2],
  ] as const;
  const reached = corners.flatMap(([x, y]) => {
    const above = corners.filter(([, other]) => other < row);
    return y < row ? [] : [x, ...above.map(([xa, ya]) => crossing(xa, ya, x, y, row))];
  });
  checkRow(context, Math.min(...reached), Math.max(...reached), row);
}

function checkRow(context: Context, left: number, right: number, y: number): void {
  checkFill(context, left, y, Math.min(right, INT32_MAX - 1) - left + 1, 1);
}

/** The firmware copies each row that is level with the screen, with a length that may be negative. */
export function checkBitmap(
  { app, board }: Context,
  x: number,
  y: number,
  w: number,
  h: number,
): void {
  const { width, height } = board.display.canvas;
  const isLevel = w > 0 && h > 0 && y < height && y + h > 0;
  if (isLevel && (x > width || x + w < 0)) app.hitsDefect("bitmap-beside-screen");
}
