/** The shapes skip what is off screen. Here each is held against its textbook, step by step. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Canvas } from "../../../devices/sim/console/display/canvas.ts";
import { circle, roundedRect } from "../../../devices/sim/console/display/curves.ts";
import { filledTriangle, line } from "../../../devices/sim/console/display/lines.ts";
import { fastSurface } from "../../../devices/sim/console/display/surface.ts";
import { fuzz } from "../../support/fuzz.ts";

const [WIDTH, HEIGHT] = [40, 30];
const place = fc.oneof(fc.integer({ min: -15, max: 55 }), fc.integer({ min: -300, max: 300 }));
const size = fc.oneof(fc.integer({ min: -1, max: 24 }), fc.integer({ min: 1, max: 400 }));

function picture(draw) {
  const canvas = new Canvas(WIDTH, HEIGHT);
  draw(canvas);
  return canvas.pixels.join("").replace(new RegExp(`.{${WIDTH}}`, "g"), "$&\n");
}

function span(canvas, from, to, y) {
  for (let x = Math.max(from, 0); x <= Math.min(to, WIDTH); x++) canvas.pixel(x, y, 1);
}

/** A quarter of a midpoint circle, as offsets from its centre. */
function* quarter(radius) {
  for (let far = radius, near = 0, error = 1 - radius; far >= near; ) {
    yield [far, near];
    yield [near, far];
    near++;
    if (error >= 0) error -= 2 * --far;
    error += 2 * near + 1;
  }
}

function mirror(canvas, [left, top, right, bottom], [dx, dy], filled) {
  for (const y of [top - dy, bottom + dy]) {
    if (filled) span(canvas, left - dx, right + dx, y);
    else for (const x of [left - dx, right + dx]) canvas.pixel(x, y, 1);
  }
}

test("a box has the same pixels on either surface, and none beside it", () => {
  const edge = fc.oneof(place, fc.integer());
  const fast = new Canvas(WIDTH, HEIGHT, fastSurface({ width: WIDTH, height: HEIGHT }));
  const boxes = fc.tuple(edge, edge, edge, edge, fc.integer());
  const property = fc.property(boxes, ([left, top, right, bottom, color]) => {
    const expected = new Uint16Array(WIDTH * HEIGHT).map((_, at) => {
      const [x, y] = [at % WIDTH, Math.floor(at / WIDTH)];
      return x >= left && x <= right && y >= top && y <= bottom ? color : 0;
    });
    for (const canvas of [fast, new Canvas(WIDTH, HEIGHT)]) {
      canvas.pixels.fill(0);
      canvas.box(left, top, right, bottom, color);
      expect(canvas.pixels.join()).toBe(expected.join());
    }
  });
  fc.assert(property, fuzz(1000));
});

test("a line has Bresenham's pixels wherever it starts and ends", () => {
  const walk = (canvas, x, y, toX, toY) => {
    const [dx, dy] = [Math.abs(toX - x), Math.abs(toY - y)];
    const [stepX, stepY] = [Math.sign(toX - x), Math.sign(toY - y)];
    for (let error = dx - dy, left = Math.max(dx, dy); left >= 0; left--) {
      canvas.pixel(x, y, 1);
      const twice = 2 * error;
      if (twice >= -dy) [error, x] = [error - dy, x + stepX];
      if (twice <= dx) [error, y] = [error + dx, y + stepY];
    }
  };
  const property = fc.property(fc.tuple(place, place, place, place), (ends) => {
    expect(picture((c) => line(c, ...ends, 1))).toBe(picture((c) => walk(c, ...ends)));
  });
  fc.assert(property, fuzz(1000));
});

test("a circle has the midpoint algorithm's pixels, outlined or filled", () => {
  const property = fc.property(place, place, size, fc.boolean(), (x, y, radius, filled) => {
    const expected = picture((canvas) => {
      if (radius <= 0) return;
      for (const offset of quarter(radius)) mirror(canvas, [x, y, x, y], offset, filled);
    });
    expect(picture((canvas) => circle(canvas, x, y, radius, 1, filled))).toBe(expected);
  });
  fc.assert(property, fuzz(1000));
});

test("a rounded rectangle is four quarter circles and what joins them", () => {
  const shapes = fc.tuple(place, place, size, size, size);
  const property = fc.property(shapes, fc.boolean(), ([x, y, w, h, wanted], filled) => {
    const expected = picture((canvas) => {
      if (w <= 0 || h <= 0) return;
      const r = Math.max(0, Math.min(wanted, w >> 1, h >> 1));
      const centres = [x + r, y + r, x + w - 1 - r, y + h - 1 - r];
      for (let row = y + r; row < y + h - r; row++) {
        mirror(canvas, [x, row, x + w - 1, row], [0, 0], filled);
      }
      if (!filled) mirror(canvas, centres, [0, r], true);
      for (const offset of quarter(r)) {
        const isLeftOut = filled && r > 0 && offset[0] === 0;
        if (!isLeftOut) mirror(canvas, centres, offset, filled);
      }
    });
    expect(picture((c) => roundedRect(c, x, y, w, h, wanted, 1, filled))).toBe(expected);
  });
  fc.assert(property, fuzz(1000));
});

test("no 32-bit arguments make a shape touch more rows or pixels than the screen has", () => {
  const numbers = fc.array(fc.integer(), { minLength: 6, maxLength: 6 });
  const property = fc.property(numbers, fc.boolean(), ([a, b, c, d, e, f], filled) => {
    let steps = 0;
    const canvas = new Canvas(WIDTH, HEIGHT);
    canvas.pixel = canvas.box = () => expect(++steps).toBeLessThan(12 * HEIGHT);
    line(canvas, a, b, c, d, 1);
    circle(canvas, a, b, c, 1, filled);
    roundedRect(canvas, a, b, c, d, e, 1, filled);
    filledTriangle(canvas, a, b, c, d, e, f, 1);
  });
  fc.assert(property, fuzz());
});
