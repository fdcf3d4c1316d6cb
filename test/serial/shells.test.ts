import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ERRNO } from "../../devices/errno.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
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

describe.runIf(hasSocat)("a Zephyr shell", () => {
  test.each([{ noisy: true }, { lateSensors: true }])(
    "gives its sensors in the app's units (%j)",
    async (options) => {
      const { path } = await zephyrBoard(options);
      const hardware = hardwareWith({ sensors: { temperature: { driver: "bme280" } } });
      const app = await puppet(EVERYTHING, { port: path, hardware });
      expect(await app.device.connection()).toMatchObject({
        protocol: "zephyr",
        firmware: "Zephyr 4.3.0",
      });
      const read = async (channel) => (await app.call("sensor_read", channel)) / 1000;
      expect(await read(1)).toBeCloseTo(-0.2);
      expect(await read(5)).toBeCloseTo(0.5);
      expect(await read(14)).toBeCloseTo(100.5);
      expect(await read(13)).toBeCloseTo(19.25);
    },
  );

  test("gets each call in its own syntax, and its failures reach the app", async () => {
    const { path, mock } = await zephyrBoard();
    const app = await puppet(EVERYTHING, { port: path });
    mock.ran.length = 0;
    await app.call("gpio_configure", 33, GPIO.output | GPIO.activeLow);
    await app.call("gpio_write", 33, 1);
    await app.call("pwm_set", 1, 1000, 30);
    expect(await app.call("adc_read", 2)).toBe(1002);
    expect(await app.call("i2c_read_reg", 0, 0x76, 0x08, app.buffer(16), 16)).toBe(16);
    expect(mock.ran.splice(0)).toEqual([
      "gpio conf akira-probe 0 i",
      "gpio conf gpio@50000300 1 o0",
      "gpio set gpio@50000300 1 0",
      "pwm nsec pwm@4001c000 1 1000000 300000",
      "adc adc@40007000 resolution 12",
      "adc adc@40007000 channel id 2",
      "retval",
      "adc adc@40007000 read 2",
      "i2c read i2c@40003000 76 08 10",
    ]);
    expect(await app.call("i2c_read_reg", 0, 0x76, 0, app.buffer(17), 17)).toBe(-ERRNO.EMSGSIZE);
    expect(await app.call("i2c_write_reg", 0, 0x76, 0, new Uint8Array(15), 15)).toBe(0);
    expect(mock.ran.splice(0)).toEqual([`i2c write i2c@40003000 76${" 00".repeat(16)}`]);
    expect(await app.call("adc_read", 3)).toBe(-ERRNO.EIO);
    expect(await app.call("pwm_set", 3, 1000, 30)).toBe(-ERRNO.EINVAL);
    await app.device.close();
    expect(mock.ran.slice(-3)).toEqual([
      "pwm nsec pwm@4001c000 1 1000000 0",
      "gpio set gpio@50000300 1 1",
      "gpio conf gpio@50000300 1 i",
    ]);
  });
});

describe.runIf(hasSocat)("an AkiraOS shell", () => {
  test("drives a pin, and reads one without leaving it pulled down", async () => {
    const board = await akiraOsBoard(["--firmware", "1.5.8"]);
    const app = await puppet(EVERYTHING, { port: board.path });
    await app.call("gpio_configure", 12, GPIO.output | GPIO.high);
    expect(await app.call("gpio_read", 12)).toBe(1);
    await board.ask("sim pin 20 1", /sim pin/);
    await expect.poll(() => app.call("gpio_read", 20)).toBe(1);
    await app.call("gpio_configure", 21, GPIO.input | GPIO.pullUp);
    await app.call("gpio_read", 21);
    const pins = JSON.parse(await board.ask("sim show gpio", /^\{.*^\}$/ms));
    expect(pins).toMatchObject({ 12: { direction: "output", level: 1 }, 21: { level: 1 } });
  });

  test("shows the app's screen, pixel for pixel", async () => {
    const [board, folder] = [await akiraOsBoard(), scratch()];
    const [here, there] = [join(folder, "here.png"), join(folder, "there.png")];
    const run = await akira([
      "run",
      "examples/hello/hello.wat",
      "--port",
      board.path,
      "--screenshot",
      here,
    ]);
    expect(run).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("simulated PWM, ADC, I2C, sensors"),
    });
    await board.ask(`sim screenshot "${there}"\nkernel version`, /Zephyr version/);
    expect(readFileSync(there).equals(readFileSync(here))).toBe(true);
  });

  test("carries packets both ways, and the app's text never becomes a command", async () => {
    const board = await akiraOsBoard();
    await board.ask("rf init 2", /successfully/);
    const app = await puppet(["rf.transceive"], { port: board.path });
    const send = (text) => app.call("rf_send", text, text.length);
    expect(await app.call("rf_set_frequency", 433_920_000)).toBe(0);
    expect(await send("a\"\r\nsettings set x y\r\x03\\ 'b")).toBe(0);
    expect(await send("x".repeat(119))).toBe(0);
    expect(await send("x".repeat(120))).toBe(-ERRNO.EMSGSIZE);
    expect(await send("a\0b")).toBe(-ERRNO.EMSGSIZE);
    expect(await app.call("rf_get_rssi")).toBe(-110);
    const state = JSON.parse(await board.ask("sim show rf", /^\{.*^\}$/ms));
    expect(state).toMatchObject({ sent: 2, tuning: { frequency: 433_920_000 } });
    expect(await board.ask("settings get x", /Key not found|x = y/)).toBe("Key not found");
    await board.ask(`sim send rf '{"data":"ab cd ef 01 23 45 67"}'`, /sim send/);
    const buffer = app.buffer(32);
    expect(await app.call("rf_receive", buffer, 32, 30_000)).toBe(20);
    expect(await app.text(buffer, 20)).toBe("ab cd ef 01 23 45 67");
  });

  test("has no radio until the app chooses a chip, and then sends", async () => {
    const board = await akiraOsBoard();
    const app = await puppet(["rf.transceive"], { port: board.path });
    expect((await app.device.connection()).routes.radio).toBe("idle");
    expect(await app.call("rf_get_rssi")).toBe(-ERRNO.ENOSYS);
    expect(await app.call("rf_select", 2)).toBe(0);
    expect(await app.call("rf_send", "hi", 2)).toBe(0);
    const state = JSON.parse(await board.ask("sim show rf", /^\{.*^\}$/ms));
    expect(state).toMatchObject({ chip: "cc1101", sent: 1 });
  });

  test("changes to the app's chip from one that its own shell started", async () => {
    const board = await akiraOsBoard();
    await board.ask("rf init 3", /successfully/);
    const app = await puppet(["rf.transceive"], { port: board.path });
    expect(await app.call("rf_select", 2)).toBe(0);
    expect(JSON.parse(await board.ask("sim show rf", /^\{.*^\}$/ms)).chip).toBe("cc1101");
  });

  test("records that its radio was on, in a run that ends before the clock moves", async () => {
    const board = await akiraOsBoard();
    await board.ask("rf init 2\nrf rssi", /dBm/);
    const sender = `(func (export "main") (result i32) (call $rf_send (i32.const 32) (i32.const 1)))
      (data (i32.const 32) "x")`;
    const cwd = scratch({ "app.wat": wat(sender, { capabilities: ["rf.transceive"] }) });
    await akira(["run", "app.wat", "--port", board.path, "--record", "run.yaml"], { cwd });
    expect(readFileSync(join(cwd, "run.yaml"), "utf8")).toContain("rf.adopted()");
    expect(await akira(["test", "run.yaml"], { cwd })).toMatchObject({ code: 0 });
  });

  test("gives a radio whose run is recorded, and repeats with no board", async () => {
    const board = await akiraOsBoard();
    await board.ask(`rf init 2\nsim send rf '{"data":"ping","rssi":-42}'\nrf rssi`, /-42 dBm/);
    const listener = `(func (export "main") (result i32)
      (drop (call $rf_receive (i32.const 32) (i32.const 8) (i32.const 30000)))
      (drop (call $printf_native (i32.const 32)))
      (call $rf_get_rssi))`;
    const cwd = scratch({ "app.wat": wat(listener, { capabilities: ["rf.transceive"] }) });
    const run = await akira(["run", "app.wat", "--port", board.path, "--record", "run.yaml"], {
      cwd,
    });
    expect(run).toMatchObject({ code: 0, stdout: "ping\n" });
    expect(readFileSync(join(cwd, "run.yaml"), "utf8")).toContain("expect-exit: -42");
    expect(await akira(["test", "run.yaml"], { cwd })).toMatchObject({ code: 0 });
  });
});

describe.runIf(hasSocat)("the app's UART", () => {
  test("is a serial port of the host, and the other stays simulated", async () => {
    const modem = await port((chunk, send) => send(chunk.toString().toUpperCase()));
    const app = await puppet(EVERYTHING, { uart: { 1: modem.path } });
    const buffer = app.buffer(8);
    expect([await app.call("uart_open", 0, 9600), await app.call("uart_open", 1, 9600)]).toEqual([
      0, 1,
    ]);
    await app.call("uart_write", 0, "no", 2);
    await app.call("uart_write", 1, "ok", 2);
    await expect.poll(() => app.call("uart_read", 1, buffer, 1), { timeout: 10_000 }).toBe(1);
    expect(await app.text(buffer, 1)).toBe("O");
    await app.call("uart_close", 1);
    expect(await app.call("uart_open", 1, 115_200)).toBe(1);
    await modem.unplug();
    await expect(app.device.advance("30s")).rejects.toThrow("unplugged");
  });

  test("carries more than the system holds at once, in order", async () => {
    const chunks = [];
    const far = await port((chunk) => chunks.push(chunk));
    const app = await puppet(EVERYTHING, { uart: { 0: far.path } });
    const data = Uint8Array.from({ length: 200_000 }, (_, at) => at % 251);
    await app.call("uart_open", 0, 921_600);
    expect(await app.call("uart_write", 0, data, data.length)).toBe(data.length);
    await expect.poll(() => Buffer.concat(chunks).equals(data), { timeout: 10_000 }).toBe(true);
  });

  test("is recorded, and repeats with no port", async () => {
    const modem = await port((_, send) => send("OK"));
    const talker = `(data (i32.const 16) "AT") (func (export "main")
      (drop (call $uart_open (i32.const 0) (i32.const 9600)))
      (drop (call $uart_write (i32.const 0) (i32.const 16) (i32.const 2)))
      (loop (drop (call $delay (i32.const 5000)))
        (br_if 0 (i32.eqz (call $uart_read (i32.const 0) (i32.const 32) (i32.const 1)))))
      (drop (call $printf_native (i32.const 32))))`;
    const cwd = scratch({ "app.wat": wat(talker, { capabilities: ["uart"] }) });
    const run = await akira(["run", "app.wat", "--uart", modem.path, "--record", "run.yaml"], {
      cwd,
    });
    expect(run).toMatchObject({ code: 0, stdout: "O\n", stderr: `UART 0 is ${modem.path}\n` });
    await modem.unplug();
    expect(await akira(["test", "run.yaml"], { cwd })).toMatchObject({ code: 0 });
  });

  test("of a board definition is opened only with a board's port", async () => {
    const app = await puppet(EVERYTHING, {
      hardware: hardwareWith({ uart: { 0: join(scratch(), "none") } }),
    });
    expect(await app.call("uart_open", 0, 9600)).toBe(0);
  });
});
