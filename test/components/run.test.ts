import { join } from "node:path";
import { parse } from "@bytecodealliance/jco";
import { describe, expect, test } from "vitest";
import { WIT_FUNCTIONS } from "../../host-bindings/wit/package.ts";
import { REPLIES } from "../../host-bindings/wit/replies.ts";
import { deploy, parseApp } from "../../index.ts";
import { lower } from "../../runtime/component/lower.ts";
import { akira, scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";
import { component, imported, noteTaker, STORAGE, WIT } from "./support.ts";

const NOTES = await component(noteTaker(), { manifest: STORAGE });
const LOGS = ["ready", "grüß", "note.txt"];
const MEMORY = '(memory (export "memory") 1)';
const RUN = '(func (export "run") (result i32) (i32.const 0))';

async function ran(wasm, options = {}, others = []) {
  const device = await launched([parseApp(wasm, "app.wasm"), ...others], options);
  await device.advance("1s");
  return { logs: device.logs.map((line) => line.trim()), report: await device.report(), device };
}

describe("a component that jco made from a core module", () => {
  test("is initialised, passes strings and takes lists through its own allocator", async () => {
    const { logs, report } = await ran(NOTES);
    expect(logs).toEqual(LOGS);
    expect(report).toMatchObject({ outcome: "returned", calls: { storage_open: 2 } });
  });

  test("does the same where it can be pre-empted", async () => {
    const idle = '(func (export "main") (drop (call $delay (i32.const 500000))))';
    const { logs } = await ran(NOTES, {}, [guest(idle, { name: "idle" })]);
    expect(logs).toEqual(LOGS);
  });

  test("meets the gate, and gets a denial as an error", async () => {
    const { logs, report } = await ran(NOTES, { deny: ["storage.read", "storage.write"] });
    expect(logs).toEqual(["ready", "failed", "failed"]);
    expect(report.denied).toMatchObject({ storage_open: 2, storage_read: 1, storage_list: 1 });
  });

  test("cannot grow its memory past a documented quota", async () => {
    const grows = `${MEMORY} (func (export "run") (result i32)
      (loop (br_if 0 (i32.ne (memory.grow (i32.const 1)) (i32.const -1)))) (memory.size))`;
    const cwd = scratch({
      "app.wasm": await component(grows),
      "quota.txt": "name: guest\nversion: 1.0.0\ncapabilities: [log]\nmemory_quota: 131072\n",
    });
    const device = await launched(join(cwd, "app.wasm"), { manifest: join(cwd, "quota.txt") });
    await device.run();
    expect(await device.report()).toMatchObject({ outcome: "returned", exitValue: 3 });
  });

  test("traps when its allocator hands out memory that it does not have", async () => {
    const wild =
      '(func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (i32.const -2))';
    const { report } = await ran(await component(noteTaker(wild), { manifest: STORAGE }));
    expect(report.outcome).toBe("trapped");
    expect(JSON.stringify(report)).toContain("a result at 0xfffffffe");
  });

  test("never gets half a character in a string", async () => {
    const body = `${imported("settings.set", 4)} ${imported("settings.get", 4, "")} ${MEMORY}
      (data (i32.const 100) "k/aa€")
      (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (i32.const 200))
      (func (export "run") (result i32)
        (drop (call $settings.set (i32.const 100) (i32.const 3) (i32.const 103) (i32.const 4)))
        (call $settings.get (i32.const 100) (i32.const 3) (i32.const 3) (i32.const 16))
        (i32.load (i32.const 24)))`;
    const { report } = await ran(await component(body, { manifest: { capabilities: ["*"] } }));
    expect(report.exitValue).toBe(1);
  });

  test("is linked by its wiring, whatever its module calls its imports", async () => {
    const wasm = await parse(`(component
      (import "akira:host/gpio@0.1.7" (instance $gpio
        (export "read" (func (param "pin" u32) (result s32)))))
      (core func $read (canon lower (func $gpio "read")))
      (core module $m (import "env" "delay" (func $f (param i32) (result i32)))
        (func (export "go") (drop (call $f (i32.const 4)))))
      (core instance $i (instantiate $m (with "env" (instance (export "delay" (func $read))))))
      (func (export "run") (canon lift (core func $i "go"))))`);
    expect((await ran(wasm)).report.calls).toEqual({ gpio_read: 1 });
  });
});

test("a module that imports the WIT but is no component is told how to become one", async () => {
  const { report } = await ran(await parse(`(module ${imported("log.print", 2)} ${MEMORY})`));
  expect(report.warnings.join()).toContain("which only a component can");
});

test("a denied call never hands over an earlier call's reply", () => {
  const replying = WIT_FUNCTIONS.filter(({ reply }) => reply).map(({ host }) => host);
  expect(replying.map(({ name }) => name).sort()).toEqual(Object.keys(REPLIES).sort());
  expect(
    replying.filter(
      ({ denied, deniedIn = {} }) => Math.max(denied, ...Object.values(deniedIn)) >= 0,
    ),
  ).toEqual([]);
});

describe("the commands", () => {
  const scenario = "app: app.wasm\nsteps:\n  - expect-log: grüß\n";
  const folder = () => scratch({ "app.wasm": NOTES, "app.akira.yaml": scenario });

  test("run traces it under the firmware's names, and check and test take it", async () => {
    const cwd = folder();
    const run = await akira(["run", "app.wasm", "--fast", "--trace"], { cwd });
    expect(run.stderr).toContain('storage_open(path="note.txt", flags=1)');
    const others = [await akira(["check", "app.wasm"], { cwd }), await akira(["test"], { cwd })];
    expect([run, ...others].map(({ code }) => code)).toEqual([0, 0, 0]);
  });

  test("audit finds what it needs, and reads a string by its length", async () => {
    const { stdout } = await akira(["audit", "app.wasm", "--format", "json"], { cwd: folder() });
    const [app] = JSON.parse(stdout).apps;
    expect(app).toMatchObject({ analysis: "call-graph", required: STORAGE.capabilities });
    expect(app.constants[0]).toMatchObject({ function: "storage_open", values: ["note.txt"] });
  });

  test.each(["run", "check", "audit"])(
    "%s says that firmware 1.5.8 cannot run it",
    async (name) => {
      const strictly = name === "audit" ? ["--fail-on", "high"] : [];
      const result = await akira([name, "app.wasm", "--firmware", "1.5.8", ...strictly], {
        cwd: folder(),
      });
      expect(result.stdout + result.stderr).toContain("firmware 1.5.8 runs core modules only");
      expect(result.code).not.toBe(0);
    },
  );

  test("the shell says why it does not load it", async () => {
    const cwd = scratch({ "apps/app.wasm": NOTES });
    const { stdout } = await akira(["shell", "--apps", "apps"], {
      cwd,
      input: "wasm load /apps/app.wasm\n",
    });
    expect(stdout).toContain("today's firmware runs core modules only");
  });

  test("nothing installs it on a device, real or emulated", async () => {
    const refusal = "is a component, and today's firmware runs core modules only";
    const cwd = folder();
    const app = await parseApp(NOTES, "app.wasm");
    await expect(deploy(app, { port: join(cwd, "no-port") })).rejects.toThrow(refusal);
    await expect((await launched([])).apps.install(app)).rejects.toThrow(refusal);
  });
});

describe("a component that cannot run is refused in one sentence", () => {
  const print = `${imported("log.print", 2)} ${MEMORY} ${RUN}`;
  const wasi = `package wasi:cli@0.2.0; interface exit { exit: func(status: result); }
    world app { import exit; export run: func() -> s32; }`;

  test.each([
    [
      "it imports wasi:cli/exit@0.2.0, and only the interfaces of akira:host/*@0.1.0 are offered",
      () =>
        component(`(import "wasi:cli/exit@0.2.0" "exit" (func (param i32))) ${RUN}`, { wit: wasi }),
    ],
    [
      "it imports akira:host/log@0.2.0",
      () => component(print.replace("0.1.0", "0.2.0"), { wit: WIT.replace("0.1.0", "0.2.0") }),
    ],
    [
      "as func(message: list<u32>) -> s32, not func(message: string) -> s32",
      () => component(print, { wit: WIT.replace("message: string", "message: list<u32>") }),
    ],
    [
      "it imports shout, which akira:host/log@0.1.0 does not have",
      () =>
        component(print.replace('"print"', '"shout"'), { wit: WIT.replace("print:", "shout:") }),
    ],
    ["its strings are not UTF-8", () => component(print, { stringEncoding: "utf16" })],
    ["it does not export run", () => parse("(component)")],
    ["it holds other components", () => parse("(component (component))")],
    [
      "it links several core modules",
      () =>
        parse(`(component (core module $m ${RUN})
          (core instance (instantiate $m)) (core instance $i (instantiate $m))
          (func (export "run") (result s32) (canon lift (core func $i "run"))))`),
    ],
  ])("%s", async (message, make) => {
    const wasm = await make();
    expect(() => lower(wasm, "app.wasm")).toThrow(message);
  });

  test.each(["run", "check", "audit"])("by %s", async (name) => {
    const cwd = scratch({ "app.wasm": await parse('(component (import "now" (func)))') });
    const { code, stdout, stderr } = await akira([name, "app.wasm"], { cwd });
    expect(stdout + stderr).toContain("app.wasm cannot be loaded: it imports now");
    expect(code).toBe(2);
  });
});
