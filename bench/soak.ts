/** Ten minutes of a game and a logger on one board, played through the viewer. */
import { setTimeout } from "node:timers/promises";
import { packagePath } from "../node/package.ts";
import { launchChromium } from "../scripts/browser.ts";
import type { Suite } from "./measure.ts";
import { residentMegabytes, viewing } from "./viewing.ts";

const MINUTES = 10;
const KEYS = ["z", "ArrowLeft", "ArrowRight"];
const APPS = ["neon-run", "sensor-logger"].map((name) =>
  packagePath("examples", name, `${name}.wat`),
);

export const suite: Suite = async () => {
  const browser = await launchChromium();
  const samples = await viewing(browser, APPS, async (page, akira) => {
    akira.stdout?.resume();
    const megabytes: number[] = [];
    for (let second = 1; second <= 60 * MINUTES; second++) {
      await Promise.all([page.keyboard.press(KEYS[second % KEYS.length] ?? ""), setTimeout(1000)]);
      if (second % 60 === 0) megabytes.push(Math.round(residentMegabytes(akira)));
    }
    return megabytes;
  }).finally(() => browser.close());
  const measured = `${samples.join(", ")} MB, minute by minute`;
  return [
    { name: `Two apps with the viewer open, for ${MINUTES} minutes`, measured, target: "flat" },
  ];
};
