import { expect, test } from "vitest";
import { scratch } from "../../support/cli.ts";
import { FAILS, recorded } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const [LIGHT_SLEEP, DEEP_SLEEP] = [2, 3];
const APPEND = 2;
const mode = async ({ device }) => (await device.inspect("power")).mode;

test("the battery reads as the user set it", async () => {
  const app = await puppet(["power.read"]);
  const status = async () => {
    await app.call("power_get_battery_status", 4096, 12);
    const bytes = await app.read(4096, 12);
    return [bytes[0], bytes[1], bytes.readInt32LE(4), bytes.readInt32LE(8)];
  };
  await app.device.send("battery", { percent: 10 });
  expect(await status()).toEqual([10, 2, 3350, -120]);
  await app.device.send("battery", { percent: 100, charging: true, milliamps: 30 });
  expect(await status()).toEqual([100, 1, 4200, 30]);
  expect(await app.call("power_get_battery_level")).toBe(100);
  expect(await app.call("power_get_battery_status", 4096, 11)).toBe(FAILS.EINVAL);
  await app.device.send("battery", { present: false });
  expect(await app.call("power_get_battery_level")).toBe(FAILS.ENODEV);
});

test("light sleep returns when its timer runs out", async () => {
  const app = await puppet(["power.control", "power.read"]);
  const [changes, warnings] = [recorded(app.device, "power"), recorded(app.device, "warning")];
  expect(await app.call("power_set_mode", 5)).toBe(FAILS.EINVAL);
  await app.call("power_wake_on_timer", 50);
  expect(await app.call("power_set_mode", LIGHT_SLEEP)).toBe(0);
  expect(changes.map((change) => change.mode)).toEqual(["light sleep", "active"]);
  expect(changes[1].micros - changes[0].micros).toBe(50_000);
  expect(app.device.timeMs).toBeGreaterThan(50);
  expect(await app.call("power_get_mode")).toBe(0);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("-ENOTSUP") }]);
});

test("a button wakes the board from deep sleep, into a reboot", async () => {
  const app = await puppet(["power.control"]);
  const reboots = recorded(app.device, "reboot");
  await app.call("power_wake_on_gpio", 15, 1);
  await app.begin("power_set_mode", DEEP_SLEEP);
  expect(await app.device.run()).toBe("idle");
  await app.device.press("B");
  expect(await mode(app)).toBe("deep sleep");
  await app.device.press("A");
  expect(reboots).toMatchObject([{ reason: "wake from deep sleep" }]);
  expect(await app.device.inspect("power")).toMatchObject({ mode: "active", wakePins: {} });
  expect(await app.call("power_set_low_power", 1)).toBe(0);
});

test("a board that is built with power control gives no warning of it", async () => {
  const folder = scratch({
    "akira.json": '{ "hardware": { "imports": { "power-control": true } } }',
  });
  const app = await puppet(["power.control"], { board: `esp32:${folder}` });
  await app.call("power_wake_on_timer", 50);
  expect((await app.device.report()).warnings).toEqual([]);
});

test.each([
  [
    "wake from deep sleep",
    async (app) => {
      await app.call("power_wake_on_timer", 2000);
      await app.begin("power_set_mode", DEEP_SLEEP);
    },
  ],
  ["watchdog", ({ device }) => device.send("watchdog", { autoFeed: false, timeout: "2s" })],
])("the reboot for a %s loses writes that were not closed", async (reason, bringAbout) => {
  const app = await puppet(["*"]);
  const file = { app: "puppet", path: "log" };
  await app.device.send("files", { action: "put", ...file, data: "old" });
  await app.call("storage_write", await app.call("storage_open", "log", APPEND), "+new", 4);
  await bringAbout(app);
  await app.device.advance("3s");
  expect(String(Buffer.from(await app.device.send("files", { action: "read", ...file })))).toBe(
    "old",
  );
  expect((await app.device.report()).warnings).toContainEqual(
    expect.stringContaining(`(${reason}) lost`),
  );
});

test("taps that no app saw do not outlast a reboot", async () => {
  const app = await puppet(["input.read"]);
  for (const button of ["A", "A", "B"]) await app.device.press(button);
  await app.device.reboot();
  expect(await app.call("input_get_buttons")).toBe(0);
});

test("any change of a driven pin wakes the board, and so can the user", async () => {
  const app = await puppet(["power.control"]);
  await app.device.setPin(39, 1);
  await app.call("power_wake_on_gpio", 39, 2);
  for (const wake of [
    () => app.device.setPin(39, 0),
    () => app.device.send("power", { wake: true }),
  ]) {
    await app.begin("power_set_mode", LIGHT_SLEEP);
    await app.device.advance("1h");
    expect(await mode(app)).toBe("light sleep");
    await wake();
    expect(await app.finish()).toBe(0);
  }
});

test("once the firmware stops feeding the watchdog, an app must", async () => {
  const app = await puppet(["wdt"]);
  const reboots = recorded(app.device, "reboot");
  await app.device.send("watchdog", { timeout: "1s" });
  await app.device.advance("3s");
  await app.device.send("watchdog", { autoFeed: false });
  for (let pet = 0; pet < 3; pet++) {
    await app.device.advance("900ms");
    expect(await app.call("wdt_pet")).toBe(0);
  }
  expect(reboots).toEqual([]);
  await app.device.advance("1.1s");
  expect(reboots).toMatchObject([{ reason: "watchdog" }]);
  await app.device.send("watchdog", { enabled: false });
  expect(await app.call("wdt_pet")).toBe(FAILS.ENODEV);
});
