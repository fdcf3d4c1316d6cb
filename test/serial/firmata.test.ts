import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { examineBoard } from "../../cli/doctor/board.ts";
import { ERRNO } from "../../devices/errno.ts";
import { akira, ROOT, scratch, startAkira } from "../support/cli.ts";
import { launched, wat } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { EVERYTHING, GPIO, hardwareWith, hasSocat } from "./support.ts";
import { plugInUno } from "./uno.ts";

const NO_ANSWER = -(2 ** 31);
const PAGE = readFileSync(join(ROOT, "docs/hardware.md"), "utf8");
const fileIn = (title) => PAGE.split(`title="${title}"\n`)[1].split("```")[0];

const say = (value) =>
  `(i32.store (i32.const 32) ${value}) (drop (call $printf (i32.const 16) (i32.const 32)))`;
const program = (code) =>
  wat(`(data (i32.const 16) "%d\\n\\00") (func (export "main") ${code})`, {
    capabilities: EVERYTHING,
  });
const drive = (pin, level) => `(drop (call $gpio_write (i32.const ${pin}) (i32.const ${level})))`;
const output = (pin) => `(drop (call $gpio_configure (i32.const ${pin}) (i32.const 2)))`;
const WAIT = "(drop (call $delay (i32.const 20000)))";
const LIT = `${output(48)} ${drive(48, 1)} (drop (call $pwm_set (i32.const 0) (i32.const 490) (i32.const 100)))`;
const TICKING = `${LIT} (loop ${say("(call $gpio_read (i32.const 48))")} ${WAIT} (br 0))`;

describe.runIf(hasSocat)("StandardFirmata on an emulated ATmega328P", () => {
  let uno;
  beforeAll(async () => {
    uno = await plugInUno();
  });
  afterAll(() => uno.unplug());

  const onUno = (...args) => ["run", "app.wat", "--board", "uno", "--port", uno.path, ...args];

  test("an app blinks, reads back, samples and measures, and its recording repeats with no board", async () => {
    const readBack = say("(call $gpio_read (i32.const 2))");
    const cwd = scratch({
      "desk/akira.json": fileIn("desk/akira.json"),
      "app.wat": program(`${output(8)}
        ${drive(8, 1)} ${readBack} ${WAIT} ${drive(8, 0)} ${readBack} ${WAIT}
        ${say("(call $adc_read (i32.const 0))")} ${say("(call $adc_read_mv (i32.const 0))")}
        ${say("(i32.div_s (i32.add (call $sensor_read (i32.const 13)) (i32.const 50)) (i32.const 100))")}
        ${say("(call $i2c_read_reg (i32.const 0) (i32.const 9) (i32.const 0) (i32.const 64) (i32.const 1))")}`),
    });
    const flags = [
      "--board",
      "avr:./desk",
      "--port",
      uno.path,
      "--record",
      "run.yaml",
      "--vcd",
      "run.vcd",
    ];
    const run = await akira(["run", "app.wat", ...flags], { cwd });
    expect(run).toMatchObject({ code: 0, stdout: "1\n0\n2050\n2502\n235\n-5\n" });
    expect(run.stderr.replace(uno.path, "/dev/ttyACM0")).toBe(
      PAGE.match(/^StandardFirmata 2.5 on[^`]*/m)[0],
    );
    expect(readFileSync(join(cwd, "run.yaml"), "utf8")).toContain('expect-pin: { "8": 1 }');
    await uno.look();
    expect(await akira(["test", "run.yaml"], { cwd })).toMatchObject({ code: 0 });
    expect((await uno.look()).heard).toBe("");
    const bare = readFileSync(join(cwd, "run.yaml"), "utf8").replace(/^answers:\n(?: .*\n)+/m, "");
    writeFileSync(join(cwd, "bare.yaml"), bare);
    expect(await akira(["test", "bare.yaml"], { cwd })).toMatchObject({ code: 1 });
  });

  test("the manual's first app blinks the LED", async () => {
    const cwd = scratch({ "app.wat": fileIn("blink.wat") });
    await uno.look();
    expect(await akira(onUno("--fast", "--for", "1200ms"), { cwd })).toMatchObject({ code: 0 });
    expect((await uno.look()).blinks).toBe(2);
  });

  test("sensors come from both chips and from an analog pin, and a missing chip reads as absent", async () => {
    const sensors = {
      humidity: { driver: "bme280" },
      pressure: { driver: "bme280" },
      temperature: { driver: "bme280", address: 0x77 },
      accel_z: { driver: "lsm6ds3" },
      gyro_x: { driver: "lsm6ds3" },
      voltage: { adc: 0, scale: 0.002, offset: 1 },
    };
    const app = await puppet(EVERYTHING, { port: uno.path, hardware: hardwareWith({ sensors }) });
    const read = async (channel) => (await app.call("sensor_read", channel)) / 1000;
    expect(await read(16)).toBeCloseTo(40, 1);
    expect(await read(14)).toBeCloseTo(100.2, 2);
    expect(await read(2)).toBeCloseTo(9.81, 2);
    expect(await read(4)).toBeCloseTo((-30 * Math.PI) / 180, 2);
    expect(await read(33)).toBeCloseTo(6, 1);
    expect(await app.call("sensor_read", 13)).toBe(NO_ANSWER);
    expect(await read(35)).toBe(0.12);
    expect((await app.device.report()).warnings).toEqual([
      expect.stringContaining("rest on a guess"),
      expect.stringContaining("No bme280 at 0x77"),
    ]);
  });

  test("I2C carries bytes both ways, up to what Firmata can", async () => {
    const app = await puppet(EVERYTHING, { port: uno.path });
    const [data, buffer] = [Uint8Array.from({ length: 27 }, (_, at) => 255 - at), app.buffer(40)];
    expect(await app.call("i2c_write_reg", 0, 0x6a, 0x80, data, 27)).toBe(0);
    expect(await app.call("i2c_read_reg", 0, 0x6a, 0x80, buffer, 32)).toBe(32);
    expect([...(await app.read(buffer, 27))]).toEqual([...data]);
    expect(await app.call("i2c_read_reg", 0, 0x6a, 0x80, buffer, 33)).toBe(-ERRNO.EMSGSIZE);
    expect(await app.call("i2c_read_reg", 0, 0x2b, 0x80, buffer, 1)).toBe(-ERRNO.EIO);
  });

  test("PWM has its duty on the pin, and a reboot stops it", async () => {
    const app = await puppet(EVERYTHING, { port: uno.path, board: "uno" });
    await app.call("pwm_set", 0, 490, 25);
    await uno.look();
    expect((await app.call("adc_read", 1)) / 4095).toBeCloseTo(0.25, 1);
    await app.call("gpio_configure", 48, GPIO.output | GPIO.high);
    expect((await uno.look()).pins[13]).toBe("High");
    await app.device.reboot();
    expect((await uno.look()).pins).toMatchObject({ 9: "Low", 13: "Input" });
  });

  test("a real pin outranks a simulated button, and a pin that the board lacks stays one", async () => {
    const app = await puppet(EVERYTHING, { port: uno.path });
    for (const button of ["UP", "Y"]) await app.device.send("buttons", { button, pressed: true });
    expect([await app.call("gpio_read", 4), await app.call("gpio_read", 41)]).toEqual([0, 1]);
  });

  test("akira doctor sends only queries, and leaves the pins as they were", async () => {
    const before = await uno.look();
    const { pins } = await examineBoard({ port: uno.path, board: "uno" });
    expect([pins[0].onBoard, pins[48].onBoard]).toEqual([null, 13]);
    const after = await uno.look();
    // A version, name, capability or analog mapping query, or the end of a sysex.
    expect(after.heard).toMatch(/^(f9|f079f7|f06bf7|f069f7|f7)+$/);
    expect(after.pins).toEqual(before.pins);
  });

  test("a denied call puts no byte on the wire", async () => {
    const sensors = { temperature: { driver: "bme280" } };
    const app = await puppet([], {
      port: uno.path,
      hardware: hardwareWith({ sensors, pwm: { 0: 9 } }),
    });
    await uno.look();
    const calls = [
      ["gpio_configure", 13, 2],
      ["gpio_write", 13, 1],
      ["gpio_read", 2],
      ["adc_read", 0],
      ["pwm_set", 0, 490, 50],
      ["i2c_read_reg", 0, 0x76, 0, 64, 1],
      ["sensor_read", 13],
    ];
    for (const call of calls) expect(await app.call(...call)).toBeLessThan(0);
    await app.device.close();
    // The heartbeat is a version query.
    expect((await uno.look()).heard).toMatch(/^(f9)*$/);
  });

  test.each([
    [{ pwm: { 0: 8 } }, /pwm\.0 needs PWM on 8/],
    [{ pins: { 48: 1 } }, /pins\.48 needs pin 1/],
    [{ sensors: { voltage: { adc: 7 } } }, /needs analog input 7/],
    [{ sensors: { voltage: { driver: "bme280" } } }, /does not measure/],
    [{ sensors: { humidity: { driver: "bme28" } } }, /no driver 'bme28'/],
  ])("the map %j is refused", async (map, message) => {
    await expect(launched([], { port: uno.path, hardware: hardwareWith(map) })).rejects.toThrow(
      message,
    );
  });

  test.each([
    ["a return", LIT, [], () => {}, 0],
    ["a trap", `${LIT} unreachable`, [], () => {}, 1],
    ["an endless loop", `${LIT} (loop (br 0))`, ["--timeout", "1s"], () => {}, 1],
    ["Ctrl-C", TICKING, [], (child) => child.kill("SIGINT"), 130],
    ["a closed pipe", TICKING, [], (child) => child.stdout.destroy(), 0],
  ])("outputs are let go after %s", async (_, code, flags, end, exitCode) => {
    await uno.look();
    const run = startAkira(onUno(...flags), { cwd: scratch({ "app.wat": program(code) }) });
    run.printed(/^1$/m).then(
      () => end(run.child),
      () => {},
    );
    expect((await run.finished).code).toBe(exitCode);
    await expect.poll(async () => (await uno.look()).pins).toMatchObject({ 9: "Low", 13: "Input" });
  });

  test("--reconnect waits for the board and restores its pins, and without it the run ends", async () => {
    const cwd = scratch({ "app.wat": program(TICKING) });
    const patient = startAkira(onUno("--reconnect"), { cwd });
    await patient.printed(/^1$/m);
    await uno.unplug();
    await patient.printed(/was unplugged. Waiting/);
    uno = await plugInUno("2.5", uno.path);
    await patient.printed(/is back/);
    expect((await uno.look()).pins).toMatchObject({ 9: "High", 13: "High" });
    patient.child.kill("SIGINT");
    expect(await patient.finished).toMatchObject({
      code: 130,
      stdout: expect.stringMatching(/^(1\n)+$/),
    });

    const hasty = startAkira(onUno(), { cwd });
    await hasty.printed(/^1$/m);
    await uno.unplug();
    expect(await hasty.finished).toMatchObject({
      code: 3,
      stdout: expect.stringMatching(/^(1\n)+$/),
      stderr: expect.stringContaining("was unplugged"),
    });
  });
});
