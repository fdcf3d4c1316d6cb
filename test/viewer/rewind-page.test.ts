import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pageOf } from "../export/support.ts";
import { CHROMIUM } from "../support/browser.ts";
import { akira } from "../support/cli.ts";
import { COUNTER } from "./rewind-apps.ts";
import { eventually, MASK, pixelOf, press, saved, serve, textOf, useBrowser } from "./support.ts";

const open = useBrowser();
const track = (page) => page.getByRole("slider", { name: "Time" });
const logged = (page) => eventually(() => page.locator(".lines:visible span").allTextContents());
const lines = (...names) => names.map((name) => `buttons ${MASK[name]}`);
const presses = async (page) => [...(await saved(page, "presses")).bytes];

async function tap(page, key, ...expected) {
  await page.keyboard.press(key);
  await logged(page).toEqual(lines(...expected));
  const frame = await pixelOf(page);
  await eventually(() => pixelOf(page)).toBeGreaterThan(frame + 5);
}

async function frameOnShow(page) {
  await textOf(page, ".phase").toBe("Rewound");
  return Number((await page.textContent(".clock")).match(/frame (\d+)/)[1]) - 1;
}

/** Presses A and B, goes back to between them by keyboard, presses X instead, and saves a test. */
async function takeAnotherTurn(page, cwd) {
  await eventually(() => pixelOf(page)).toBeGreaterThan(0);
  await tap(page, "z", "A");
  await tap(page, "x", "A", "B");
  await page.locator(".timeline li", { hasText: "log" }).waitFor();
  await track(page).press("Home");
  await logged(page).toEqual([]);
  while ((await page.locator(".lines span").count()) === 0) {
    const before = await page.textContent(".clock");
    await track(page).press("PageUp");
    await textOf(page, ".clock").not.toBe(before);
    await frameOnShow(page);
  }
  await logged(page).toEqual(lines("A"));
  const frame = await frameOnShow(page);
  await eventually(() => pixelOf(page)).toBe(frame);
  for (const key of ["ArrowRight", "n", "ArrowRight", "b"]) await track(page).press(key);
  await eventually(() => frameOnShow(page)).toBe(frame + 2);
  await eventually(() => pixelOf(page)).toBe(frame + 2);

  await press(page, "Resume");
  await textOf(page, ".phase").toBe("Running");
  await tap(page, "c", "A", "X");
  const { name, bytes } = await saved(page, "Save as test");
  expect(String(bytes).match(/hold: \w/g)).toEqual(["hold: A", "hold: X"]);
  writeFileSync(join(cwd, name), bytes);
  expect(await akira(["test", name], { cwd })).toMatchObject({ code: 0 });
}

describe.skipIf(!CHROMIUM)("rewind in a browser", () => {
  test("the served page takes another turn, and saves a test that passes", async () => {
    const { url, cwd, output } = await serve(COUNTER);
    await takeAnotherTurn(await open(url), cwd);
    expect(output.stdout.trim().split("\n")).toEqual(lines("A", "B", "X"));
    expect(output.stderr).toMatch(/Playing on from \d/);
  });

  test("so does an exported page, whose saved files go back with it", async () => {
    const { url, cwd } = await pageOf({ "app.wat": COUNTER });
    const page = await open(url);
    await tap(page, "s", "DOWN");
    await page.reload();
    await takeAnotherTurn(page, cwd);
    await page.reload();
    expect(await presses(page)).toEqual([MASK.DOWN, MASK.A, MASK.X & 0xff]);
  });

  test("on a phone, a drag goes back from a trap, and to it again", async () => {
    const { url } = await pageOf({ "app.wat": COUNTER });
    const page = await open(url, { viewport: { width: 375, height: 740 } });
    await eventually(() => pixelOf(page)).toBeGreaterThan(20);
    await page.keyboard.press("q");
    await textOf(page, ".phase").toBe("Failed");
    await page.locator(".timeline li", { hasText: "trap" }).waitFor();
    const last = await pixelOf(page);
    await track(page).hover();
    const { x, y, width } = await track(page).boundingBox();
    expect(width).toBeGreaterThan(280);
    await page.mouse.down();
    await page.mouse.move(x + width / 4, y + 10, { steps: 5 });
    await page.mouse.up();
    await eventually(async () => Math.abs((await frameOnShow(page)) - last / 4)).toBeLessThan(2);
    expect(await page.locator(".ending").isVisible()).toBe(false);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await track(page).press("End");
    await textOf(page, ".ending").toContain("counter trapped");
    await eventually(() => pixelOf(page)).toBe(last);
  });

  test("with a data folder, the page says why it cannot", async () => {
    const page = await open((await serve(COUNTER, ["--data", "data"])).url);
    await textOf(page, ".timeline").toMatch(/^No rewind: the --data folder/);
    expect(await track(page).isVisible()).toBe(false);
  });
});
