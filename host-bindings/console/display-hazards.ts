/** Drawing calls whose clipping firmware 1.5.8 gets wrong, in ways that harm the firmware itself. */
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

/** Its bottom edge is a fill of its own. Without corners it is one fill, or four lines that clip well. */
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
  if (radius > 0) checkFill(context, x + radius, y + h - 1, w - 2 * radius, 1);
  else if (isFilled) checkFill(context, x, y, w, h);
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
