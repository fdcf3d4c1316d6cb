import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Bitmap } from "../../runtime/bitmap.ts";
import { CHROMIUM } from "../support/browser.ts";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { button, COUNTER, FRAME_MICROS, goTo, pause, runsPast } from "./rewind-apps.ts";
import { ADDRESS, connect, eventually, pixelOf, press, textOf, useBrowser } from "./support.ts";

const open = useBrowser();

const scenario = (steps, keys = "app: app.wat") => `${keys}\nsteps:\n  - ${steps.join("\n  - ")}\n`;
const expecting = (text) =>
  scenario(["wait: 200ms", "press: A", `{ expect-log: ${text}, within: 100ms }`, "wait: 20ms"]);

/** Runs in the page. Returns how red the first pixel of each image is. */
const redsOf = (images) =>
  images.map((image) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context.drawImage(image, 0, 0);
    return image.naturalWidth > 0 && context.getImageData(0, 0, 1, 1).data[0];
  });

async function watch(files, flags = []) {
  const cwd = scratch({ "app.wat": COUNTER, ...files });
  const run = startAkira(["test", "--view", ...flags], { cwd });
  return { ...run, cwd, url: (await run.printed(ADDRESS))[0] };
}

describe("watching a scenario", () => {
  test.skipIf(!CHROMIUM)("a failure waits, can be rewound, and can be mended", async () => {
    const run = await watch({ "a.akira.yaml": expecting("<b>never</b>") });
    const page = await open(run.url);
    await textOf(page, "[data-state=failed]").toMatch(/^5\s+expect-log: "<b>never<\/b>"/);
    const [expected, seen] = await page.locator(".failure dd").all();
    expect(await expected.innerText()).toContain("<b>never</b>");
    expect(await seen.innerText()).toContain("buttons 64");
    expect((await expected.boundingBox()).y).toBe((await seen.boundingBox()).y);
    expect(await page.locator("[data-state=done]").count()).toBe(2);
    await eventually(() => pixelOf(page)).toBe(Math.floor(450_000 / FRAME_MICROS));

    await page.getByRole("slider", { name: "Time" }).press("Home");
    await textOf(page, "[aria-current=step]").toContain("wait");
    await eventually(() => pixelOf(page)).toBe(0);

    const red = new Bitmap(320, 240, new Uint16Array(320 * 240).fill(0xf800));
    writeFileSync(join(run.cwd, "red.png"), await red.toPng());
    const screenStep = "{ expect-screen: red.png, within: 0s }";
    writeFileSync(join(run.cwd, "a.akira.yaml"), scenario([screenStep]));
    await press(page, "Restart");
    await eventually(() => page.locator(".failure img").evaluateAll(redsOf)).toEqual([255, 0]);

    writeFileSync(join(run.cwd, "a.akira.yaml"), expecting("buttons"));
    await press(page, "Restart");
    await textOf(page, "[aria-label=Scenario]").toContain("Passed.");
    await press(page, "Finish");
    const { code, stdout } = await run.finished;
    expect(stdout).toMatch(/^FAIL.*\nok .*1 passed, 0 failed/s);
    expect(code).toBe(0);
  });

  test("pauses, steps, rewinds and keys change no verdict, and the timeout stands still", async () => {
    const steps = ["wait: 30s", "{ expect-log: buttons, within: 0s }"];
    const run = await watch({
      "a.akira.yaml": scenario(steps, "app: app.wat\ntimeout: 100ms"),
      "b.akira.yaml": scenario(["wait: 20ms"]),
    });
    const tab = await connect(run.url);
    await runsPast(tab, 200_000);
    tab.send(button("A", true));
    await eventually(() => tab.refusal?.message).toContain("The scenario drives this device");
    tab.refusal = undefined;
    await pause(tab);
    const { frames } = tab.status;
    await goTo(tab, frames * FRAME_MICROS, { type: "step" });
    await goTo(tab, 100_000);
    tab.send({ type: "restart" });
    await eventually(() => tab.status.phase).toBe("running");
    tab.send({ type: "hurry" });
    await eventually(() => tab.status.scenario.verdict).toBe("failed");
    expect(tab.status.scenario).toMatchObject({
      at: 1,
      failure: { timeMs: 30_000, seen: "none" },
    });
    tab.send({ type: "continue" });
    await eventually(() => tab.status.scenario.verdict).toBe("passed");
    tab.send({ type: "continue" });
    const { code, stdout } = await run.finished;
    expect(stdout.match(/FAIL|ok |\d passed.*/g)).toEqual(["FAIL", "ok ", "1 passed, 1 failed"]);
    expect(code).toBe(1);
  });

  test("with several boards, the page shows that of the step", async () => {
    const boards = "boards:\n  one: { app: app.wat }\n  two: { app: app.wat }";
    const steps = ["{ press: A, on: two }", "{ expect-log: never, on: two, within: 0s }"];
    const tab = await connect((await watch({ "a.akira.yaml": scenario(steps, boards) })).url);
    await eventually(() => tab.status.scenario.verdict).toBe("failed");
    expect(tab.lines.log.map(({ text }) => text)).toEqual(["buttons 64"]);
    expect(tab.status.timeline.obstacle).toContain("several boards");
  });

  test("a failure ends with the command that opens it, and --trace prints the calls", async () => {
    const cwd = scratch({ "app.wat": COUNTER, "it's.akira.yaml": expecting("never") });
    const flags = ["--firmware", "latest", "--mode", "debug"];
    const { stdout, stderr } = await akira(["test", "--trace", ...flags], { cwd });
    expect(stdout).toContain(
      `To watch it: akira test 'it'\\''s.akira.yaml' ${flags.join(" ")} --open\n\n0 passed`,
    );
    expect(stderr).toMatch(/\[ +0\.020s\] display_flush\(\).* allowed/);
    expect(await akira(["test", "--view", "--update"], { cwd })).toMatchObject({ code: 2 });
  });

  test.skipIf(!program("clang"))("--mode outranks the scenario's own", async () => {
    const cwd = scratch({
      "akira.json": JSON.stringify({ name: "crash", version: "1.0.0", sources: ["main.c"] }),
      "main.c": "int main(void) {\n  __builtin_trap();\n}\n",
      "a.akira.yaml": scenario(["wait: 1ms"], "app: .\nmode: release"),
    });
    expect((await akira(["test", "--mode", "debug"], { cwd })).stdout).toContain("main.c:2");
  });
});
