import { expect, test } from "vitest";
import { puppet } from "../../support/puppet.ts";

const reader = (options) => puppet(["sensor.read"], options);

async function temperatures(device, steps) {
  const values = [];
  for (const step of steps) {
    await device.advance(step);
    values.push((await device.inspect("sensors")).temperature);
  }
  return values;
}

test.each([
  ["temperature", "212F", 13, 100_000, 0, 100],
  ["pressure", 1000, 14, 100_000, 2, 1000],
  ["accel_y", -9.5, 1, -9500, 4, -9.5],
  ["gyro_z", 90, 6, 1570, 8, 90],
  ["mag_x", 50, 8, 500, 9, 50],
])(
  "%s of %s reaches each module in its own unit",
  async (name, value, channel, milli, id, float) => {
    const app = await reader({ sensors: { [name]: value } });
    const out = app.buffer(4);
    expect(await app.call("sensor_read", channel)).toBe(milli);
    expect(await app.call("akira.sensor_read", id, out)).toBe(0);
    expect((await app.read(out, 4)).readFloatLE()).toBe(float);
  },
);

test("a sensor that stops answering is absent in both modules and from the list", async () => {
  const app = await reader({ sensors: { temperature: null } });
  const out = await app.put(new Uint8Array(12).fill(0xee));
  expect(await app.call("sensor_read", 13)).toBe(-(2 ** 31));
  expect(await app.call("sensor_read", 3)).toBe(-(2 ** 31));
  expect(await app.call("akira.sensor_read", 0, out)).toBe(-2);
  expect(await app.call("akira.sensor_list", out, 2)).toBe(2);
  expect((await app.read(out, 12)).toString("hex")).toBe("0100000002000000eeeeeeee");
});

test("a ramp starts from the present value when it is set, and stays at its end", async () => {
  const { device } = await reader({ sensors: { temperature: 10 } });
  await device.advance(500);
  await device.setSensor("temperature", { kind: "ramp", to: "86F", micros: 1e6 });
  expect(await temperatures(device, [0, 250, 750, 100])).toEqual([10, 15, 30, 30]);
});

test("a series holds each row until the next", async () => {
  const { device } = await reader();
  const rows = [
    [1000, 1],
    [5000, null],
    [9000, 3],
  ];
  await device.setSensor("temperature", { kind: "series", rows });
  expect(await temperatures(device, [0, 1, 3, 1, 4, 99])).toEqual([22, 1, 1, null, 3, 3]);
  const backwards = device.setSensor("temperature", { kind: "series", rows: rows.toReversed() });
  await expect(backwards).rejects.toThrow("Row 2");
});

test("noise stays within its amplitude, and follows the run's seed", async () => {
  const sensors = { temperature: { kind: "noise", around: 20, amplitude: 1 } };
  const sample = async (seed) =>
    temperatures((await reader({ sensors, seed })).device, Array(20).fill(1));
  const [first, again, other] = await Promise.all([1, 1, 2].map(sample));
  expect(new Set(first).size).toBe(20);
  expect(first.filter((value) => Math.abs(value - 20) > 1)).toEqual([]);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test("the clock can be set from outside, runs on, and is lost on a reboot", async () => {
  const app = await puppet(["rtc.read"]);
  await app.device.send("rtc", { unixTime: 1_700_000_000 });
  await app.device.advance("2s");
  expect(await app.call("rtc_get_unix_time")).toBe(1_700_000_002);
  await app.device.reboot();
  expect(await app.device.inspect("rtc")).toEqual({ unixTime: 0 });
});
