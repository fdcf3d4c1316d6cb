import fc from "fast-check";
import { expect, test } from "vitest";
import { Bitmap } from "../../runtime/bitmap.ts";
import { toIndexed } from "../../scenario/capture/palette.ts";
import { fuzz } from "../support/fuzz.ts";

/** How far each channel of each pixel is from what the app drew. */
function errorsOf(pixels) {
  const { indices, palette } = toIndexed(pixels);
  expect(palette.length).toBeLessThanOrEqual(256);
  const drawn = new Bitmap(pixels.length, 1, pixels).toRgb();
  return Array.from(drawn, (level, at) => Math.abs(level - palette[indices[(at / 3) | 0]][at % 3]));
}

test("up to 256 colours are kept exactly", () => {
  const property = fc.property(
    fc.uint16Array({ minLength: 1, maxLength: 256, size: "max" }),
    (colours) => {
      const pixels = new Uint16Array(2000).map((_, at) => colours[at] ?? colours[0]);
      expect(Math.max(...errorsOf(pixels))).toBe(0);
    },
  );
  fc.assert(property, fuzz(50));
});

test("a screen of every colour stays close to what was drawn", () => {
  const errors = errorsOf(new Uint16Array(2 ** 16).map((_, colour) => colour));
  // 256 even cells of the colour cube are 32 by 32 by 64 levels.
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThanOrEqual(32);
});
