/** Does what docs/peripherals.md shows, in a copy of the source, and uses the result in each way that it promises. */
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { afterAll, expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { akira, ROOT, startAkira, startProgram, write } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { ADDRESS, saved, textOf, useBrowser } from "../viewer/support.ts";
import { blocksOf } from "./support.ts";

const cwd = mkdtempSync(join(tmpdir(), "akira-source-"));
const built = { cwd, bin: join(cwd, "dist/bin/akira.cjs") };
const open = useBrowser();
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

async function succeeds(line) {
  const { code, stdout } = await startProgram("sh", ["-c", `exec 2>&1; ${line}`], { cwd }).finished;
  expect(code, `${line}\n${stdout}`).toBe(0);
}

/** Waits for pin 21, and then does this. */
const watcher = (action) =>
  wat(
    `(data (i32.const 16) "seen\\00")
    (func (export "main")
      (loop $wait (drop (call $delay (i32.const 10000))) (br_if $wait (i32.eqz (call $gpio_read (i32.const 21)))))
      ${action}
      (loop $ever (drop (call $delay (i32.const 100000))) (br $ever)))`,
    { capabilities: ["gpio.read"] },
  );

test("one file and one line add a peripheral, with its types, step and event", async () => {
  const filter = (path) => !/^(node_modules|dist|test|bench|\.\w+)$/.test(relative(ROOT, path));
  cpSync(ROOT, cwd, { recursive: true, filter });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const blocks = blocksOf("docs/peripherals.md");
  const [file, line, ...others] = blocks.filter(({ language }) => language === "ts");
  expect([line.body.trim().split("\n").length, others]).toEqual([1, []]);
  appendFileSync(join(cwd, "devices/sim/index.ts"), line.body);
  for (const { title, body } of [file, blocks.find(({ language }) => language === "yaml")])
    write(cwd, title, body);
  for (const command of blocks
    .find(({ language }) => language === "console")
    .body.trim()
    .split("\n")) {
    await succeeds(command);
  }
  write(
    cwd,
    "typed.ts",
    `import type { Device } from "./index.ts";
    export async function use(device: Device): Promise<number> {
      device.on("motion", ({ active }) => active satisfies boolean);
      await device.send("motion", { metres: 1, hold: "1s" });
      // @ts-expect-error: the shape requires metres.
      await device.send("motion", { hold: "1s" });
      return (await device.inspect("motion")).sightings;
    }`,
  );
  await succeeds("node_modules/.bin/tsc --noEmit --checkers 1");
}, 240_000);

test("its step is in the schema, and its input is checked", async () => {
  const schema = JSON.parse(readFileSync(join(cwd, "schemas/scenario.schema.json"), "utf8"));
  expect(schema.properties.steps.items.properties.motion.properties.metres.maximum).toBe(7);
  write(
    cwd,
    "bad.yaml",
    "app: examples/clock/clock.wat\nsteps:\n  - send: { motion: { meters: 1 } }\n",
  );
  const { code, stdout, stderr } = await akira(["test", "bad.yaml"], built);
  expect(code).not.toBe(0);
  expect(stdout + stderr).toContain("Did you mean 'metres'?");
});

test("explore uses it", async () => {
  write(cwd, "fragile.wat", watcher("unreachable"));
  const { code } = await akira(
    ["explore", "fragile.wat", "--runs", "50", "--out", "found.yaml"],
    built,
  );
  expect(code).toBe(1);
  expect(readFileSync(join(cwd, "found.yaml"), "utf8")).toMatch(/- (\{ )?motion:/);
});

test.skipIf(!CHROMIUM)(
  "its panel drives it, and the recording of that pins its event",
  async () => {
    write(cwd, "alarm.wat", watcher("(drop (call $printf_native (i32.const 16)))"));
    const [url] = await startAkira(["run", "alarm.wat", "--view"], built).printed(ADDRESS);
    const page = await open(url);
    const panel = page.getByRole("region", { name: "motion" });
    await panel.getByLabel("metres").fill("2");
    await panel.getByRole("button", { name: "Send" }).click();
    await textOf(page, "[aria-label=motion]").toMatch(/sightings\s+1/);
    await textOf(page, ".lines:visible").toContain("seen");
    await page.getByRole("tab", { name: "Traffic" }).click();
    await textOf(page, ".lines:visible").toMatch(/motion\s+active true/);
    const recording = (await saved(page, "Save as test")).bytes.toString();
    const event = "expect-event: { type: motion, active: true }";
    expect(recording).toContain(event);
    write(cwd, "same.yaml", recording);
    write(cwd, "other.yaml", recording.replace(event, event.replace("true", "false")));
    expect(await akira(["test", "same.yaml"], built)).toMatchObject({ code: 0 });
    expect(await akira(["test", "other.yaml"], built)).toMatchObject({ code: 1 });
  },
);
