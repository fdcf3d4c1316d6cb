import { describe, expect, test } from "vitest";
import { guest, launched } from "../../support/guest.ts";
import { puppet } from "../../support/puppet.ts";

const [RED, WHITE] = [0xf800, 0xffff];
const MAX = 2 ** 31 - 1;

const painter = (options) => puppet(["display.write"], options);

async function flushed(app) {
  await app.call("display_flush");
  return app.device.screen();
}

/** The box around every pixel that is not black, as left, top, right, bottom. */
function inkOf({ pixels, width }) {
  const box = [Infinity, Infinity, -1, -1];
  pixels.forEach((color, at) => {
    if (color === 0) return;
    const [x, y] = [at % width, Math.floor(at / width)];
    box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), y);
  });
  return box;
}

describe("flushing", () => {
  test("a draw shows once drawing has paused for 50 ms, and not before", async () => {
    const app = await painter();
    await app.call("display_pixel", 1, 1, RED);
    await app.device.advance(40);
    await app.call("display_pixel", 2, 2, RED);
    await app.device.advance(45);
    expect((await app.device.screen()).pixel(1, 1)).toBe(0);
    await app.device.advance(6);
    expect((await app.device.screen()).pixel(1, 1)).toBe(RED);
  });

  test("a flush cancels the timer, so the frame counts once", async () => {
    const app = await painter();
    await app.call("display_clear", RED);
    await app.call("display_flush");
    await app.device.advance("1s");
    expect((await app.device.report()).frames).toBe(1);
  });

  test("what an app drew just before it returned shows", async () => {
    const body = `(func (export "main") (drop (call $display_clear (i32.const ${RED}))))`;
    const device = await launched(guest(body, { capabilities: ["display.write"] }));
    await device.run();
    expect((await device.screen()).pixel(319, 239)).toBe(RED);
  });

  test("module akira takes 0xRRGGBB, and shows draws that never pause or flush", async () => {
    const body = `(func (export "_start") (loop
      (drop (call $akira.display_rect (i32.const 1) (i32.const 2) (i32.const 3) (i32.const 4) (i32.const 0xff8040)))
      (call $akira.sleep_ms (i32.const 10)) (br 0)))`;
    const device = await launched(guest(body, { capabilities: ["display.write"] }));
    await device.advance(5);
    const screen = await device.screen();
    expect([screen.pixel(1, 2), inkOf(screen)]).toEqual([0xfc08, [1, 2, 3, 5]]);
  });

  test("a raw write shows at once, and the next flush paints over it", async () => {
    const app = await painter();
    const pixel = Uint8Array.of(0x34, 0x12);
    expect(await app.call("display_raw_write_async", 5, 6, 1, 1, pixel, 2)).toBe(0);
    expect(await app.call("display_raw_wait")).toBe(0);
    expect((await app.device.screen()).pixel(5, 6)).toBe(0x1234);
    expect(await app.call("display_raw_write", 5, 6, 0, 1, pixel, 2)).toBe(-22);
    expect((await flushed(app)).pixel(5, 6)).toBe(0);
  });
});

describe("edges", () => {
  test("shapes just off the screen do not wrap round to the other side", async () => {
    const app = await painter();
    await app.call("display_rect_outline", -10, 50, 10, 10, RED);
    await app.call("display_rect", 320, 50, 10, 10, RED);
    await app.call("display_rect", 10, 240, 10, 10, RED);
    await app.call("display_rect", 10, -30, 10, 10, RED);
    await app.call("display_circle", -6, 100, 5, RED);
    await app.call("display_text", 320, 10, "off", RED);
    expect((await flushed(app)).pixels.some(Boolean)).toBe(false);
  });

  test.each([
    ["display_line", -MAX, -MAX, MAX, MAX],
    ["display_rect", -5, -5, MAX, MAX],
    ["display_circle_fill", 0, 0, MAX],
    ["display_circle", 100, 100 - MAX, MAX],
    ["display_triangle_fill", -MAX, -MAX, MAX, 0, 0, MAX],
    ["display_rounded_rect_fill", -(2 ** 30), -(2 ** 30), MAX, MAX, MAX],
  ])("%s of size 2^31 draws its part of the screen", async (name, ...args) => {
    const app = await painter();
    expect(await app.call(name, ...args, RED)).toBe(0);
    expect((await flushed(app)).pixel(100, 100)).toBe(RED);
  });

  test("a bitmap larger than its data is refused, and one past memory traps", async () => {
    const app = await painter();
    const data = new Uint8Array(8).fill(0xff);
    expect(await app.call("display_bitmap", 0, 0, 65_536, 65_536, data, 8)).toBe(-22);
    expect(await app.call("display_bitmap_transparent", 0, 0, -MAX, -MAX, data, 8, 0)).toBe(-22);
    expect(await app.call("display_bitmap", 0, 0, -2, 2, data, 8)).toBe(0);
    expect((await flushed(app)).pixels.some(Boolean)).toBe(false);
    const end = (await app.device.report()).memory.linear;
    expect(await app.call("display_bitmap", 0, 0, 2, 2, end - 8, 8)).toBe(0);
    const call = app.call("display_bitmap", 0, 0, 2, 2, end - 7, 8);
    await expect(call).rejects.toThrow(/out of bounds/);
  });

  test("the size is the board's, after rotation", async () => {
    const { hardware } = (await painter()).device;
    const display = { width: 64, height: 128, rotation: 90 };
    const app = await painter({ hardware: { ...hardware, display } });
    const out = app.buffer(8);
    await app.call("display_get_size", out, out + 4);
    expect([...new Int32Array(Uint8Array.from(await app.read(out, 8)).buffer)]).toEqual([128, 64]);
    expect(await app.call("display_get_width")).toBe(128);
    expect(await app.call("display_get_height")).toBe(64);
  });
});

describe("text", () => {
  const linesOf = async (app) => {
    await app.call("display_flush");
    return (await app.device.inspect("display")).lines;
  };

  test.each([
    ["display_text", 7, 10],
    ["display_text_large", 11, 18],
    ["display_text_huge", 16, 28],
  ])(
    "%s keeps to cells of %i by %i, and follows tabs and newlines",
    async (name, width, height) => {
      const app = await painter();
      for (let code = 33; code < 127; code++) {
        await app.call(name, 10, 20, `\n \t\x01${String.fromCharCode(code)}`, WHITE);
      }
      const [left, top, right, bottom] = inkOf(await flushed(app));
      const [x, y] = [10 + 5 * (width + 1), 20 + height + 2];
      for (const margin of [left - x, top - y, x + width - 1 - right, y + height - 1 - bottom]) {
        expect([0, 1]).toContain(margin);
      }
    },
  );

  test("only flushed text counts, and a caption joins its number", async () => {
    const app = await painter();
    await app.call("display_number", 66, 10, -42, WHITE);
    await app.call("display_text", 10, 10, "Score:", WHITE);
    expect((await app.device.inspect("display")).lines).toEqual([]);
    await app.call("akira.display_text", 10, 30, "Level up", 5, 0xffffff);
    expect(await linesOf(app)).toEqual(["Score: -42", "Level"]);
  });

  test("text that is painted over, erased or the colour of its ground no longer counts", async () => {
    const app = await painter();
    await app.call("display_text", 0, 0, "lives 3", WHITE);
    await app.call("display_rect", 48, 0, 8, 10, 0);
    await app.call("display_text", 48, 0, "8", WHITE);
    await app.call("display_text_large", 0, 40, "covered", WHITE);
    await app.call("display_circle_fill", 40, 70, 55, WHITE);
    await app.call("display_text", 200, 200, "erased", WHITE);
    await app.call("display_text", 200, 200, "erased", 0);
    expect(await linesOf(app)).toEqual(["lives 8"]);
    await app.call("display_clear", 0);
    expect(await linesOf(app)).toEqual([]);
  });

  test("text with a shadow counts once", async () => {
    const app = await painter();
    await app.call("display_text_large", 12, 12, "NEON RUN", RED);
    await app.call("display_text_large", 10, 10, "NEON RUN", WHITE);
    expect(await linesOf(app)).toEqual(["NEON RUN"]);
  });

  test("text still counts with a thin line through it, as far as it is on screen", async () => {
    const app = await painter();
    await app.call("display_text_large", -24, 0, "A GAME", WHITE);
    await app.call("display_hline", 0, 4, 320, RED);
    expect(await linesOf(app)).toEqual(["GAME"]);
  });
});

test.each([
  ["display_vline", [2, 1, 3], ["......", "..#...", "..#...", "..#...", "......", "......"]],
  [
    "display_triangle",
    [0, 0, 5, 0, 0, 5],
    ["######", "#...#.", "#..#..", "#.#...", "##....", "#....."],
  ],
  [
    "display_rounded_rect",
    [0, 0, 6, 6, 2],
    [".####.", "#....#", "#....#", "#....#", "#....#", ".####."],
  ],
])("%s paints its outline and nothing else", async (name, args, rows) => {
  const app = await painter();
  await app.call(name, ...args, WHITE);
  const screen = await flushed(app);
  const drawn = rows.map((row, y) =>
    [...row].map((_, x) => (screen.pixel(x, y) ? "#" : ".")).join(""),
  );
  expect(drawn).toEqual(rows);
  expect(screen.pixels.filter(Boolean)).toHaveLength(rows.join("").replaceAll(".", "").length);
});
