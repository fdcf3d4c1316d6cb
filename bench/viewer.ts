/** The viewer in a real browser, which shares the machine with the app as it does in use. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { packagePath } from "../node/package.ts";
import { launchChromium, startViewer } from "../scripts/browser.ts";
import { formatBytes } from "../support/units.ts";
import { AKIRA, ENVIRONMENT, median, type Row, type Suite } from "./measure.ts";
import { ECHO, load, POLL_MILLIS } from "./viewer-apps.ts";
import { residentMegabytes, viewing } from "./viewing.ts";

const FRAMES = packagePath("bench/apps/frames.wasm");

/** For each second: pictures painted, the browser's refreshes that showed a new one, and all of those. */
function framesShown(millis: number): Promise<number[]> {
  const context = document.querySelector("canvas")?.getContext("2d") as CanvasRenderingContext2D;
  const paint = context.putImageData.bind(context);
  const started = performance.now();
  let [painted, paintedBefore, shown, refreshes] = [0, 0, 0, 0];
  context.putImageData = (image, x, y) => {
    painted++;
    paint(image, x, y);
  };
  return new Promise((resolve) => {
    requestAnimationFrame(function count(now) {
      refreshes++;
      shown += Number(painted > paintedBefore);
      paintedBefore = painted;
      if (now - started < millis) requestAnimationFrame(count);
      else resolve([painted, shown, refreshes].map((each) => (each * 1000) / (now - started)));
    });
  });
}

/** Measures from a key's event to the first of the browser's frames in which the screen has changed. */
function keyToPixel(type: string): Promise<number> {
  const context = document.querySelector("canvas")?.getContext("2d") as CanvasRenderingContext2D;
  const started = performance.now();
  window.dispatchEvent(new KeyboardEvent(type, { key: "z", code: "KeyZ" }));
  return new Promise((resolve) => {
    requestAnimationFrame(function look() {
      const isLit = context.getImageData(0, 0, 1, 1).data[0] === 255;
      if (isLit === (type === "keydown")) resolve(performance.now() - started);
      else requestAnimationFrame(look);
    });
  });
}

async function frameRate(page: Page): Promise<Row> {
  await setTimeout(1000);
  const rates = await page.evaluate<number[]>(`(${sourceOf(framesShown)})(5000)`);
  const [painted, shown, refreshes] = rates.map((rate) => rate.toFixed(1));
  const measured = `${painted} painted a second, in ${shown} of ${refreshes} refreshes`;
  return { name: "viewer: frames shown of `frames`, 320×240", measured, target: "60" };
}

async function latency(page: Page): Promise<Row> {
  const times: number[] = [];
  for (let press = 0; press < 60; press++) {
    await setTimeout(30 + (press % 17));
    const type = press % 2 === 0 ? "keydown" : "keyup";
    times.push(Number(await page.evaluate(`(${sourceOf(keyToPixel)})("${type}")`)));
  }
  return {
    name: `viewer: key to pixel, with the app's ${POLL_MILLIS} ms of polling`,
    measured: `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms`,
    target: "50 ms",
  };
}

/** tsx wraps named functions in a helper that the page does not have. */
function sourceOf(pageFunction: (argument: never) => unknown): string {
  return `(__name => ${pageFunction})(value => value)`;
}

/** Milliseconds between the two lines that `load` logs, in the browser if there is one. */
async function timeLoad(args: string[], browser?: Browser): Promise<number> {
  const between = async ({ stdout }: ChildProcess): Promise<number> => {
    const times = new Map<string, number>();
    for await (const line of createInterface(stdout as Readable)) {
      times.set(line, performance.now());
    }
    return (times.get("end") ?? Number.NaN) - (times.get("start") ?? Number.NaN);
  };
  if (!browser) {
    return between(spawn(process.execPath, [AKIRA, "run", ...args], { env: ENVIRONMENT }));
  }
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const { url, akira } = await startViewer(args);
  const [millis] = await Promise.all([between(akira), page.goto(url)]);
  await page.close();
  return millis;
}

async function slowdown(
  browser: Browser,
  name: string,
  args: string[],
  runs: number,
): Promise<Row> {
  const [viewed, headless]: [number[], number[]] = [[], []];
  for (let turn = 0; turn < runs; turn++) {
    headless.push(await timeLoad(args));
    viewed.push(await timeLoad(args, browser));
  }
  const [millis, baseline] = [median(viewed), median(headless)];
  const measured = `${(millis / baseline).toFixed(2)}× headless (${millis.toFixed(0)} / ${baseline.toFixed(0)} ms)`;
  return { name: `viewer: ${name}`, measured, target: "1.1×" };
}

async function stall(page: Page, akira: ChildProcess): Promise<Row> {
  // The rewind's store of frames is full by then.
  await setTimeout(15_000);
  const debug = await page.context().newCDPSession(page);
  await debug.send("Debugger.enable");
  await debug.send("Debugger.pause");
  const before = residentMegabytes(akira);
  await setTimeout(10_000);
  const after = residentMegabytes(akira);
  const measured = `${before.toFixed(0)} MB before, ${after.toFixed(0)} MB after`;
  return {
    name: "viewer: host memory while a tab is stalled for 10 s",
    measured,
    target: "no growth",
  };
}

async function exportedFrameRate(browser: Browser, file: string): Promise<Row> {
  execFileSync(process.execPath, [AKIRA, "export", FRAMES, "-o", file], {
    env: ENVIRONMENT,
    stdio: "ignore",
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(pathToFileURL(file).href);
  const row = await frameRate(page);
  await page.close();
  const size = formatBytes(statSync(file).size);
  return { ...row, name: "export: frames shown of `frames`", measured: `${row.measured}; ${size}` };
}

export const suite: Suite = async (folder) => {
  const written = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const browser = await launchChromium();
  try {
    return [
      await viewing(browser, [FRAMES], frameRate),
      await viewing(browser, [written("echo.wat", ECHO)], latency),
      await slowdown(browser, "a game at 60 frames a second", [written("game.wat", load(180))], 3),
      await slowdown(
        browser,
        "the same, flat out with `--fast`",
        [written("fast.wat", load(90_000)), "--fast"],
        3,
      ),
      await viewing(browser, [FRAMES], stall),
      await exportedFrameRate(browser, join(folder, "frames.html")),
    ];
  } finally {
    await browser.close();
  }
};
