import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { launchTogether, parseApp, runScenario, Shell } from "../../index.ts";
import { MAX_LOG_BYTES } from "../../runtime/changes.ts";
import { LogPlayer } from "../../runtime/log-player.ts";
import { Recorder } from "../../scenario/capture/recorder.ts";
import { saveRecording } from "../../scenario/capture/save-recording.ts";
import { readChange } from "../../scenario/format/change.ts";
import { recorded } from "../scenario/recordings.ts";
import { app, call, forever, say, value } from "../scenario/support.ts";
import { scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";

const ifThen = (condition, steps) => `(if ${condition} (then ${steps}))`;

/** It flushes in the middle of its turn, and logs what it finds on each side of the flush. */
const WITNESS = app(
  say(0) +
    call("gpio_configure", 30, 1) +
    forever(
      ifThen(`(i32.eqz ${value("mem_alloc", 8)})`, say(1)) +
        call("display_flush") +
        ifThen(value("gpio_read", 30), say(2)) +
        ifThen("(i32.load8_u (i32.const 900))", say(3)),
    ),
  ["started", "no memory", "pin high", "poked"],
);

const other = (name) =>
  parseApp(
    Buffer.from(app(forever(say(0), 70_000), [name], { name, capabilities: [] })),
    `${name}.wat`,
  );

const bytes = Uint8Array.of(0, 255, 7);
const file = (path) => ({ area: "lfs", path });

/** Every method that changes a device, in an order in which each succeeds. */
const CHANGING = {
  failAllocations: [true],
  setPin: [30, 1],
  setSensor: ["temperature", 5],
  send: ["rf", { chip: "cc1101" }],
  sendByName: ["rf", { data: "in" }],
  "apps.writeMemory": ["guest", 900, Uint8Array.of(1)],
  "apps.stop": ["guest"],
  "apps.install": [other("second")],
  "apps.start": ["second"],
  "apps.restart": ["second"],
  "apps.setAutoRestart": ["second", true],
  "apps.runOnce": [other("third"), "once"],
  "apps.uninstall": ["second"],
  "display.fill": [[[1, 2, 30, 40, 0xf800]]],
  "display.line": [[0, 0, 50, 60, 0x07e0]],
  "display.setBrightness": [40],
  "display.setBlanked": [true],
  "os.configurePin": [12, { direction: "output", initial: 1 }],
  "os.readPin": [12],
  "os.setSetting": ["key", "007"],
  "os.deleteSetting": ["key"],
  "os.tuneRadio": [{ frequency: 433_000_000 }],
  "os.sendPacket": [bytes],
  "os.receivePacket": [],
  "os.uploadFirmware": ["2.0", 20],
  "os.confirmFirmware": [],
  "os.rollBackFirmware": [],
  "storage.makeFolder": [file("d")],
  "storage.replace": [file("d/a"), bytes],
  "storage.write": [file("d/b"), bytes, 2],
  "storage.truncate": [file("d/b"), 4],
  "storage.remove": [file("d/a")],
  failCall: ["malloc", 2],
  press: ["A"],
  reboot: [],
  cutPower: [],
  "power.cut": [],
  "power.cutAfter": [5],
  cutPowerAfter: [0],
  "inputs.apply": [{ action: "fail-allocations", on: false }],
};

/** The rest: they read, move the clock, or end the run. */
const NOT_CHANGING =
  `advance close connection describeSituation inspect inspectByName on pin report reportNow
  run screen waitFor waitForLog warn apps.areAtRest apps.details apps.list apps.moduleOf apps.readMemory
  clock.pause clock.pauseWhenSettled
  clock.runTo clock.setHurried clock.setSpeed clock.throttleBy display.copyLive display.copyPixels
  display.copyLastFlush display.skipTo
  monitor.lastCalls lifetime.end monitor.appFiles
  monitor.readAppFile monitor.status monitor.stopTracing monitor.traceCalls os.rssi os.uptimeMillis
  power.requireCuts power.watch
  storage.list storage.read storage.room storage.stat`.split(/\s+/);

async function changeEverything(device) {
  for (const [path, args] of Object.entries(CHANGING)) {
    await device.advance(33);
    const [method, control] = path.split(".").reverse();
    const before = device.inputs.log.length;
    await (control ? device[control] : device)[method](...(await Promise.all(args)));
    expect(device.inputs.log.length, path).toBeGreaterThan(before);
  }
  await device.advance(100);
}

async function stateOf(device) {
  const parts = ["gpio", "rf", "ota", "settings", "display", "sensors"];
  return {
    logs: device.logs,
    report: await device.report(),
    apps: await device.apps.list(),
    files: await device.storage.list(file("d")).catch(() => null),
    parts: await Promise.all(parts.map((part) => device.inspect(part))),
    inputs: device.inputs.log,
  };
}

const witness = (options) => launched(parseApp(Buffer.from(WITNESS), "app.wat"), options);

/** Drives one device, replays its log on another, and returns the log. */
async function expectRepeats(drive, options) {
  const [first, second] = [await witness(options), await witness()];
  await drive(first);
  await new LogPlayer(second, first.inputs.log).playTo(first.clock.micros);
  expect(await stateOf(second)).toEqual(await stateOf(first));
  return first.inputs.log;
}

describe("the input log", () => {
  test("each method of a device is known either to change it or not to", async () => {
    const device = await witness();
    const methodsOf = (object) =>
      Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)))
        .filter(([name, { value }]) => value && name !== "constructor")
        .map(([name]) => name);
    const controls = Object.keys(device).filter((key) => key !== "link");
    const methods = [
      ...methodsOf(device),
      ...controls.flatMap((key) => methodsOf(device[key]).map((name) => `${key}.${name}`)),
    ];
    expect(methods.sort()).toEqual([...Object.keys(CHANGING), ...NOT_CHANGING].sort());
  });

  test("a replay of every kind of change gives the same device", async () => {
    const log = await expectRepeats(changeEverything);
    const actions = new Set(log.map(({ change }) => change.action));
    expect([...actions].sort()).toEqual(Object.keys(readChange.schema.properties).sort());
  });

  test("a change keeps its place within an instant", async () => {
    const log = await expectRepeats(async (device) => {
      await device.failAllocations(true);
      await device.run({ frames: 2 });
      await device.setPin(30, 1);
      await device.advance(30);
      await device.apps.restart("guest");
      await device.failAllocations(false);
      await device.advance(30);
    });
    expect(log.map(({ position }) => position.kind).join()).toBe(
      "immediate,frame,settled,immediate",
    );
  });

  test("changes that timers make during a paced run repeat, and a later read sees each", async () => {
    await expectRepeats(
      async (device) => {
        const running = device.clock.runTo({});
        for (const action of ["stop", "start", "stop", "start"]) {
          await new Promise((resolve) => setTimeout(resolve, 13));
          void device.apps[action]("guest");
          const [{ state }] = await device.apps.list();
          expect(state).toBe(action === "stop" ? "STOPPED" : "RUNNING");
        }
        await device.advance(1);
        await running;
      },
      { time: "paced" },
    );
  });

  test("the shell's commands are in it, refused ones too", async () => {
    const log = await expectRepeats(async (device) => {
      const shell = new Shell(device);
      const lines = ["fs mkdir /lfs/d", "settings set a b", "app start nobody", "app stop guest"];
      for (const line of [...lines, "kernel reboot"]) await shell.run(line, () => {});
      await device.advance(50);
    });
    expect(log.map(({ change, result }) => `${change.action} ${result}`)).toEqual([
      "make-folder done",
      "set-setting done",
      "start refused",
      "stop done",
      "reboot done",
    ]);
  });

  test("boards that were launched together share it", async () => {
    const apps = [await other("a")];
    const [first, second] = await launchTogether([{ apps }, { apps }]);
    onTestFinished(() => first.close());
    await second.reboot();
    await first.apps.stop("a");
    expect(first.inputs.log.map(({ board }) => board)).toEqual([1, 0]);
  });

  test("an app that is stuck can still be stopped, at a point that no replay can find", async () => {
    const spinner = guest('(func (export "main") (loop $spin (br $spin)))');
    const device = await launched(spinner, { hangAfter: null });
    const running = device.run();
    await new Promise((resolve) => setTimeout(resolve, 5));
    await device.apps.stop("guest");
    expect(await running).toBe("ended");
    expect(device.inputs.log).toMatchObject([{ position: { kind: "wall-clock" } }]);
    expect(device.inputs.firstInexactAt).toBe(0);
  });

  test("past its limit it is given up whole", async () => {
    const device = await witness();
    const data = new Uint8Array(MAX_LOG_BYTES / 2);
    const upload = () => device.storage.replace(file("big"), data).catch(() => {});
    await upload();
    expect(device.inputs.log).toHaveLength(1);
    await upload();
    await device.reboot();
    expect(device.inputs.log).toBeUndefined();
  });
});

describe("a recording", () => {
  const warningsOf = ({ device }) => device.warnings.map(({ code }) => code);

  test("repeats every kind of change, and fails without one of them", async () => {
    const recording = await recorded(WITNESS, changeEverything);
    const { failure, reports } = await recording.replay();
    expect(failure).toBeUndefined();
    expect(reports[0].calls).toEqual((await recording.device.report()).calls);
    expect(warningsOf(recording)).toEqual([]);
    recording.edit("allocation: true", "allocation: false");
    expect((await recording.replay()).failure.expected).toContain("no memory");
  });

  test("repeats changes that came before the app's turn, and a refusal", async () => {
    const recording = await recorded(WITNESS, async (device) => {
      await device.failAllocations(true);
      await device.reboot();
      await device.advance(30);
      await device.apps.restart("guest");
      await device.failAllocations(false);
      await device.apps.start("nobody").catch(() => {});
      await device.advance(30);
    });
    expect((await recording.replay()).failure).toBeUndefined();
    recording.edit("nobody", "guest");
    expect((await recording.replay()).failure.expected).toBe("the device to refuse it");
  });

  test("carries an installed app's sidecar", async () => {
    const sidecar = Buffer.from('{"name":"side","version":"1.0.0","capabilities":["memory"]}');
    const source = app(ifThen(value("mem_alloc", 8), say(0)), ["granted"]).replace(
      /\(@custom.*/,
      "",
    );
    const recording = await recorded(WITNESS, async (device) => {
      await device.apps.install(await parseApp(Buffer.from(source), "side.wat", { sidecar }));
      await device.apps.start("side");
      await device.advance(30);
    });
    expect(recording.text()).toContain("granted, app: side");
    expect((await recording.replay()).failure).toBeUndefined();
  });

  test("ends, and says why, at a change that no step can repeat", async () => {
    const edited = await other("edited");
    const recording = await recorded(WITNESS, async (device) => {
      await device.advance(30);
      await device.apps.runOnce(
        { ...edited, manifest: { ...edited.manifest, priority: 9 } },
        "guest2",
      );
      await device.advance(100);
    });
    expect(warningsOf(recording)).toEqual(["capture-cut"]);
    expect(recording.text()).toMatch(/# .*cannot repeat 'run-once'.*same manifest.*ends at 30ms/);
    expect((await recording.replay()).failure).toBeUndefined();
  });

  test("ends before the effects of a change to an app that only the data folder has", async () => {
    const folder = scratch({ "app.wat": WITNESS });
    const [path, data] = [join(folder, "app.wat"), join(folder, "data")];
    const earlier = await launched(path, { data });
    await earlier.apps.install(await other("stored"));
    await earlier.close();
    const device = await launched(path, { data });
    const recorder = await Recorder.attach(device, { apps: [path], data });
    await device.advance(30);
    await device.apps.start("stored");
    await device.advance(30);
    const saved = join(folder, "r.akira.yaml");
    await saveRecording(recorder, saved);
    expect(readFileSync(saved, "utf8")).toContain("'stored' is installed only in the data folder");
    expect((await runScenario(saved)).failure).toBeUndefined();
  });

  test("says so when an input came in the middle of a turn", async () => {
    const recording = await recorded(WITNESS, async (device) => {
      await device.run({ frames: 2 });
      await device.setPin(30, 1);
      await device.advance(30);
    });
    expect(warningsOf(recording)).toEqual(["recording-inexact"]);
    expect(recording.text()).toMatch(/# The input at .* came before the apps had finished/);
  });
});
