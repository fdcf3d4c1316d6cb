import { DeviceError } from "../../devices/errno.ts";
import { FONTS, type Font } from "../../devices/sim/console/display/fonts.ts";
import { encodeUtf8, viewOf } from "../../support/bytes.ts";
import { family, type HostFunction, type Traits } from "../define.ts";
import { bytesIn, cBytes, i32, intOut } from "../params.ts";
import { checkBitmap } from "./display-hazards.ts";
import { buffered } from "./painter.ts";

export const DISPLAY_TRAITS: Partial<Traits> = {
  needs: "display.write",
  deniedIn: { "1.5.8": -13 },
  fidelity: "exact",
  cost: "shape",
};

const env = family("display", DISPLAY_TRAITS);
const newer = family("display", { needs: "display.write", since: "console", cost: "shape" });

const IMAGE = { x: i32, y: i32, w: i32, h: i32, data: bytesIn("data_size") };
const SHORT_DATA = { EINVAL: "data_size is under w × h × 2" };

function checked(data: Uint8Array, w: number, h: number): Uint8Array {
  if (data.length < w * h * 2) throw new DeviceError("EINVAL");
  return data;
}

function textIn(font: Font, name: string, declare: typeof env): HostFunction {
  return declare({
    name,
    doc: `Draws ASCII text in ${font.width}×${font.height} cells, ${font.advance} pixels apart, with no background and no wrapping. It follows \\n and \\t.`,
    params: { x: i32, y: i32, text: cBytes, color: i32 },
    fidelity: "modelled",
    run: (context, { x, y, text, color }) => buffered(context).text(x, y, text, font, color),
  });
}

function rawWrite(name: string, doc: string, declare: typeof env): HostFunction {
  return declare({
    name,
    doc,
    params: IMAGE,
    errors: { EINVAL: "w or h is not positive, or data_size is under w × h × 2" },
    fidelity: "modelled",
    cost: "frame",
    run({ board }, { x, y, w, h, data }) {
      if (w <= 0 || h <= 0) throw new DeviceError("EINVAL");
      board.display.writeRaw(x, y, w, h, checked(data, w, h));
    },
  });
}

export const DISPLAY = [
  env({
    name: "display_clear",
    doc: "Fills the screen. In this module a colour is RGB565, in the low 16 bits.",
    params: { color: i32 },
    brief: true,
    run: (context, { color }) => buffered(context).clear(color),
  }),
  env({
    name: "display_flush",
    doc: "Shows what has been drawn. Without it, that shows once drawing has paused for 50 ms.",
    params: {},
    cost: "frame",
    run: ({ board }) => board.display.flush(),
  }),
  env({
    name: "display_get_size",
    cost: "work",
    doc: "Writes the screen's width and height.",
    params: { w_out: intOut, h_out: intOut },
    run({ board }, { w_out, h_out }) {
      viewOf(w_out).setInt32(0, board.display.canvas.width, true);
      viewOf(h_out).setInt32(0, board.display.canvas.height, true);
    },
  }),
  newer({
    name: "display_get_width",
    cost: "work",
    doc: "The screen's width in pixels.",
    params: {},
    denied: 0,
    run: ({ board }) => board.display.canvas.width,
  }),
  newer({
    name: "display_get_height",
    cost: "work",
    doc: "The screen's height in pixels.",
    params: {},
    denied: 0,
    run: ({ board }) => board.display.canvas.height,
  }),
  textIn(FONTS.small, "display_text", env),
  textIn(FONTS.large, "display_text_large", env),
  textIn(FONTS.huge, "display_text_huge", newer),
  env({
    name: "display_number",
    doc: "Draws a signed decimal number in the small font.",
    params: { x: i32, y: i32, value: i32, color: i32 },
    fidelity: "modelled",
    brief: true,
    run: (context, { x, y, value, color }) =>
      buffered(context).text(x, y, encodeUtf8(`${value}`), FONTS.small, color),
  }),
  env({
    name: "display_bitmap",
    doc: "Draws w × h RGB565 pixels, given row by row.",
    params: IMAGE,
    errors: SHORT_DATA,
    run(context, { x, y, w, h, data }) {
      const pixels = checked(data, w, h);
      checkBitmap(context, x, y, w, h);
      buffered(context).canvas.bitmap(x, y, w, h, pixels);
    },
  }),
  env({
    name: "display_bitmap_transparent",
    doc: "As display_bitmap, but skips the pixels that equal key.",
    params: { ...IMAGE, key: i32 },
    errors: SHORT_DATA,
    run(context, { x, y, w, h, data, key }) {
      const pixels = checked(data, w, h);
      buffered(context).canvas.bitmap(x, y, w, h, pixels, key & 0xffff);
    },
  }),
  rawWrite(
    "display_raw_write",
    "Sends RGB565 pixels straight to the panel, as one frame. The next flush paints over them.",
    env,
  ),
  rawWrite(
    "display_raw_write_async",
    "As display_raw_write. The simulated panel has the pixels by the time the call returns.",
    newer,
  ),
  newer({
    name: "display_raw_wait",
    cost: "work",
    doc: "Waits for display_raw_write_async to finish, which on the simulated panel it always has.",
    params: {},
    run: () => 0,
  }),
];
