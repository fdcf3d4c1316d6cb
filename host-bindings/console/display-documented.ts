import type { Display } from "../../devices/sim/console/display/display.ts";
import { FONTS } from "../../devices/sim/console/display/fonts.ts";
import type { CallingApp, Context } from "../context.ts";
import { DOCUMENTED, family } from "../define.ts";
import { bytesIn, i32 } from "../params.ts";
import { displayFor } from "./painter.ts";

const akira = family("display", { ...DOCUMENTED, needs: "display.write", cost: "shape" });

/** This delay lets an app's own flush come first, so that a frame is counted once. */
const UNBUFFERED_MICROS = 1000;

const flushingApps = new WeakSet<CallingApp>();

/** The documents make flushing optional, so draws show by themselves until an app first flushes. */
function drawOn(context: Context): Display {
  const display = displayFor(context);
  if (flushingApps.has(context.app)) display.touch();
  else display.showWithin(UNBUFFERED_MICROS);
  return display;
}

function toRgb565(rgb: number): number {
  return ((rgb >> 8) & 0xf800) | ((rgb >> 5) & 0x07e0) | ((rgb >> 3) & 0x001f);
}

export const DISPLAY_DOCUMENTED = [
  akira({
    name: "display_clear",
    doc: "Fills the screen. In this module a colour is 0xRRGGBB.",
    params: { color: i32 },
    brief: true,
    run: (context, { color }) => drawOn(context).clear(toRgb565(color)),
  }),
  akira({
    name: "display_pixel",
    cost: "work",
    doc: "Sets one pixel. The origin is at the top left, and all drawing is clipped.",
    params: { x: i32, y: i32, color: i32 },
    brief: true,
    run: (context, { x, y, color }) => drawOn(context).canvas.pixel(x, y, toRgb565(color)),
  }),
  akira({
    name: "display_rect",
    doc: "Fills a rectangle. Returns 0.",
    params: { x: i32, y: i32, width: i32, height: i32, color: i32 },
    brief: true,
    run: (context, { x, y, width, height, color }) =>
      drawOn(context).canvas.rect(x, y, width, height, toRgb565(color)),
  }),
  akira({
    name: "display_text",
    doc: "Draws len bytes of ASCII text in 7×10 cells, 8 pixels apart. Returns 0.",
    params: {
      x: i32,
      y: i32,
      text: { ...bytesIn("len"), kind: "string", cType: "const char *" },
      color: i32,
    },
    run: (context, { x, y, text, color }) =>
      drawOn(context).text(x, y, text, FONTS.small, toRgb565(color)),
  }),
  akira({
    name: "display_flush",
    doc: "Shows what has been drawn. Until an app first calls it, draws show within 1 ms; afterwards, at a flush or a pause of 50 ms.",
    params: {},
    cost: "frame",
    run({ app, board }) {
      flushingApps.add(app);
      board.display.flush();
    },
  }),
];
