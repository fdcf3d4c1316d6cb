import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { GifReader } from "omggif";
import { expect, onTestFinished, test } from "vitest";
import { SimulatedClock } from "../../devices/clock.ts";
import { DeviceError } from "../../devices/errno.ts";
import { replayed, taped } from "../../devices/tape.ts";
import { runScenario } from "../../index.ts";
import { Recorder } from "../../scenario/capture/recorder.ts";
import { saveRecording } from "../../scenario/capture/save-recording.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { app, call, forever, value } from "./support.ts";

test("a game played by hand is repeated to the pixel", async () => {
  const game = join(ROOT, "examples/neon-run/neon-run.wat");
  const device = await launched(game);
  const recorder = await Recorder.attach(device, { apps: [game] });
  await device.advance(333.333);
  for (const button of ["A", "LEFT", "A", "RIGHT", "RIGHT"]) {
    await device.press(button, { hold: 217 });
  }
  await device.advance("20s");
  const file = join(scratch(), "game.akira.yaml");
  await saveRecording(recorder, file);
  const { failure, reports } = await runScenario(file);
  expect(failure).toBeUndefined();
  expect(reports[0].calls).toEqual((await device.report()).calls);
});

test("what a real socket brought is repeated with no server", async () => {
  const server = createServer((socket) =>
    setTimeout(() => socket.on("error", () => {}).end("from afar"), 120),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const steps = `${call("net_rx_bind", value("net_open", 0), 100, 100)} ${call("net_connect", 0, 16, server.address().port)}
    ${forever(`(if (i32.eq ${value("net_event_pop", 8, 4)} (i32.const 2)) (then ${call("printf_native", 118)} return))`)}`;
  const cwd = scratch({ "app.wat": app(steps, ["127.0.0.1"]) });
  expect((await akira(["run", "app.wat", "--record", "tests/r.yaml"], { cwd })).stdout).toBe(
    "from afar\n",
  );
  server.close();
  expect(readFileSync(join(cwd, "tests/r.yaml"), "utf8")).toMatch(
    /app: ..\/app.wat.*data: from afar.*expect-log: from afar/s,
  );
  expect((await runScenario(join(cwd, "tests/r.yaml"))).failure).toBeUndefined();
});

test("a recording holds the sensors, the stored files and the trap of its run", async () => {
  const read = call("storage_read", value("storage_open", 16, 0), 200, 20);
  const crash = `(if (i32.eq ${value("sensor_read", 13)} (i32.const 5000)) (then unreachable))`;
  const cwd = scratch({
    "app.wat": app(`${read} ${call("printf_native", 200)} ${forever(crash)}`, ["f"]),
    "data/apps/guest/f": "kept",
    "s.csv": "time;temperature\n0;1\n9;5",
  });
  const flags = ["--fast", "--data", "data", "--sensors", "s.csv", "--record", "r.yaml"];
  expect(await akira(["run", "app.wat", ...flags], { cwd })).toMatchObject({
    code: 1,
    stdout: "kept\n",
  });
  expect(await runScenario(join(cwd, "r.yaml"))).toMatchObject({
    passed: true,
    reports: [{ outcome: "trapped", timeMs: 9000 }],
  });
});

test("a tape gives each read what the board gave, within one instant too", () => {
  const readings = [
    [0, 5],
    [0, 5],
    [0, 6],
    [10, 6],
    [10, 7],
    [20, "EIO"],
    [30, 7],
    [40, 7],
  ];
  const readAll = (wrap) => {
    const clock = new SimulatedClock();
    let current;
    const device = wrap(
      {
        read: () => {
          if (current === "EIO") throw new DeviceError("EIO");
          return current;
        },
      },
      clock,
    );
    return readings.map(([micros, reading]) => {
      clock.advanceTo(micros);
      current = reading;
      try {
        return device.read(0);
      } catch (error) {
        return error.errno;
      }
    });
  };
  const entries = [];
  const live = readAll((board, clock) =>
    taped("adc", board, clock, ({ answer }) => entries.push([clock.micros, answer])),
  );
  expect(live).toEqual(readings.map(([, reading]) => reading));
  expect(
    readAll((_, clock) => replayed("adc", { read: () => -1 }, clock, { "adc.read(0)": entries })),
  ).toEqual(live);
  expect(entries).toHaveLength(7);
});

test("a GIF shows each screen for as long as the app did", async () => {
  const show = (colour, micros) =>
    call("display_clear", colour) + call("display_flush") + call("delay", micros);
  const cwd = scratch({
    "app.wat": app(
      show(0xf800, 500_000) + show(0x07e0, 1000) + show(0x001f, 250_000) + show(0x001f, 749_000),
    ),
  });
  await akira(["run", "app.wat", "--fast", "--gif", "a.gif"], { cwd });
  const gif = new GifReader(readFileSync(join(cwd, "a.gif")));
  const frames = Array.from({ length: gif.numFrames() }, (_, index) => {
    const rgba = new Uint8Array(320 * 240 * 4);
    gif.decodeAndBlitFrameRGBA(index, rgba);
    return [gif.frameInfo(index).delay, ...rgba.subarray(0, 3)];
  });
  expect(frames).toEqual([
    [50, 255, 0, 0],
    [2, 0, 255, 0],
    [98, 0, 0, 255],
  ]);
});

test("a VCD has each pin's edges, and a PWM channel's wave", async () => {
  const steps = [
    call("gpio_configure", 48, 2),
    call("delay", 100),
    call("gpio_write", 48, 1),
    call("pwm_set", 0, 1000, 25),
    call("delay", 1500),
    call("pwm_disable", 0),
    call("delay", 400),
  ];
  const cwd = scratch({ "app.wat": app(steps.join("")) });
  await akira(["run", "app.wat", "--fast", "--vcd", "a.vcd"], { cwd });
  const text = readFileSync(join(cwd, "a.vcd"), "utf8");
  expect(text).toContain(
    "$var wire 1 s0 gpio48_led $end\n$var wire 1 s1 pwm0 $end\n$var real 64 s2 pwm0_duty $end",
  );
  expect(
    text
      .slice(text.indexOf("#100"))
      .replace(/^r.*\n/gm, "")
      .split("\n")
      .join(" "),
  ).toBe("#100 1s0 1s1 #350 0s1 #1100 1s1 #1350 0s1 #1600 0s1 #2000 ");
});

test.each(["0s", "1s"])(
  "a recording that ends at %s with outputs still on is repeated",
  async (end) => {
    const outputs = `${call("pwm_set", 0, 440, 50)} ${call("gpio_configure", 12, 2)} ${call("gpio_write", 12, 1)}`;
    const cwd = scratch({ "app.wat": app(`${outputs} ${forever("")}`) });
    await akira(["run", "app.wat", "--fast", "--for", end, "--record", "r.yaml"], { cwd });
    expect(readFileSync(join(cwd, "r.yaml"), "utf8")).toMatch(/hertz: 440/);
    expect((await runScenario(join(cwd, "r.yaml"))).failure).toBeUndefined();
  },
);

test.skipIf(!program("clang"))("a recording builds its project with the same config", async () => {
  const cwd = scratch({
    "akira.json": '{ "name": "greeter", "config": { "title": "plain" } }',
    "main.c": "#include <akira.h>\nint main(void) { return printf_native(CONFIG_TITLE); }\n",
  });
  const args = ["run", ".", "--fast", "--config", "title=007", "--record", "r.yaml"];
  expect((await akira(args, { cwd })).stdout).toBe("007\n");
  expect((await runScenario(join(cwd, "r.yaml"))).failure).toBeUndefined();
});

test.skipIf(!program("mkfifo"))(
  "a recording sent down a pipe puts no image beside it",
  async () => {
    const cwd = scratch({ "app.wat": app(call("display_flush")) });
    execFileSync("mkfifo", [join(cwd, "pipe")]);
    const reading = readFile(join(cwd, "pipe"), "utf8");
    await akira(["run", "app.wat", "--fast", "--record", "pipe"], { cwd });
    expect(await reading).toMatch(/expect-screen-checksum/);
    expect(readdirSync(cwd).sort()).toEqual(["app.wat", "pipe"]);
  },
);
