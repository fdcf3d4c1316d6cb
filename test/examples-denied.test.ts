/** People copy the examples and templates, so each must cope with every denial, under every firmware. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject, readApp } from "../index.ts";
import { ROOT, scratch } from "./support/cli.ts";
import { launched } from "./support/guest.ts";
import { program } from "./support/needs.ts";

const FIRMWARES = [undefined, "1.5.8"];
const NOON = 12 * 3600;
const RECORD = Buffer.from([0xe8, 0x03, 0, 0]);

const showing = async (device) => (await device.inspect("display")).lines.join("\n");

/** Every choice of one or more. */
const subsetsOf = (names) =>
  Array.from({ length: 2 ** names.length - 1 }, (_, index) =>
    names.filter((_, bit) => ((index + 1) >> bit) & 1),
  );

/** What must hold of each, beyond not trapping and not spinning. `lacks` tells what is denied. */
const SAFE = {
  async hello(device) {
    await device.advance("1s");
    expect(device.logs).toEqual(["Hello, AkiraOS!"]);
  },
  async thermostat(device, lacks) {
    await device.setSensor("temperature", 10);
    await device.advance("3s");
    expect(await device.pin(12)).toBe(0);
    const complaints = lacks("sensor.read") ? [] : ["cannot switch the heater"];
    expect([...new Set(device.logs)]).toEqual(complaints);
  },
  async "sensor-logger"(device, lacks) {
    await device.advance(500);
    expect(device.logs.slice(1)).toEqual([
      lacks("sensor") ? "0,,," : expect.stringMatching(/^0,22\.0,45\.0,\d+/),
      ...(lacks("fs_write") ? ["cannot save readings.csv"] : []),
    ]);
  },
  async clock(device, lacks) {
    await device.send("rtc", { unixTime: NOON });
    await device.advance(100);
    await device.press("A");
    const hour = ["input.read", "rtc.read", "rtc.write"].some(lacks) ? 12 : 13;
    expect((await device.inspect("rtc")).unixTime).toBe(hour * 3600);
    if (lacks("display.write")) return;
    expect(await showing(device)).toContain(lacks("rtc.read") ? "Cannot read" : `${hour}:00:00`);
  },
  async "neon-run"(device, lacks) {
    const best = { app: "neon_run", path: "best" };
    await device.send("files", { action: "put", ...best, data: RECORD });
    for (const button of ["A", "LEFT", "LEFT"]) await device.press(button);
    if (lacks("gpio.read")) await device.advance("1s");
    else await device.waitForLog("GAME OVER", { within: "1m" });
    expect(device.logs).toHaveLength(lacks("gpio.read") ? 0 : 1);
    expect(Buffer.from(await device.send("files", { action: "read", ...best }))).toEqual(RECORD);
  },
};

async function expectCalm(device) {
  const before = (await device.report()).calls;
  await device.advance("1s");
  const { trap, calls, outcome } = await device.report();
  expect(trap).toBeUndefined();
  const waits = (counts) => (counts.delay ?? 0) + (counts.sleep_ms ?? 0);
  if (outcome !== "returned") expect(waits(calls)).toBeGreaterThan(waits(before));
}

describe.each(Object.keys(SAFE))("%s", async (name) => {
  const app = await readApp(join(ROOT, "examples", name, `${name}.wat`));
  // Firmware 1.5.8 has no imports in the documents' dialect, and no real-time clock.
  const firmwares = ["thermostat", "neon-run"].includes(name) ? FIRMWARES : [undefined];
  const denials = subsetsOf(app.manifest.capabilities.filter((each) => !/^(log|time)$/.test(each)));
  test.each(firmwares.flatMap((firmware) => denials.map((deny) => ({ deny, firmware }))))(
    "is safe without $deny, on firmware $firmware",
    async (options) => {
      const device = await launched(app, options);
      await SAFE[name](device, (capability) => options.deny.includes(capability));
      await expectCalm(device);
    },
  );
});

test("the thermostat still heats a room that is below freezing", async () => {
  const device = await launched(join(ROOT, "examples/thermostat"), {
    sensors: { temperature: -0.5 },
  });
  await device.advance("1s");
  expect(await device.pin(12)).toBe(1);
});

test("a clock that was never set, and may not be, still shows its face", async () => {
  const device = await launched(join(ROOT, "examples/clock"), { deny: ["rtc.write"] });
  await device.advance("1s");
  expect(await showing(device)).toContain("00:00:00");
});

test.skipIf(!program("clang"))(
  "no denial makes the firefly move, or night turn to day",
  async () => {
    const folder = scratch();
    for (const name of ["firefly", "sprite-kit", "badge-board"]) {
      cpSync(join(ROOT, "examples", name), join(folder, name), { recursive: true });
    }
    const board = `esp32:${join(folder, "badge-board")}`;
    for (const deny of subsetsOf(["display.write", "gpio.read", "i2c"])) {
      const device = await launched(join(folder, "firefly"), { board, deny });
      await device.advance("3s");
      expect(device.logs).toEqual(["firefly on 160x128"]);
      if (!deny.includes("display.write")) expect(await showing(device)).toMatch(/^Night/);
      await expectCalm(device);
    }
  },
);

test.for(["wat", "c"])("no denial makes the %s template count a press", async (lang, { skip }) => {
  skip(lang === "c" && !program("clang"));
  const folder = join(scratch(), "counter");
  createProject(folder, lang);
  for (const deny of subsetsOf(["display.write", "gpio.read"])) {
    const device = await launched(folder, { deny });
    await expectCalm(device);
    expect(device.logs).toEqual(["ready"]);
  }
});
