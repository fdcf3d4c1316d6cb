import { expect, test } from "vitest";
import { DEFAULT_HARDWARE } from "../../../devices/default-hardware.ts";
import { FAILS, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

function chip(app, address, bus = 0) {
  return {
    write: (register, ...bytes) =>
      app.call("i2c_write_reg", bus, address, register, ...sized(bytes)),
    async read(register, length = 1) {
      const out = app.buffer(length);
      const result = await app.call("i2c_read_reg", bus, address, register, out, length);
      return result === length ? app.read(out, length) : result;
    },
  };
}

/** The datasheet's integer compensation (section 4.2.3), where the model inverts the floating one. */
async function bme280Driver({ read }) {
  const [a, b, data] = [await read(0x88, 26), await read(0xe1, 7), await read(0xf7, 8)];
  const word = (at) => (at === 0 || at === 3 ? a.readUInt16LE(2 * at) : a.readInt16LE(2 * at));
  const [T1, T2, T3] = [0, 1, 2].map(word);
  const [P1, P2, P3, P4, P5, P6, P7, P8, P9] = [3, 4, 5, 6, 7, 8, 9, 10, 11].map(word).map(BigInt);
  const [H1, H2, H3, H6] = [a[25], b.readInt16LE(0), b[2], b.readInt8(6)];
  const [H4, H5] = [(b.readInt8(3) << 4) | (b[4] & 15), (b.readInt8(5) << 4) | (b[4] >> 4)];
  const [adcP, adcT] = [data.readUIntBE(0, 3) >> 4, data.readUIntBE(3, 3) >> 4];

  const square = (((adcT >> 4) - T1) ** 2) >> 12;
  const fine = ((((adcT >> 3) - (T1 << 1)) * T2) >> 11) + ((square * T3) >> 14);

  const t = BigInt(fine) - 128_000n;
  const offset = t * t * P6 + ((t * P5) << 17n) + (P4 << 35n);
  const gain = (((1n << 47n) + ((t * t * P3) >> 8n) + ((t * P2) << 12n)) * P1) >> 33n;
  const p = ((((1_048_576n - BigInt(adcP)) << 31n) - offset) * 3125n) / gain;
  const pascals = ((p + ((P9 * (p >> 13n) ** 2n) >> 25n) + ((P8 * p) >> 19n)) >> 8n) + (P7 << 4n);

  const x = fine - 76_800;
  const counts = ((data.readUInt16BE(6) << 14) - (H4 << 20) - H5 * x + 16_384) >> 15;
  const slope = ((((x * H6) >> 10) * (((x * H3) >> 11) + 32_768)) >> 10) + 2_097_152;
  const h = counts * ((slope * H2 + 8192) >> 14);
  return {
    temperature: ((fine * 5 + 128) >> 8) / 100,
    pressure: Number(pascals) / 25_600,
    humidity: ((h - (((((h >> 15) ** 2) >> 7) * H1) >> 4)) >> 12) / 1024,
  };
}

test("a driver written from the BME280's datasheet reads what the user set", async () => {
  const app = await puppet(["i2c"]);
  const bme = chip(app, 0x76);
  expect([...(await bme.read(0xd0))]).toEqual([0x60]);
  expect((await bme.read(0xf7, 8)).toString("hex")).toBe("8000008000008000");
  await bme.write(0xf2, 0x01, 0xf4, 0x27);
  for (const set of [
    { temperature: 21.5, pressure: 1013.25, humidity: 45 },
    { temperature: -40, pressure: 300, humidity: 2 },
    { temperature: 85, pressure: 1100, humidity: 99 },
  ]) {
    for (const [name, value] of Object.entries(set)) await app.device.setSensor(name, value);
    await app.device.advance("9ms");
    const read = await bme280Driver(bme);
    for (const name of Object.keys(set)) expect(read[name], name).toBeCloseTo(set[name], 1);
  }
});

test("in forced mode a BME280 measures once and sleeps, and a reset clears it", async () => {
  const app = await puppet(["i2c"], { sensors: { temperature: 10 } });
  const bme = chip(app, 0x76);
  await bme.write(0xf4, 0x25);
  await bme.write(0xf2, 0x01);
  await app.device.setSensor("temperature", 30);
  expect([...(await bme.read(0xf3, 2))]).toEqual([0x08, 0x25]);
  expect((await bme.read(0xfa, 3)).toString("hex")).toBe("800000");
  await app.device.advance("6ms");
  expect([...(await bme.read(0xf3, 2))]).toEqual([0, 0x24]);
  expect((await bme280Driver(bme)).temperature).toBeCloseTo(10, 1);
  expect((await bme.read(0xfd, 2)).toString("hex")).toBe("8000");
  await bme.write(0xe0, 0xb6);
  expect((await bme.read(0xfa, 3)).toString("hex")).toBe("800000");
});

test("in normal mode a BME280 rests between measurements, and filters them", async () => {
  const app = await puppet(["i2c"], { sensors: { temperature: 10 } });
  const bme = chip(app, 0x76);
  // 33 ms of measuring, 1 s of rest, and a coefficient of 2.
  await bme.write(0xf5, 0b101_001_00, 0xf4, 0b101_000_11);
  const start = app.device.timeMs;
  const seen = [];
  for (const millis of [100, 1000, 1040, 1100, 3200]) {
    await app.device.advance(start + millis - app.device.timeMs);
    const [status] = await bme.read(0xf3);
    seen.push([status, Math.round((await bme280Driver(bme)).temperature * 2) / 2]);
    await app.device.setSensor("temperature", 30);
  }
  expect(seen).toEqual([
    [0, 10],
    [0, 10],
    [8, 10],
    [0, 20],
    [0, 27.5],
  ]);
});

test("an LSM6DS3 that is read before its first sample gives zeros, and a warning", async () => {
  const app = await puppet(["i2c"]);
  await chip(app, 0x6a).write(0x10, 0x10);
  expect([...(await chip(app, 0x6a).read(0x2c, 2))]).toEqual([0, 0]);
  expect((await app.device.report()).warningCodes).toEqual(["chip-not-ready"]);
});

test("an LSM6DS3 is silent until it is started, then follows its full scale", async () => {
  const sensors = { accel_x: -9.80665, accel_z: 30, gyro_y: 70, temperature: 30 };
  const app = await puppet(["i2c"], { sensors });
  const imu = chip(app, 0x6a);
  const words = async (register) => {
    const bytes = await imu.read(register, 6);
    return [0, 2, 4].map((at) => bytes.readInt16LE(at));
  };
  await imu.write(0x0f, 0);
  expect([...(await imu.read(0x0f))]).toEqual([0x69]);
  expect(await words(0x28)).toEqual([0, 0, 0]);
  await imu.write(0x10, 0x40, 0x4c);
  await app.device.advance("60ms");
  expect([...(await imu.read(0x1e))]).toEqual([0b101]);
  await app.device.advance("20ms");
  expect([...(await imu.read(0x1e, 4))]).toEqual([0b111, 0, 80, 0]);
  expect(await words(0x28)).toEqual([-16_393, 0, 32_767]);
  expect(await words(0x22)).toEqual([0, 1000, 0]);
  await imu.write(0x10, 0x14);
  expect((await imu.read(0x1e))[0] & 1).toBe(0);
  expect((await words(0x28))[0]).toBe(-16_393);
  await app.device.advance("80ms");
  expect((await words(0x28))[0]).toBe(-2049);
  await imu.write(0x12, 0x01);
  expect([...(await imu.read(0x10, 3))]).toEqual([0, 0, 0x04]);
});

test("a register file reads back what was written, until its wire comes loose", async () => {
  const app = await puppet(["i2c"]);
  const writes = recorded(app.device, "i2c");
  const eeprom = chip(app, 0x50, 1);
  expect(await eeprom.read(0)).toBe(FAILS.EIO);
  await app.device.send("i2c", { bus: 1, address: 0x50, registers: { "0x01": 7 } });
  expect(await eeprom.write(0xff, 5, 6)).toBe(0);
  expect([...(await eeprom.read(0xff, 3))]).toEqual([5, 6, 7]);
  expect(writes).toMatchObject([{ bus: 1, address: 0x50, register: 0xff, hex: "0506" }]);
  await app.device.send("i2c", { bus: 1, address: 0x50, present: false });
  expect(await eeprom.write(0, 1)).toBe(FAILS.EIO);
  expect(await eeprom.read(0, 257)).toBe(FAILS.EINVAL);
  expect(await eeprom.read(256)).toBe(FAILS.EINVAL);
  expect(await chip(app, 0x80).read(0)).toBe(FAILS.EINVAL);
  expect(await chip(app, 0x50, 2).read(0)).toBe(FAILS.ENODEV);
});

test("a board that names an unknown chip is told which there are", async () => {
  const i2c = { air: { bus: 0, address: 0x77, model: "bme680" } };
  const app = await puppet(["i2c"], { hardware: { ...DEFAULT_HARDWARE, i2c } });
  const warnings = recorded(app.device, "warning");
  expect(await chip(app, 0x77).read(0xd0)).toBe(FAILS.EIO);
  expect(warnings[0].message).toContain("hardware.i2c.air.model cannot be 'bme680'");
  expect(warnings[0].remedy).toContain("bme280");
});

test("an LSM6DS3 raises its interrupt line at its data rate, until the sample is read", async () => {
  const i2c = { imu: { bus: 0, address: 0x6a, model: "lsm6ds3", pins: { int1: 21, int2: 22 } } };
  const app = await puppet(["i2c", "gpio.read"], { hardware: { ...DEFAULT_HARDWARE, i2c } });
  const [imu, edges] = [chip(app, 0x6a), recorded(app.device, "pin")];
  await imu.write(0x0d, 0x01);
  await app.device.advance("1s");
  expect(await app.call("gpio_read", 21)).toBe(0);
  await imu.write(0x10, 0x10);
  for (let sample = 0; sample < 3; sample++) {
    await app.device.waitFor(["pin"], async () => (await app.device.pin(21)) || undefined);
    await imu.read(0x22, 6);
    expect([await app.call("gpio_read", 21), await app.call("gpio_read", 22)]).toEqual([1, 0]);
    await imu.read(0x28, 6);
    expect(await app.call("gpio_read", 21)).toBe(0);
  }
  const rises = edges.filter(({ level }) => level === 1).map(({ micros }) => micros);
  expect(rises.map((micros) => micros - rises[0])).toEqual([0, 80_000, 160_000]);
  await imu.write(0x12, 0x24);
  expect([await app.device.pin(21), await app.device.pin(22)]).toEqual([1, 1]);
  await app.device.send("i2c", { address: 0x6a, model: "bme280" });
  await app.device.advance("1s");
  expect(await app.device.inspect("gpio")).toEqual({});
  const miswired = app.device.send("i2c", { address: 0x6b, model: "lsm6ds3", pins: { int3: 4 } });
  await expect(miswired).rejects.toThrow("the lsm6ds3 has no pin 'int3'");
});

test.each([
  ["at once", () => {}, ["chip-not-ready"]],
  ["after half of the time", (app) => app.device.advance("33ms"), ["chip-not-ready"]],
  ["after all of it", (app) => app.device.advance("66ms"), []],
  ["after one look at its status", (app) => chip(app, 0x76).read(0xf3), ["chip-not-ready"]],
])("a BME280 whose 65.5 ms conversion is read %s", async (_, wait, warnings) => {
  const app = await puppet(["i2c"]);
  await chip(app, 0x76).write(0xf4, 0b101_101_01);
  await wait(app);
  await chip(app, 0x76).read(0xf7, 8);
  expect((await app.device.report()).warningCodes).toEqual(warnings);
});
