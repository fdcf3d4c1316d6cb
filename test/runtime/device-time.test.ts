import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { Spread } from "../../support/spread.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest, launched, wat } from "../support/guest.ts";

/** An instruction takes 1 µs, a host call 3 µs, and a flush 100 ms. */
const timing = {
  cpuHz: 100e6,
  cyclesPerInstruction: 100,
  displayHz: 320 * 240 * 160,
  i2cHz: 90_000,
};
const hardware = { ...DEFAULT_HARDWARE, timing };
const ALL = { capabilities: ["*"] };

/** Five instructions a turn, and two more. */
const spin = (turns) => `(local.set $left ${turns})
  (loop $spin (br_if $spin (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))`;
const work = (millis) => spin(`(i32.const ${millis * 200})`);
const sleep = (millis) => `(drop (call $delay (i32.const ${millis * 1000})))`;
const FLUSH = "(drop (call $display_flush))";
const main = (body) =>
  `(data (i32.const 16) "x\\00") (func (export "main") (local $left i32) (local $frame i32) ${body})`;
const forEver = (body) => main(`(loop $ever ${body} (br $ever))`);

async function reportOf(body, { limit, ...options } = {}) {
  const device = await launched(guest(body, ALL), { hardware, deviceTime: true, ...options });
  await device.run(limit);
  return device.report();
}

const sleepBoard = (mode, millis) =>
  `(drop (call $power_wake_on_timer (i32.const ${millis}))) (drop (call $power_set_mode (i32.const ${mode})))`;

describe("device time", () => {
  test.each([
    ["instructions", work(250), 250],
    ["a flush", FLUSH, 100],
    [
      "a raw write, by its size",
      "(drop (call $display_raw_write (i32.const 0) (i32.const 0) (i32.const 160) (i32.const 120) (i32.const 0) (i32.const 38400)))",
      25,
    ],
    [
      "an I2C read",
      "(drop (call $i2c_read_reg (i32.const 0) (i32.const 0x76) (i32.const 0) (i32.const 64) (i32.const 97)))",
      10,
    ],
    [
      "an I2C write",
      "(drop (call $i2c_write_reg (i32.const 0) (i32.const 0x76) (i32.const 0) (i32.const 64) (i32.const 48)))",
      5,
    ],
    [
      "a UART write",
      "(drop (call $uart_write (call $uart_open (i32.const 0) (i32.const 9600)) (i32.const 0) (i32.const 96)))",
      100,
    ],
    ["a setting", "(drop (call $settings_set (i32.const 16) (i32.const 16)))", 0.7],
    ["memset", "(drop (call $memset (i32.const 0) (i32.const 0) (i32.const 50000)))", 1],
  ])("lets %s take its time", async (_, body, millis) => {
    expect((await reportOf(main(body))).timeMs).toBeCloseTo(millis, 1);
    const without = await reportOf(main(body), { deviceTime: false });
    expect([without.timeMs, without.deviceTime]).toEqual([0, false]);
    expect(without.usage.estimatedBusyMs).toBeCloseTo(millis, 1);
  });

  test("charges drawing by the pixels that it touches", async () => {
    const frameOf = async (call) => (await reportOf(main(`(drop ${call}) ${FLUSH}`))).timeMs - 100;
    const rect = (size) =>
      `(call $display_rect (i32.const 0) (i32.const 0) (i32.const ${size}) (i32.const ${size}) (i32.const 1))`;
    expect(await frameOf("(call $display_clear (i32.const 1))")).toBeCloseTo(9.2, 1);
    expect(await frameOf(rect(100))).toBeCloseTo(1.2, 1);
    expect(await frameOf(rect(100_000))).toBeCloseTo(9.2, 1);
  });

  test("charges a file by its bytes, and an erasure when a large one is closed", async () => {
    const save = (bytes) =>
      main(`(local.set $left (call $storage_open (i32.const 16) (i32.const 1)))
      (drop (call $storage_write (local.get $left) (i32.const 0) (i32.const ${bytes}))) (call $storage_close (local.get $left))`);
    const [small, large] = await Promise.all([10, 4096].map((bytes) => reportOf(save(bytes))));
    expect([small.usage.flashBytes, large.usage.flashBytes]).toEqual([10, 4096]);
    expect(small.timeMs).toBeCloseTo(1.5, 0);
    expect(large.timeMs).toBeCloseTo(102.6, 0);
  });

  test("shows a call the clock and the inputs of its own time", async () => {
    const body = main(`${work(7)} (i32.store (i32.const 0) (call $input_get_buttons))
      (i32.store8 (i32.const 16) (i32.add (i32.const 48) (i32.ne (i32.load (i32.const 0)) (i32.const 0))))
      (drop (call $printf_native (i32.const 16)))`);
    const device = await launched(guest(body, ALL), { hardware, deviceTime: true });
    await device.advance(6);
    await device.send("buttons", { button: "A", pressed: true });
    expect(await device.waitForLog(/\d/)).toBe("1");
    expect(device.timeMs).toBeCloseTo(7, 1);
  });

  test("has the apps of a board share one core", async () => {
    const apps = ["a", "b"].map((name) => guest(main(work(100)), { name }));
    const device = await launched(apps, { hardware, deviceTime: true });
    const ends = [];
    device.on("app", ({ end, micros }) => end && ends.push(Math.round(micros / 1e4)));
    await device.run();
    expect(ends).toEqual([19, 20]);
  });

  test("lets time pass for an app that never waits, and bills it nothing else", async () => {
    const { timeMs, instructions, warnings, usage } = await reportOf(forEver(work(1)), {
      limit: { for: "3s" },
    });
    expect({ timeMs, warnings, awake: usage.estimatedAwake }).toEqual({
      timeMs: 3000,
      warnings: [],
      awake: 1,
    });
    expect(instructions / 3e6).toBeCloseTo(1, 1);
  });

  test("turns a device's error into the call's result, and a bad pointer into a trap, after a wait", async () => {
    const failing = `(func (export "main") (result i32) (local $left i32) ${work(1)} (call $uart_close (i32.const 0)))`;
    expect((await reportOf(failing)).exitValue).toBe(-9);
    const trapping = main(
      `${work(1)} (drop (call $memset (i32.const -9) (i32.const 0) (i32.const 1)))`,
    );
    expect((await reportOf(trapping)).trap).toMatchObject({
      cause: expect.stringMatching(/out of bounds/),
      micros: 1009,
    });
  });

  test("gives one run however the clock is moved", async () => {
    const app = await guest(
      forEver(`${spin("(i32.add (i32.const 1) (i32.and (call $rtc_get_uptime_ms) (i32.const 4095)))")}
      (drop (call $display_pixel (i32.const 1) (i32.const 1) (i32.const 1))) (drop (call $gpio_read (i32.const 4))) ${sleep(1)}`),
      ALL,
    );
    async function traceOf(steps) {
      const device = await launched(app, { hardware, deviceTime: true, trace: true });
      const calls = [];
      device.on("call", ({ micros, name }) => calls.push(`${micros} ${name}`));
      for (const millis of steps) await device.advance(millis);
      await device.advance(2000 - device.timeMs);
      return [calls, (await device.report()).usage];
    }
    const whole = await traceOf([]);
    expect(whole[0].length).toBeGreaterThan(500);
    const property = fc.asyncProperty(fc.array(fc.nat(90), { maxLength: 20 }), async (steps) => {
      expect(await traceOf(steps)).toEqual(whole);
    });
    await fc.assert(property, { ...fuzz(), numRuns: 10 });
  });

  test("makes real time paced", async () => {
    expect((await reportOf(main(work(30)), { time: "real" })).timeMs).toBeCloseTo(30, 1);
  });
});

describe.each([true, false])("usage, with device time %s,", (deviceTime) => {
  test("has the median and the worst frame, without the app's waits", async () => {
    const body = forEver(`(local.set $frame (i32.add (local.get $frame) (i32.const 1)))
      (if (i32.eq (local.get $frame) (i32.const 4)) (then ${work(50)})) ${work(10)} ${FLUSH} ${sleep(500)}`);
    const { usage } = await reportOf(body, { deviceTime, limit: { frames: 9 } });
    expect(usage).toMatchObject({
      frames: 9,
      instructionsPerFrame: { median: 10_016, worst: 60_018 },
    });
    expect(usage.estimatedFrameMs.median).toBeCloseTo(110, 1);
    expect(usage.estimatedFrameMs.worst).toBeCloseTo(160, 1);
  });

  test.each([1, 2])("has the share of time awake, for each of %d apps", async (count) => {
    const apps = Array.from({ length: count }, (_, index) =>
      guest(forEver(`${work(2)} ${sleep(98)}`), { name: `app${index}` }),
    );
    const device = await launched(apps, { hardware, deviceTime });
    await device.advance("20s");
    for (const { usage } of (await device.report()).apps)
      expect(usage.estimatedAwake).toBeCloseTo(0.02, 3);
  });

  test.each([2, 3])("counts sleep in power mode %d as rest, for every app", async (mode) => {
    const sleeper = guest(forEver(`${work(2)} ${sleepBoard(mode, 98)}`), {
      ...ALL,
      name: "sleeper",
    });
    const waiter = guest(forEver(sleep(1000)), { name: "waiter" });
    const device = await launched([sleeper, waiter], { hardware, deviceTime });
    await device.advance("2s");
    const { asleepMs, apps } = await device.report();
    expect(asleepMs / 2000).toBeCloseTo(deviceTime ? 0.98 : 1, 2);
    expect(apps[0].usage.estimatedAwake).toBeCloseTo(0.02, 2);
    expect(apps[1].usage.estimatedAwake).toBeLessThan(0.001);
  });

  test("counts an app that polls as awake", async () => {
    const { usage } = await reportOf(forEver("(drop (call $gpio_read (i32.const 4)))"), {
      deviceTime,
      limit: { for: "1s" },
    });
    expect(usage.estimatedAwake).toBe(1);
  });

  test("counts the frames of an app that leaves flushing to the timer", async () => {
    const { usage, frames } = await reportOf(
      forEver(`(drop (call $display_clear (i32.const 1))) ${sleep(400)}`),
      { deviceTime, limit: { for: "1s" } },
    );
    expect([usage.frames, Math.round(usage.estimatedFrameMs.worst)]).toEqual([frames, 109]);
  });

  test("leaves out what a test writes", async () => {
    const device = await launched(guest(forEver(sleep(1)), ALL), { deviceTime });
    await device.advance(5);
    await device.send("settings", { key: "k", value: "from outside" });
    await device.advance(5);
    expect((await device.report()).usage.flashBytes).toBe(0);
  });
});

test("a spread's worst is exact and its median close, in bounded memory", () => {
  const property = fc.property(
    fc.nat(2 ** 30),
    fc.integer({ min: 1, max: 9999 }),
    (start, stride) => {
      const values = Array.from({ length: 3001 }, (_, index) => start + index * stride);
      const spread = new Spread();
      for (const value of values) spread.add(value);
      const { median, worst } = spread.summarise();
      expect(worst).toBe(values.at(-1));
      expect(median / values[1500]).toBeLessThanOrEqual(1);
      expect(median / values[1500]).toBeGreaterThan(0.97);
      expect(spread.counts.size).toBeLessThanOrEqual(1024);
    },
  );
  fc.assert(property, { ...fuzz(), numRuns: 20 });
});

describe("expect-usage", () => {
  const app = wat(
    forEver(
      `${work(10)} (drop (call $settings_set (i32.const 16) (i32.const 16))) ${FLUSH} ${sleep(100)}`,
    ),
    ALL,
  );
  async function check(limits, source = app) {
    const cwd = scratch({
      "app.wat": source,
      "a.akira.yaml": `app: app.wat\nsteps:\n  - wait: 1s\n  - expect-usage: ${limits}\n`,
    });
    const { code, stdout, stderr } = await akira(["test"], { cwd });
    return [code, stdout + stderr];
  }

  test("passes an app within every budget", async () => {
    const limits =
      "{ instructions-per-frame: 10100, frame-time: { median: 60ms }, awake: 50%, stack: 4096, flash-writes: 99 }";
    expect(await check(limits)).toEqual([0, expect.stringContaining("1 passed")]);
  });

  test.each([
    [
      "{ instructions-per-frame: 10000 }",
      1,
      /at most 10000 instructions in the worst frame.*100\d\d/s,
    ],
    ["{ instructions-per-frame: { median: 5 } }", 1, /in the median frame/],
    ["{ frame-time: 16ms }", 1, /at most 16ms for the worst frame.*5\d.*factor of two/s],
    ["{ awake: 0.05 }", 1, /at most 5% of the time awake.*3\d[.\d]*%/s],
    ["{ board-awake: 999ms }", 1, /at most 999ms with the board awake.*seen +1s/s],
    ["{ board-awake: 1s }", 0, /board-awake counts only the apps' waits/],
    ["{ stack: 8 }", 1, /at most 8 bytes of the device's stack/],
    ["{ flash-writes: 0 }", 1, /at most 0 bytes written to flash/],
    ["{ awake: 5 }", 2, /such as 5% or 0.05/],
    ["{ awake: 1 }", 2, /such as 5% or 0.05/],
    ["{ frame-time: 16 }", 2, /16ms/],
    ["{ frame-time: {} }", 2, /a median, a worst or both/],
  ])("%s exits with %d", async (limits, code, message) => {
    expect(await check(limits)).toEqual([code, expect.stringMatching(message)]);
  });

  test("fails a budget for frames when there has been none", async () => {
    expect(await check("{ frame-time: 1s }", wat(forEver(sleep(1))))).toEqual([
      1,
      expect.stringContaining("no frame"),
    ]);
  });
});

test("--device-time says that it is an estimate, and a recording of it replays", async () => {
  const cwd = scratch({ "app.wat": wat(forEver(`${work(10)} ${FLUSH}`), ALL) });
  const args = [
    "run",
    "app.wat",
    "--fast",
    "--for",
    "2s",
    "--device-time",
    "--board",
    "akiraconsole_prod",
  ];
  const { stderr } = await akira([...args, "--record", "r.akira.yaml"], { cwd });
  expect(stderr).toMatch(/in device time, 8.0 frames a second:\n {2}Frame +126 ms.*factor of two/s);
  expect(readFileSync(join(cwd, "r.akira.yaml"), "utf8")).toContain("device-time: true");
  expect((await akira(["test"], { cwd })).code).toBe(0);
});

test("the calibration app prints a timing that a board takes, and that gives itself again", async () => {
  const printed = async (timing) => {
    const cwd = scratch({
      "board/akira.json": `{ "hardware": { "display": { "width": 128, "height": 64 }, ${timing} } }`,
    });
    const app = join(ROOT, "examples/calibrate/calibrate.wat");
    const args = [
      "run",
      app,
      "--fast",
      "--device-time",
      "--firmware",
      "1.5.8",
      "--board",
      "esp32:./board",
    ];
    return (await akira(args, { cwd })).stdout.trim().split("\n").at(-1);
  };
  const line = await printed(
    '"timing": { "cpuHz": 120e6, "cyclesPerInstruction": 21.25, "displayHz": 1e6 }',
  );
  const { cpuHz, cyclesPerInstruction, displayHz } = JSON.parse(`{${line}}`).timing;
  expect([cpuHz, cyclesPerInstruction, Math.round(displayHz / 1e4)]).toEqual([240e6, 42.5, 100]);
  expect(await printed(line)).toContain('"cyclesPerInstruction": 42.5');
});
