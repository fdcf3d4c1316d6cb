/** What an app may count on, whatever the board. `contract` needs nothing wired to pins 9, 12 and 13. */

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ERRNO } from "../../devices/errno.ts";
import { received, recorded, sized } from "../support/parts.ts";
import { puppet } from "../support/puppet.ts";
import {
  akiraOsBoard,
  EVERYTHING,
  GPIO,
  hardwareWith,
  hasSocat,
  port,
  zephyrBoard,
} from "./support.ts";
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

const BME280 = 0x76;
const SENSOR = { temperature: 13, pressure: 14, humidity: 16 };
const FROM_BME280 = Object.fromEntries(
  Object.keys(SENSOR).map((name) => [name, { driver: "bme280" }]),
);

/**
 * For a board with a BME280 at 0x76, in this `weather`. `start` returns the app, and `setAnalog`, which
 * brings the ADC's channel 1 to a share of its range.
 */
function wiredContract(weather, start) {
  test("sensors read in the app's units", async () => {
    const { app } = await start();
    const read = async (name) => (await app.call("sensor_read", SENSOR[name])) / 1000;
    expect(await read("temperature")).toBeCloseTo(weather.temperature, 1);
    expect(await read("humidity")).toBeCloseTo(weather.humidity, 1);
    expect(await read("pressure")).toBeCloseTo(weather.pressure / 10, 1);
  });

  test("a chip answers, and keeps what is written to it", async () => {
    const { app } = await start();
    const writes = recorded(app.device, "i2c");
    const buffer = app.buffer(1);
    const read = async (register) => [
      await app.call("i2c_read_reg", 0, BME280, register, buffer, 1),
      ...(await app.read(buffer, 1)),
    ];
    expect(await read(0xd0)).toEqual([1, 0x60]);
    for (const config of [0xa0, 0x20]) {
      expect(await app.call("i2c_write_reg", 0, BME280, 0xf5, ...sized([config]))).toBe(0);
      expect(await read(0xf5)).toEqual([1, config]);
    }
    expect(writes).toMatchObject([{ address: BME280, register: 0xf5, hex: "a0" }, { hex: "20" }]);
  });

  test("the ADC follows its pin, up and down", async () => {
    const { app, setAnalog } = await start();
    for (const share of [0.25, 0.75, 0.5]) {
      await setAnalog(share);
      expect((await app.call("adc_read", 1)) / 4095).toBeCloseTo(share, 1);
    }
  });
}

/** `start` returns an app whose UART 0 has TX wired to RX. */
function uartContract(start) {
  test("a UART carries any bytes in order, a read never waits, and a closed port is an error", async () => {
    const app = await start();
    const writes = recorded(app.device, "uart");
    const [data, buffer, heard] = [[0, 0xff, 13, 10, 0x11, 0x13, 0x80], app.buffer(3), []];
    const handle = await app.call("uart_open", 0, 115_200);
    expect(await app.call("uart_read", handle, buffer, 3)).toBe(0);
    expect(await app.call("uart_write", handle, ...sized(data))).toBe(data.length);
    const listen = async () => {
      heard.push(...(await app.read(buffer, await app.call("uart_read", handle, buffer, 3))));
      await app.device.advance("1ms");
      return heard;
    };
    await expect.poll(listen, { timeout: 10_000 }).toEqual(data);
    expect(writes).toMatchObject([{ port: 0, hex: "00ff0d0a111380" }]);
    expect(await app.call("uart_close", handle)).toBe(0);
    expect(await app.call("uart_write", handle, ...sized(data))).toBeLessThan(0);
  });
}

/** `start` returns the app, and `transmit`, which sends its radio some text at -42 dBm. */
function radioContract(start) {
  test("a radio needs a chip, and then tunes, sends and hears", async () => {
    const { app, transmit } = await start();
    const packets = recorded(app.device, "packet");
    expect(await app.call("rf_get_rssi")).toBe(-ERRNO.ENOSYS);
    expect(await app.call("rf_select", 2)).toBe(0);
    expect(await app.call("rf_set_frequency", 433_920_000)).toBe(0);
    expect(await app.call("rf_send", ...sized("ping"))).toBe(0);
    expect(packets).toMatchObject([{ frequency: 433_920_000, text: "ping" }]);
    await transmit("pong");
    expect(await received(app, "rf_receive", [], [30_000])).toBe("pong");
    expect(await app.call("rf_get_rssi")).toBe(-42);
  });
}

describe("the simulated board", () => {
  const sensors = { temperature: 17.5, humidity: 61, pressure: 985 };
  contract(() => ({}));
  wiredContract(sensors, async () => {
    const app = await puppet(EVERYTHING, { sensors });
    const setAnalog = (share) => app.device.send("adc", { channel: 1, millivolts: share * 3300 });
    return { app, setAnalog };
  });
  uartContract(async () => {
    const app = await puppet(EVERYTHING);
    await app.device.send("uart", { loopback: true });
    return app;
  });
  radioContract(async () => {
    const app = await puppet(["rf.transceive"]);
    return { app, transmit: (data) => app.device.send("rf", { data, rssi: -42 }) };
  });
});

describe.runIf(hasSocat).each(["2.5", "2.4"])("StandardFirmata %s", (version) => {
  let uno;
  beforeAll(async () => {
    uno = await plugInUno(version);
  });
  afterAll(() => uno.unplug());
  contract(() => ({ port: uno.path, hardware: PWM_ON_9 }));
  wiredContract({ temperature: 23.5, humidity: 40, pressure: 1002 }, async () => {
    const hardware = hardwareWith({ pwm: { 0: 9 }, sensors: FROM_BME280 });
    const app = await puppet(EVERYTHING, { port: uno.path, hardware });
    // Pin 9 goes through a filter to A1.
    const setAnalog = (share) => app.call("pwm_set", 0, 490, 100 * share).then(uno.look);
    return { app, setAnalog };
  });
});

describe.runIf(hasSocat)("a noisy Zephyr shell", () => {
  contract(async () => ({ port: (await zephyrBoard({ noisy: true })).path }));
  wiredContract({ temperature: 19.25, humidity: 55, pressure: 990 }, async () => {
    const { path, mock } = await zephyrBoard({ noisy: true });
    const app = await puppet(EVERYTHING, {
      port: path,
      hardware: hardwareWith({ sensors: FROM_BME280 }),
    });
    return { app, setAnalog: (share) => Object.assign(mock, { analog: Math.round(share * 4094) }) };
  });
});

describe.runIf(hasSocat)("an AkiraOS shell", () => {
  contract(async () => ({ port: (await akiraOsBoard()).path }), { canPullUp: false });
  radioContract(async () => {
    const board = await akiraOsBoard();
    const app = await puppet(["rf.transceive"], { port: board.path });
    const transmit = (data) =>
      board.ask(`sim send rf '${JSON.stringify({ data, rssi: -42 })}'`, /sim send/);
    return { app, transmit };
  });
});

describe.runIf(hasSocat)("a serial port of the host", () =>
  uartContract(async () => {
    const echo = await port((chunk, send) => send(chunk));
    return puppet(EVERYTHING, { uart: { 0: echo.path } });
  }),
);

describe.runIf(process.env.AKIRA_TEST_PORT)("the board on AKIRA_TEST_PORT", () => {
  const { AKIRA_TEST_PORT: port, AKIRA_TEST_BOARD: board = "uno" } = process.env;
  contract(() => ({ port, board }), { canPullUp: board === "uno" });
});
