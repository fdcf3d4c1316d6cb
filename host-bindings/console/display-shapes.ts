import { circle, roundedRect } from "../../devices/sim/console/display/curves.ts";
import { filledTriangle, line, outline } from "../../devices/sim/console/display/lines.ts";
import { clamp } from "../../support/clamp.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { i32 } from "../params.ts";
import { DISPLAY_TRAITS } from "./display.ts";
import { checkCurve, checkFill, checkRounded, checkTriangle } from "./display-hazards.ts";
import { buffered } from "./painter.ts";

const env = family("display", DISPLAY_TRAITS);
const shape: typeof env = (definition) => env({ ...definition, brief: true });

const BOX = { x: i32, y: i32, w: i32, h: i32 };
const CIRCLE = { cx: i32, cy: i32, r: i32, color: i32 };
const TRIANGLE = { x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32, color: i32 };

function fill(context: Context, x: number, y: number, w: number, h: number, color: number): void {
  checkFill(context, x, y, w, h);
  buffered(context).canvas.rect(x, y, w, h, color);
}

export const DISPLAY_SHAPES = [
  shape({
    name: "display_pixel",
    cost: "work",
    doc: "Sets one pixel. The origin is at the top left, and all drawing is clipped.",
    params: { x: i32, y: i32, color: i32 },
    run: (context, { x, y, color }) => buffered(context).canvas.pixel(x, y, color),
  }),
  shape({
    name: "display_rect",
    doc: "Fills a rectangle.",
    params: { ...BOX, color: i32 },
    run: (context, { x, y, w, h, color }) => fill(context, x, y, w, h, color),
  }),
  shape({
    name: "display_rect_outline",
    doc: "Outlines a rectangle.",
    params: { ...BOX, color: i32 },
    run: (context, { x, y, w, h, color }) => outline(buffered(context).canvas, x, y, w, h, color),
  }),
  shape({
    name: "display_rounded_rect",
    doc: "Outlines a rectangle with round corners. The radius is at most half the shorter side.",
    params: { ...BOX, radius: i32, color: i32 },
    run: (context, { x, y, w, h, radius, color }) => {
      checkRounded(context, x, y, w, h, radius, false);
      roundedRect(buffered(context).canvas, x, y, w, h, radius, color, false);
    },
  }),
  shape({
    name: "display_rounded_rect_fill",
    doc: "Fills a rectangle with round corners. The radius is at most half the shorter side.",
    params: { ...BOX, radius: i32, color: i32 },
    run: (context, { x, y, w, h, radius, color }) => {
      checkRounded(context, x, y, w, h, radius, true);
      roundedRect(buffered(context).canvas, x, y, w, h, radius, color, true);
    },
  }),
  shape({
    name: "display_hline",
    doc: "Draws len pixels to the right.",
    params: { x: i32, y: i32, len: i32, color: i32 },
    run: (context, { x, y, len, color }) => fill(context, x, y, len, 1, color),
  }),
  shape({
    name: "display_vline",
    doc: "Draws len pixels downwards.",
    params: { x: i32, y: i32, len: i32, color: i32 },
    run: (context, { x, y, len, color }) => fill(context, x, y, 1, len, color),
  }),
  shape({
    name: "display_line",
    doc: "Draws a line, both ends included.",
    params: { x0: i32, y0: i32, x1: i32, y1: i32, color: i32 },
    run: (context, { x0, y0, x1, y1, color }) =>
      line(buffered(context).canvas, x0, y0, x1, y1, color),
  }),
  shape({
    name: "display_circle",
    doc: "Outlines a circle.",
    params: CIRCLE,
    run: (context, { cx, cy, r, color }) =>
      circle(buffered(context).canvas, cx, cy, r, color, false),
  }),
  shape({
    name: "display_circle_fill",
    doc: "Fills a circle.",
    params: CIRCLE,
    run: (context, { cx, cy, r, color }) => {
      checkCurve(context, cx, cx, cy, r);
      circle(buffered(context).canvas, cx, cy, r, color, true);
    },
  }),
  shape({
    name: "display_triangle",
    doc: "Outlines a triangle.",
    params: TRIANGLE,
    run(context, { x0, y0, x1, y1, x2, y2, color }) {
      const { canvas } = buffered(context);
      line(canvas, x0, y0, x1, y1, color);
      line(canvas, x1, y1, x2, y2, color);
      line(canvas, x2, y2, x0, y0, color);
    },
  }),
  shape({
    name: "display_triangle_fill",
    doc: "Fills a triangle.",
    params: TRIANGLE,
    run: (context, { x0, y0, x1, y1, x2, y2, color }) => {
      checkTriangle(context, x0, y0, x1, y1, x2, y2);
      filledTriangle(buffered(context).canvas, x0, y0, x1, y1, x2, y2, color);
    },
  }),
  shape({
    name: "display_progress_bar",
    doc: "Draws a box in bg, fills value / max_val of it in fg, and outlines it in fg.",
    params: { ...BOX, value: i32, max_val: i32, fg: i32, bg: i32 },
    run(context, { x, y, w, h, value, max_val, fg, bg }) {
      const { canvas } = buffered(context);
      if (max_val <= 0 || w <= 0) return;
      const done = clamp(value, 0, max_val);
      fill(context, x, y, w, h, bg);
      canvas.rect(x, y, Math.floor((done * w) / max_val), h, fg);
      outline(canvas, x, y, w, h, fg);
    },
  }),
];
