import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { akira, ROOT, scratch } from "./support/cli.ts";
import { launched } from "./support/guest.ts";

const example = (name) => join(ROOT, "examples", name, `${name}.wat`);

const showing = async (device) => (await device.inspect("display")).lines.join("\n");

test.each(["hello", "sensor-logger", "clock", "neon-run"])(
  "%s runs with no warning",
  async (name) => {
    const { code, stderr } = await akira(["run", example(name), "--fast", "--for", "2s"]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  },
);

test("a folder stands for the one app in it, and one with several names them", async () => {
  const ran = await akira(["run", "examples/neon-run", "--fast", "--for", "1s"]);
  expect(ran).toMatchObject({ code: 0, stderr: "" });
  const cwd = scratch({ "a.wat": "(module)", "b.wasm": "", "c/akira.json": '{ "name": "c" }' });
  expect(await akira(["run", "."], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/holds 3 apps: a.wat, b.wasm and c\n.*such as a.wat/),
  });
});

test("hello greets in the log and on the screen", async () => {
  const device = await launched(example("hello"));
  await device.run();
  expect([device.logs, await showing(device)]).toEqual([["Hello, AkiraOS!"], "Hello, AkiraOS!"]);
});

test("the sensor logger saves a row a second, with a gap for a silent sensor", async () => {
  const data = scratch();
  const device = await launched(example("sensor-logger"), { data, sensors: { pressure: 990 } });
  await device.advance(500);
  await device.setSensor("temperature", -0.5);
  await device.setSensor("humidity", null);
  await device.advance("1s");
  expect(readFileSync(join(data, "apps/sensor_logger/readings.csv"), "utf8")).toBe(
    "time,temperature,humidity,pressure\n0,22.0,45.0,990.0\n1,-0.5,,990.0\n",
  );
});

test("the clock runs, and its buttons set it", async () => {
  const device = await launched(example("clock"));
  await device.advance("45s");
  expect(await showing(device)).toContain("10:09:15");
  await device.press("A");
  await device.press("B");
  expect(await showing(device)).toContain("11:10:15");
});

describe("Neon Run", () => {
  test("it plays itself, and well, until A is pressed, on firmware 1.5.8 too", async () => {
    const device = await launched(example("neon-run"), { firmware: "1.5.8" });
    await device.advance("15s");
    expect(await showing(device)).toMatch(/NEON RUN.*x9.*PRESS A/s);
    await device.press("A");
    expect(await showing(device)).not.toMatch(/NEON RUN|PRESS A/);
  });

  test("a player who stays in one lane loses, and the best score outlasts a reboot", async () => {
    const device = await launched(example("neon-run"));
    for (const button of ["A", "LEFT", "LEFT"]) await device.press(button);
    await device.waitForLog("GAME OVER", { within: "1m" });
    await device.reboot();
    await device.advance(100);
    const saved = await device.send("files", { action: "read", app: "neon_run", path: "best" });
    const best = Buffer.from(saved).readInt32LE();
    expect(best).toBeGreaterThan(0);
    expect(await showing(device)).toContain(`0 ${best}`);
  });
});
