import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { buildProject } from "../index.ts";
import { findWasiLibc } from "../project/generate/c/wasi-libc.ts";
import { akira, ROOT } from "./support/cli.ts";
import { launched } from "./support/guest.ts";
import { installed, program } from "./support/needs.ts";

const EXAMPLE = join(ROOT, "examples/weather-logger");
const canBuild = program("clang") && (await installed("wasi-libc", () => findWasiLibc({})));

const workflow = parse(readFileSync(join(EXAMPLE, ".github/workflows/ci.yml"), "utf8"));
const COMMANDS = workflow.jobs.check.steps.flatMap(({ run }) => run?.match(/^akira .*/gm) ?? []);

test("the weather logger's workflow has every check, and its README the same", () => {
  expect(COMMANDS.join("\n")).toMatch(/test\n.*--min-coverage 9\d.*--policy.*explore/s);
  expect(readFileSync(join(EXAMPLE, "README.md"), "utf8").match(/^akira .*/gm)).toEqual(COMMANDS);
});

describe.skipIf(!canBuild)("the weather logger", () => {
  let cwd: string;
  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), "akira-weather-"));
    cpSync(EXAMPLE, cwd, { recursive: true, filter: (path) => basename(path) !== "dist" });
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));

  test.each(COMMANDS)("passes %s", async (command) => {
    const { code, stdout, stderr } = await akira(command.split(" ").slice(1), { cwd });
    expect(code, stdout + stderr).toBe(0);
  });

  test("would not work on 1.5.8, nor on a stock build", async () => {
    const verdictOn = async (...flags) => (await akira(["check", ".", ...flags], { cwd })).stderr;
    expect(await verdictOn("--firmware", "1.5.8")).toMatch(/mqtt_publish/);
    expect(await verdictOn("--firmware", "1.7", "--board", "akiraconsole_prod")).toMatch(
      /leaves out mqtt/,
    );
  });

  /** Meets one fault in a wake that has a reading left over to send. Returns false if it never came. */
  async function keepsItsPromises(app, arm, hasCome) {
    const device = await launched(app, { board: `esp32:${join(cwd, "targets/esp32/station")}` });
    const sent = [];
    device.on("mqtt", ({ text }) => sent.push(text));
    await device.send("mqtt", { connected: false });
    // No two readings are alike, so a seq that is used twice would show.
    await device.setSensor("temperature", { kind: "ramp", from: 0, to: 40, micros: 3.6e9 });
    await device.advance("1m");
    await device.send("mqtt", { connected: true });
    await arm(device);
    await device.advance("10m");
    if (!(await hasCome(device))) return false;
    await device.advance("40m");
    const distinct = [...new Set(sent)].map((text) => JSON.parse(text).seq);
    const stored = device.logs.flatMap((line) => /^stored (\d+)/.exec(line)?.[1] ?? []).map(Number);
    expect(distinct).toEqual([...Array(Math.max(4, ...stored) + 1).keys()]);
    expect(sent.length - distinct.length).toBeLessThanOrEqual(1);
    return true;
  }

  test("loses no stored reading and repeats at most one, wherever the power fails", async () => {
    const { app } = await buildProject(cwd);
    const hasCome = async (device) => (await device.cutPowerAfter(0)) === 0;
    let point = 1;
    while (await keepsItsPromises(app, (device) => device.cutPowerAfter(point), hasCome)) point++;
    expect(point).toBeGreaterThan(8);
  });

  test.each(["storage_open", "storage_read", "storage_write", "mqtt_publish", "mqtt_poll"])(
    "does the same whichever call to %s fails",
    async (name) => {
      const { app } = await buildProject(cwd);
      const callsOf = async (device) => (await device.report()).calls[name] ?? 0;
      let [nth, before] = [1, 0];
      const arm = async (device) => {
        before = await callsOf(device);
        await device.failCall(name, nth);
      };
      const hasCome = async (device) => (await callsOf(device)) - before >= nth;
      while (await keepsItsPromises(app, arm, hasCome)) nth++;
      expect(nth).toBeGreaterThan(2);
    },
  );
});
