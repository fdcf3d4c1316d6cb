/** Every word on the page can be read, on a small laptop and on a phone. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { ADDRESS, drop, eventually, serve, slowPainter, textOf, useBrowser } from "./support.ts";

const open = useBrowser();
const NAME = "greenhouse-controller-north-two";

/** Uses something of every panel, and traps once a button is pressed. */
const BUSY = wat(
  `(data (i32.const 16) "a-rather-long-name-for-a-file-of-readings-2025-03-31.csv\\00")
  (func $divide_the_total_by_the_number_of_samples (drop (i32.div_u (i32.const 1) (i32.const 0))))
  (func (export "main")
    (drop (call $storage_open (i32.const 16) (i32.const 1)))
    (drop (call $hid_type_string (i32.const 16)))
    (drop (call $uart_open (i32.const 0) (i32.const 115200)))
    (drop (call $gpio_configure (i32.const 48) (i32.const 2)))
    (drop (call $printf_native (i32.const 16)))
    (drop (call $display_clear (i32.const 0x0210)))
    (loop $ever
      (drop (call $pwm_set (i32.const 1) (i32.const 440) (call $adc_read (i32.const 2))))
      (drop (call $sensor_read (i32.const 0))) (drop (call $sensor_read (i32.const 13)))
      (drop (call $display_flush)) (drop (call $delay (i32.const 50000)))
      (br_if $ever (i32.eqz (call $input_get_buttons))))
    (call $divide_the_total_by_the_number_of_samples))`,
  {
    name: NAME,
    capabilities: "display.write input.read storage.write uart gpio.* pwm adc sensor.read".split(
      " ",
    ),
  },
);

const BROKEN = `(module (func ${"(call $a_function_that_nobody_has_defined_anywhere_in_the_module)\n".repeat(5)}))`;

/** Runs in the page. The text under `selector` that sticks out of the page, or of a box that hides it. */
function clippedText(selector) {
  const clipped = [];
  const range = document.createRange();
  for (const root of document.querySelectorAll(selector)) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { parentElement: parent, data } = walker.currentNode;
      // Labels of the toolbar's icons are only read aloud, and the log scrolls.
      if (!parent.checkVisibility() || parent.closest(".group span, option")) continue;
      range.selectNode(walker.currentNode);
      const text = range.getBoundingClientRect();
      let fits = text.left >= 0 && text.right <= document.documentElement.clientWidth + 4;
      for (let box = parent; box !== document.body; box = box.parentElement) {
        if (getComputedStyle(box).overflow === "visible") continue;
        const { left, right, top, bottom } = box.getBoundingClientRect();
        fits &&= text.left >= left - 1 && text.right <= right + 1;
        fits &&= box.matches(".lines") || (text.top >= top - 1 && text.bottom <= bottom + 1);
      }
      if (!fits) clipped.push(data);
    }
  }
  return clipped;
}

describe.skipIf(!CHROMIUM).each([
  [1366, 657],
  [1280, 600],
  [375, 667],
])("at %d by %d", (width, height) => {
  const everything = width === 375 ? "body" : ".notice, .toast";

  async function expectReadable(page, notice) {
    await eventually(() => page.evaluate(clippedText, everything)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const box = await page.locator(notice).first().boundingBox();
    expect(box.y).toBeGreaterThanOrEqual(-1);
    if (box.height <= height) expect(box.y + box.height).toBeLessThanOrEqual(height + 1);
  }

  test("a trap, a compile error and a refusal are each shown whole", async () => {
    const { url, cwd } = await serve(BUSY, ["--watch"]);
    const page = await open(url, { viewport: { width, height } });
    await page.getByRole("tab", { name: "Host calls" }).click();
    await page.locator(".file").waitFor();
    await page.evaluate(() => scrollTo(0, 0));
    await expectReadable(page, ".phase");
    await page.keyboard.press("z");
    await textOf(page, ".ending").toContain("divide_the_total");
    await expectReadable(page, ".ending");
    writeFileSync(join(cwd, "app.wat"), BROKEN);
    await textOf(page, ".banner").toContain("nobody_has_defined");
    await expectReadable(page, ".banner");
    await drop(page, { "broken.wat": BROKEN });
    await expectReadable(page, ".toast");
  });

  test.each([
    ["no screen", null],
    ["a wide screen", { width: 480, height: 320 }],
  ])("a board with many buttons and %s fits", async (_, display) => {
    const names =
      "UP DOWN LEFT RIGHT A B HOME SETTINGS VOLUME_UP VOLUME_DOWN SELECT START MENU BACK";
    const buttons = Object.fromEntries(names.split(" ").map((name, at) => [name, { pin: at + 3 }]));
    const { url } = await serve(BUSY, ["--watch", "--board", "sim:./own"], {
      "own/akira.json": JSON.stringify({ hardware: { buttons, display } }),
    });
    const page = await open(url, { viewport: { width, height } });
    await page.getByRole("button", { name: "A", exact: true }).waitFor();
    await eventually(() => page.evaluate(clippedText, ".stage")).toEqual([]);
    await page.keyboard.press("z");
    await page.locator(".ending").waitFor();
    await expectReadable(page, ".ending");
  });

  test("the shell's list of apps fits", async () => {
    const shell = startAkira(["shell", "--view"]);
    const page = await open((await shell.printed(ADDRESS))[0], { viewport: { width, height } });
    for (const name of ["pin", NAME, "notes"]) {
      await drop(page, { "app.wat": slowPainter({ name }) });
      await textOf(page, ".toast").toContain(name);
      await textOf(page, "h1").toContain("pin");
      await expectReadable(page, ".toast");
    }
    await page.locator(".installed").nth(2).waitFor();
    await expectReadable(page, ".toast");
  });
});
