import { describe, expect, test } from "vitest";
import { guest, launched } from "../support/guest.ts";

/** Writes its title once, adds a box with each frame, and strays above the screen in frame 20. */
const SKETCH = guest(
  `(data (i32.const 16) "TITLE\\00")
  (func (export "main") (local $n i32)
    (drop (call $display_text (i32.const 8) (i32.const 100) (i32.const 16) (i32.const 0xffff)))
    (loop $ever
      (drop (call $display_rect (local.get $n) (i32.const 0) (i32.const 1) (i32.const 50) (local.get $n)))
      (drop (call $display_line (local.get $n) (i32.const 200) (i32.const 0) (i32.const 230) (local.get $n)))
      (if (i32.eq (local.get $n) (i32.const 20))
        (then (drop (call $display_rect (i32.const 5) (i32.const -9) (i32.const 1) (i32.const 2) (i32.const 5)))))
      (if (i32.eq (local.get $n) (i32.const 30))
        (then (drop (call $display_rect (i32.const 6) (i32.const -9) (i32.const 1) (i32.const 2) (i32.const 5)))))
      (drop (call $display_flush))
      (local.set $n (i32.add (local.get $n) (i32.const 1)))
      (drop (call $delay (i32.const 20000)))
      (br $ever)))`,
  { capabilities: ["display.write"] },
);

async function outputsOf(device) {
  return {
    pixels: Buffer.from(device.display.copyPixels().buffer).toString("base64"),
    display: await device.inspect("display"),
    report: await device.report(),
    warnings: device.warnings,
  };
}

describe("a replay that skips its painting", () => {
  test.each([
    ["draws each frame whole", "examples/neon-run/neon-run.wat", {}],
    [
      "draws each frame whole, in device time",
      "examples/neon-run/neon-run.wat",
      { deviceTime: true },
    ],
    ["draws over what it drew before", SKETCH, {}],
    ["strays onto the top row of 1.5.8", SKETCH, { firmware: "1.5.8" }],
  ])("ends as the run does, for an app that %s", async (_, app, options) => {
    const [run, twin] = [await launched(app, options), await launched(app, options)];
    await run.advance("2s");
    expect(twin.display.skipTo(run.display.copyLastFlush())).toBe(true);
    await twin.advance("1s");
    expect(twin.display.copyPixels().some(Boolean)).toBe(false);
    await Promise.all([run.advance("500ms"), twin.advance("1500ms")]);
    expect(await outputsOf(twin)).toEqual(await outputsOf(run));
  });

  test("is refused for a flush that has passed, across a reset, and while frames are watched", async () => {
    const [run, twin] = [await launched(SKETCH), await launched(SKETCH)];
    await run.advance("1s");
    const flushed = run.display.copyLastFlush();
    expect(run.display.skipTo(flushed)).toBe(false);
    const stop = twin.on("screen", () => undefined);
    expect(twin.display.skipTo(flushed)).toBe(false);
    stop();
    await run.power.cut();
    await run.advance("5s");
    expect(twin.display.skipTo(run.display.copyLastFlush())).toBe(false);
    expect(twin.display.skipTo(flushed)).toBe(true);
  });
});
