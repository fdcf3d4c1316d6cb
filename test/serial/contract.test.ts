/** What an app may count on, whatever the board. It needs nothing wired to pins 9, 12 and 13. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ERRNO } from "../../devices/errno.ts";
import { puppet } from "../support/puppet.ts";
import { akiraOsBoard, EVERYTHING, GPIO, hardwareWith, hasSocat, zephyrBoard } from "./support.ts";
import { plugInUno } from "./uno.ts";

const NOBODY = 0x2b;
const PWM_ON_9 = hardwareWith({ pwm: { 0: 9 } });

function contract(optionsFor, { canPullUp = true } = {}) {
  const start = async () => puppet(EVERYTHING, await optionsFor());

  test("pins read back what was written, by their logical level", async () => {
    const app = await start();
    const levels = [];
    app.device.on("pin", ({ level }) => levels.push(level));
    expect(await app.call("gpio_configure", 13, GPIO.output | GPIO.high)).toBe(0);
    expect(await app.call("gpio_read", 13)).toBe(1);
    expect(await app.call("gpio_write", 13, 0)).toBe(0);
    expect(await app.call("gpio_read", 13)).toBe(0);
    await app.call("gpio_configure", 13, GPIO.output | GPIO.activeLow);
    expect(await app.call("gpio_read", 13)).toBe(1);
    await app.call("gpio_write", 13, 0);
    expect(await app.call("gpio_read", 13)).toBe(0);
    expect(levels).toEqual([1, 0, 1]);
    expect(await app.call("gpio_write", 49, 1)).toBe(-ERRNO.EINVAL);
    if (!canPullUp) return;
    await app.call("gpio_configure", 12, GPIO.input | GPIO.pullUp);
    expect(await app.call("gpio_read", 12)).toBe(1);
    await app.call("gpio_configure", 12, GPIO.input | GPIO.pullUp | GPIO.activeLow);
    expect(await app.call("gpio_read", 12)).toBe(0);
  });

  test("the ADC has twelve bits, PWM shows as events, and an empty I2C address is an error", async () => {
    const app = await start();
    const raw = await app.call("adc_read", 0);
    expect(raw).toBeGreaterThanOrEqual(0);
    expect(raw).toBeLessThanOrEqual(4095);
    expect(await app.call("adc_read", 4)).toBe(-ERRNO.EINVAL);
    const duties = [];
    app.device.on("pwm", ({ duty }) => duties.push(duty));
    expect(await app.call("pwm_set", 0, 500, 25)).toBe(0);
    expect(await app.call("pwm_disable", 0)).toBe(0);
    expect(duties).toEqual([25, 0]);
    const buffer = await app.put(Uint8Array.of(7, 7));
    expect(await app.call("i2c_read_reg", 0, NOBODY, 0, buffer, 2)).toBe(-ERRNO.EIO);
    expect([...(await app.read(buffer, 2))]).toEqual([7, 7]);
    expect(await app.call("i2c_write_reg", 0, NOBODY, 0, buffer, 2)).toBe(-ERRNO.EIO);
  });
}

describe("the simulated board", () => contract(() => ({})));

describe.runIf(hasSocat).each(["2.5", "2.4"])("StandardFirmata %s", (version) => {
  let uno;
  beforeAll(async () => {
    uno = await plugInUno(version);
  });
  afterAll(() => uno.unplug());
  contract(() => ({ port: uno.path, hardware: PWM_ON_9 }));
});

describe.runIf(hasSocat)("a noisy Zephyr shell", () =>
  contract(async () => ({ port: (await zephyrBoard({ noisy: true })).path })),
);

describe.runIf(hasSocat)("an AkiraOS shell", () =>
  contract(async () => ({ port: (await akiraOsBoard()).path }), { canPullUp: false }),
);

describe.runIf(process.env.AKIRA_TEST_PORT)("the board on AKIRA_TEST_PORT", () => {
  const { AKIRA_TEST_PORT: port, AKIRA_TEST_BOARD: board = "uno" } = process.env;
  contract(() => ({ port, board }), { canPullUp: board === "uno" });
});
