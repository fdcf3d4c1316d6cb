/** Fingers, gamepads and keys, as the browser delivers them. */
import { describe, expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { wat } from "../support/guest.ts";
import { eventually, MASK, pixelOf, serve, slowPainter, textOf, useBrowser } from "./support.ts";

const open = useBrowser();
const PHONE = { hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } };

/** Fills the screen with 1 + the touch's x, or with 0 while there is none. */
const TOUCHED = wat(
  `(func (export "main") (loop $ever
    (drop (call $display_clear (if (result i32) (call $akira.input_read_touch (i32.const 0) (i32.const 4))
      (then (i32.const 0)) (else (i32.add (i32.load (i32.const 0)) (i32.const 1))))))
    (drop (call $display_flush))
    (drop (call $delay (i32.const 10000))) (br $ever)))`,
  { capabilities: ["display.write", "input.read"] },
);

/** Real touch events, which Playwright offers only as a tap. */
async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  return (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
}

async function pointIn(locator, id, across = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  return { id, x: x + across * width, y: y + height / 2 };
}

/** A stand-in for the Gamepad API: `plug` connects a pad in that state, or unplugs it for null. */
function standInGamepads() {
  const pads = [null, null];
  navigator.getGamepads = () => [...pads];
  window.plug = (index, state) => {
    const wasThere = pads[index] !== null;
    const buttons = Array.from({ length: 17 }, (_, at) => ({
      pressed: state?.down?.includes(at) ?? false,
    }));
    pads[index] = state && { buttons, axes: state.axes ?? [0, 0] };
    if (state && wasThere) return;
    window.dispatchEvent(new Event(state ? "gamepadconnected" : "gamepaddisconnected"));
  };
}

describe.skipIf(!CHROMIUM)("in a browser", () => {
  test("two fingers hold two buttons, and each lets go of its own", async () => {
    const page = await open((await serve(slowPainter())).url, PHONE);
    const touch = await fingersOn(page);
    const cap = (name) => page.getByRole("button", { name, exact: true });
    await cap("A").hover();
    const [left, a] = [await pointIn(cap("LEFT"), 0), await pointIn(cap("A"), 1)];
    await touch("touchStart", left);
    await touch("touchStart", left, a);
    await eventually(() => pixelOf(page)).toBe(MASK.LEFT | MASK.A);
    await touch("touchEnd", a);
    await eventually(() => pixelOf(page)).toBe(MASK.LEFT);
    await touch("touchCancel");
    await eventually(() => pixelOf(page)).toBe(0);
  });

  test("a finger drags across the screen without scrolling, and a second does not lift it", async () => {
    const page = await open((await serve(TOUCHED)).url, PHONE);
    const touch = await fingersOn(page);
    const canvas = page.locator("canvas");
    await canvas.hover();
    const at = (x, id = 0) => pointIn(canvas, id, (x + 0.5) / 320);
    await touch("touchStart", await at(40));
    await eventually(() => pixelOf(page)).toBe(41);
    const moved = await at(200);
    moved.y -= 80;
    await touch("touchMove", moved);
    await eventually(() => pixelOf(page)).toBe(201);
    await touch("touchStart", moved, await at(300, 1));
    await touch("touchEnd", await at(300, 1));
    await page.waitForTimeout(400);
    expect([await pixelOf(page), await page.evaluate(() => scrollY)]).toEqual([201, 0]);
    await touch("touchEnd");
    await eventually(() => pixelOf(page)).toBe(0);
  });

  test("a gamepad's buttons and stick play, and unplugging it lets go", async () => {
    const before = (page) => page.addInitScript(standInGamepads);
    const page = await open((await serve(slowPainter())).url, { before });
    const shows = async (index, state, mask) => {
      await page.evaluate((args) => window.plug(...args), [index, state]);
      await eventually(() => pixelOf(page)).toBe(mask);
    };
    const layout = { A: 0, B: 1, X: 2, Y: 3, HOME: 9, UP: 12, DOWN: 13, LEFT: 14, RIGHT: 15 };
    for (const [name, at] of Object.entries(layout)) await shows(1, { down: [at] }, MASK[name]);
    await shows(1, { axes: [-1, 0.9] }, MASK.LEFT | MASK.DOWN);
    await shows(1, { axes: [0.3, -0.8] }, MASK.UP);
    await shows(0, { down: [0] }, MASK.UP | MASK.A);
    await shows(1, null, MASK.A);
    await shows(0, null, 0);
  });

  test("the game has the keys after a speed is chosen, or a control is clicked", async () => {
    const buttons = {
      A: { pin: 15, key: "space" },
      UP: { pin: 4 },
      DOWN: { pin: 5 },
      RIGHT: { pin: 7 },
    };
    const { url, output } = await serve(slowPainter(), ["--board", "sim:./own"], {
      "own/akira.json": JSON.stringify({
        hardware: { buttons, display: { width: 160, height: 128 } },
      }),
    });
    const page = await open(url);
    const plays = async (key, mask) => {
      await page.keyboard.down(key);
      await eventually(() => pixelOf(page)).toBe(mask);
      await page.keyboard.up(key);
      await eventually(() => pixelOf(page)).toBe(0);
    };
    const speed = page.getByRole("combobox", { name: "Speed" });
    await speed.focus();
    await speed.selectOption("2");
    await plays("ArrowDown", MASK.DOWN);
    await speed.focus();
    await plays("ArrowUp", MASK.UP);
    expect(await speed.inputValue()).toBe("2");
    await page.getByRole("tab", { name: "Log" }).click();
    await plays("ArrowRight", MASK.RIGHT);
    await textOf(page, "[aria-selected=true]").toBe("Log");
    await page.getByRole("button", { name: "GIF" }).click();
    await plays("Space", MASK.A);
    expect(output.stderr).not.toContain("error");
  });
});
