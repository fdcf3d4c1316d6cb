/** `akira debug --gdb`, driven packet by packet. */
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { freePort } from "../support/mosquitto.ts";
import { ADDRESS, connect, eventually, painter } from "../viewer/support.ts";
import { clientOn, debugged, descriptionIn, open, packet, WAITING } from "./support.ts";

/** It logs three times, and then traps in the middle of a block. */
const ticker = (name = "ticker") =>
  wat(
    `(data (i32.const 16) "tick\\00")
    (func $twice (param i32) (result i32) (i32.add (local.get 0) (local.get 0)))
    (func (export "main") (local $i i32)
      (loop $again
        (drop (call $printf_native (i32.const 16)))
        (drop (call $delay (call $twice (i32.const 5000))))
        (br_if $again (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const 3))))
      (if (local.get $i) (then (local.set $i (i32.const 0))))
      (drop (i32.div_u (i32.const 1) (local.get $i))))`,
    { name },
  );

const PAINTER = { "app.wat": painter() };
const reportIn = (cwd, file) => JSON.parse(readFileSync(join(cwd, file), "utf8"));

describe("debugging changes nothing", () => {
  test.each([[["--fast"]], [["--fast", "--device-time"]], [["--fast", "--sanitize"]]])(
    "a run with %j that is stepped to its trap gives the usual report",
    async (flags) => {
      const cwd = scratch({ "app.wat": ticker() });
      const plain = await akira(["run", "app.wat", ...flags, "--report", "plain.json"], { cwd });
      const run = await debugged(cwd, ["app.wat", ...flags, "--report", "debugged.json"]);
      const stops = [];
      while (stops.at(-1) !== "W01") stops.push(await run.ask("s"));
      expect(stops.length).toBeGreaterThan(20);
      expect(descriptionIn(stops.at(-2))).toBe("trap: integer divide by zero");
      expect(await run.finished).toMatchObject({ code: plain.code, stdout: plain.stdout });
      expect(reportIn(cwd, "debugged.json")).toEqual(reportIn(cwd, "plain.json"));
    },
  );

  test("in real time the clock, --timeout and the other apps stand still during a stop", async () => {
    const cwd = scratch({ ...PAINTER, "other.wat": ticker() });
    const run = await debugged(cwd, [
      "app.wat",
      "other.wat",
      "--app",
      "painter",
      "--timeout",
      "1s",
    ]);
    const [time, calls] = [await run.monitor("time"), await run.monitor("calls")];
    await sleep(1200);
    expect([await run.monitor("time"), await run.monitor("calls")]).toEqual([time, calls]);
    await run.stepPast("display_flush");
    expect(Number.parseFloat(await run.monitor("time"))).toBeLessThan(1);
    expect(await run.ask("c")).toBe("W01");
    expect((await run.finished).stderr).toContain("Timed out after 1s");
  });

  test("a scenario's limits stand still, and it gives its usual verdict", async () => {
    const scenario = "app: app.wat\ntimeout: 1s\nsteps:\n- press: A\n- expect-log: buttons 64\n";
    const run = await debugged(scratch({ ...PAINTER, "a.yaml": scenario }), ["a.yaml", "--trace"]);
    await run.stepPast("display_flush");
    await run.printed(/display_flush\(\) = 0/);
    await sleep(1200);
    expect(await run.ask("c")).toBe("W00");
    expect(await run.finished).toMatchObject({ code: 0, stdout: "buttons 64\nok   a\n" });
  });
});

describe("stops", () => {
  test("a failed expectation stops in the app's wait, and fails even if the debugger leaves", async () => {
    const scenario = "app: app.wat\nsteps:\n- expect-log: never\n";
    const run = await debugged(scratch({ ...PAINTER, "a.yaml": scenario }), ["a.yaml"]);
    expect(descriptionIn(await run.ask("c"))).toMatch(/^a\.yaml:3: expected .*never/);
    expect(await run.monitor("calls 1")).toContain("5.000s  painter: delay");
    run.socket.destroy();
    expect(await run.finished).toMatchObject({ code: 1, stdout: expect.stringMatching(/^FAIL a/) });
  });

  test("an app that is stuck in a loop stops there when its scenario gives up", async () => {
    const files = {
      "app.wat": wat('(func $spin (loop $ever (br $ever))) (func (export "main") (call $spin))'),
      "a.yaml": "app: app.wat\nhang-after: 50ms\nsteps:\n- wait: 1s\n",
    };
    const run = await debugged(scratch(files), ["a.yaml"]);
    expect(descriptionIn(await run.ask("c"))).toContain("stuck in a loop");
    expect(await run.ask("qWasmCallStack:1")).toHaveLength(2 * 16);
    expect(await run.ask("c")).toBe("W01");
  });

  test.each([
    ["a wait", "(drop (call $delay (i32.const 1000000000)))"],
    ["a loop", "(loop $ever (br $ever))"],
  ])("Ctrl-C stops an app in %s", async (_, body) => {
    const app = wat(`(data (i32.const 16) "going\\00")
      (func $inner (drop (call $printf_native (i32.const 16))) ${body})
      (func (export "main") (call $inner))`);
    const run = await debugged(scratch({ "app.wat": app }), ["app.wat"]);
    run.send("c");
    await run.printed(/going/);
    run.socket.write("\x03");
    expect(await run.reply()).toMatch(/^T02/);
    expect(await run.ask("qWasmCallStack:1")).toHaveLength(2 * 16);
    expect(await run.ask("k")).toBe("X09");
    expect((await run.finished).code).toBe(130);
  });

  test("a denial stops only when that is asked for", async () => {
    const args = ["app.wat", "--deny", "input.read", "--fast", "--for", "1s", "--stop-at-denial"];
    const run = await debugged(scratch(PAINTER), args);
    expect(descriptionIn(await run.ask("c"))).toMatch(/^input_get_buttons was denied.*input\.read/);
    await run.monitor("denials pass");
    expect(await run.ask("c")).toBe("W00");
  });

  test("a breakpoint just after a watched write is not lost", async () => {
    const app = wat(`(func (export "main")
      (i32.store (i32.const 8) (i32.const 1)) (drop (call $delay (i32.const 1))))`);
    const run = await debugged(scratch({ "app.wat": app }), ["app.wat"]);
    expect(await run.ask("Z2,8,4")).toBe("OK");
    expect(await run.ask("c")).toContain("watch:8;");
    const here = Buffer.from(await run.ask("p0"), "hex").readBigUInt64LE();
    await run.ask(`Z0,${here.toString(16)},1`);
    expect(await run.ask("c")).toContain("reason:breakpoint");
    expect(await run.ask("c")).toBe("W00");
  });

  test("runaway recursion shows its innermost frames", async () => {
    const app = wat('(func $deeper (export "main") (call $deeper))');
    const run = await debugged(scratch({ "app.wat": app }), ["app.wat"]);
    expect(descriptionIn(await run.ask("c"))).toBe("trap: call stack exhausted");
    expect(await run.ask("qWasmCallStack:1")).toHaveLength(1024 * 16);
  });

  test("a breakpoint outlasts a reboot, and one within an instruction is refused", async () => {
    const scenario = "app: app.wat\nsteps:\n- wait: 1s\n- reboot: true\n- wait: 1s\n";
    const run = await debugged(scratch({ ...PAINTER, "a.yaml": scenario }), ["a.yaml"]);
    const entry = Buffer.from(await run.ask("p0"), "hex").readBigUInt64LE();
    expect(await run.ask(`Z0,${(entry + 1n).toString(16)},1`)).toBe("E01");
    await run.ask("s");
    expect(await run.ask(`Z0,${entry.toString(16)},1`)).toBe("OK");
    expect(await run.ask("c")).toContain("reason:breakpoint");
    expect(await run.monitor("time")).toMatch(/^1\.000s/);
  });
});

test("monitor commands read the board, and their inputs are recorded like any other", async () => {
  const cwd = scratch(PAINTER);
  const run = await debugged(cwd, ["app.wat", "--fast", "--for", "1s", "--record", "a.yaml"]);
  await run.stepPast("input_get_buttons");
  await run.monitor("press a");
  await run.monitor("sensor temperature 70F");
  await run.stepPast("printf");
  expect(JSON.parse(await run.monitor("inspect sensors")).temperature).toBeCloseTo(21.1, 1);
  for (const wrong of ["press Q", "press", "sensor temperature hot", "inspect x", "calls 0", "x"]) {
    expect(await run.monitor(wrong)).toMatch(/^error: /);
  }
  expect(await run.monitor("help")).toContain("inspect PART");
  expect(await run.ask("c")).toBe("W00");
  expect(await run.finished).toMatchObject({ code: 0, stdout: "buttons 64\n" });
  expect(readFileSync(join(cwd, "a.yaml"), "utf8")).toMatch(/temperature.*70F/);
  expect((await akira(["test", "a.yaml"], { cwd })).code).toBe(0);
});

test("an app that is no scenario stays where it is when asked to go back, and says why", async () => {
  const run = await debugged(scratch({ "app.wat": wat('(func (export "main"))') }), ["app.wat"]);
  expect(descriptionIn(await run.ask("bc"))).toMatch(/^cannot go back: .*--record/);
  expect(await run.ask("c")).toBe("W00");
});

test("Ctrl-C stops a scenario that is on its way back", async () => {
  const app = wat('(func (export "main") (loop (drop (call $delay (i32.const 10))) (br 0)))');
  const scenario = "app: app.wat\nsteps: [wait: 2s, expect-log: never]";
  const run = await debugged(scratch({ "app.wat": app, "a.yaml": scenario }), ["a.yaml"]);
  expect(descriptionIn(await run.ask("c"))).toContain("never");
  run.socket.write(`${packet("bc")}\x03`);
  expect(await run.reply()).toMatch(/reason:(signal|trace)/);
  expect(descriptionIn(await run.ask("c"))).toContain("never");
  expect(await run.ask("c")).toBe("W01");
});

test.each(["app.wat", "a.yaml"])("the viewer of %s shows what is drawn so far", async (target) => {
  const app = wat(
    `(func (export "main")
      (drop (call $display_clear (i32.const 0xf800)))
      (drop (call $display_flush))
      (drop (call $display_clear (i32.const 0x001f))))`,
    { capabilities: ["display.write"] },
  );
  const cwd = scratch({ "app.wat": app, "a.yaml": "app: app.wat\nsteps:\n- wait: 1s\n" });
  const run = await debugged(cwd, [target, "--view"]);
  const tab = await connect((await run.printed(ADDRESS))[0]);
  await run.stepPast("display_flush");
  await eventually(() => tab.frame?.pixel).toBe(0xf800);
  await run.stepPast("display_clear");
  await eventually(() => tab.frame.pixel).toBe(0x001f);
  await eventually(() => tab.status.phase).toBe("frozen");
  expect(await run.ask("c")).toBe("W00");
  expect((await run.finished).code).toBe(0);
});

describe("the port", () => {
  test("a web page's request, a flood and a second debugger are turned away", async () => {
    const run = startAkira(["debug", "app.wat", "--gdb", "0"], { cwd: scratch(PAINTER) });
    const [, port] = await run.printed(WAITING);
    const isTurnedAway = async (text) => {
      const socket = await open(port);
      let heard = "";
      socket.on("data", (bytes) => (heard += bytes)).write(text);
      await once(socket, "close").catch(() => {});
      return heard === "";
    };
    expect(await isTurnedAway(`POST / HTTP/1.1\r\n\r\n${packet("k")}`)).toBe(true);
    expect(await isTurnedAway(`$${"m".repeat(20_000)}`)).toBe(true);
    const first = await clientOn(port);
    expect(await first.ask("?")).toMatch(/^T05/);
    expect(await isTurnedAway(packet("k"))).toBe(true);
    expect(await first.ask("?")).toMatch(/^T05/);
  });

  test("the app cannot connect to it", async () => {
    const port = await freePort();
    const app = wat(
      `(data (i32.const 16) "127.0.0.1\\00")
      (func (export "main")
        (drop (call $net_connect (call $net_open (i32.const 0)) (i32.const 16) (i32.const ${port})))
        (drop (call $delay (i32.const 200000))))`,
      { capabilities: ["network.use"] },
    );
    const run = startAkira(["debug", "app.wat", "--gdb", `${port}`], {
      cwd: scratch({ "app.wat": app }),
    });
    await run.printed(WAITING);
    expect(await (await clientOn(port)).ask("c")).toBe("W00");
    expect((await run.finished).stderr).toMatch(new RegExp(`warning: .*${port}.*akira`));
  });

  test("a debugger that goes away ends the run, which saves its files and is no pass", async () => {
    const cwd = scratch(PAINTER);
    const run = await debugged(cwd, ["app.wat", "--report", "r.json"]);
    await run.ask("s");
    run.socket.resetAndDestroy();
    expect((await run.finished).code).toBe(130);
    expect(reportIn(cwd, "r.json").outcome).toBe("interrupted");
  });

  test("Ctrl-C ends the wait for a debugger", async () => {
    const run = startAkira(["debug", "app.wat", "--gdb", "0"], { cwd: scratch(PAINTER) });
    await run.printed(WAITING);
    run.child.kill("SIGINT");
    expect((await run.finished).code).toBe(130);
  });

  test("a debugger that leaves at a trap leaves the trap's report and exit code", async () => {
    const cwd = scratch({ ...PAINTER, "other.wat": ticker() });
    const run = await debugged(cwd, ["app.wat", "other.wat", "--app", "ticker"]);
    await run.ask("c");
    expect(await run.ask("D")).toBe("OK");
    const { code, stderr } = await run.finished;
    expect([code, stderr]).toEqual([1, expect.stringContaining("ticker trapped")]);
  });
});

describe("mistakes", () => {
  test.each([
    [["app.wat", "other.wat"], "--app: painter or ticker"],
    [["app.wat", "--app", "x"], "There is no app 'x'"],
    [["two.yaml"], "--app: painter@1 or painter@2"],
    [["app.wat", "--watch"], "--watch does not work under the debugger"],
    [["two.yaml", "--device-time"], "--device-time cannot be given with a scenario"],
  ])("%j is refused", async (args, message) => {
    const two = "boards:\n  a: { app: app.wat }\n  b: { app: app.wat }\nsteps:\n- wait: 1s\n";
    const cwd = scratch({ ...PAINTER, "other.wat": ticker(), "two.yaml": two });
    const { code, stderr } = await akira(["debug", ...args, "--gdb", "0"], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test("without LLDB 22 it says what it found, and how to install it", async () => {
    const cwd = scratch({ ...PAINTER, "bin/lldb-19": "#!/bin/sh\necho lldb version 19.1.7\n" });
    chmodSync(join(cwd, "bin/lldb-19"), 0o755);
    const told = async (PATH) =>
      (await akira(["debug", "app.wat"], { cwd, env: { PATH, LLDB: undefined } })).stderr;
    expect(await told(join(cwd, "bin"))).toMatch(/lldb-19 is lldb version 19\.1\.7\n +Install /);
    expect(await told(cwd)).toContain("LLDB 22 or later, and PATH has no lldb");
  });
});
