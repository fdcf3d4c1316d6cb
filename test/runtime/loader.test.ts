import { describe, expect, test } from "vitest";
import { launch, parseApp } from "../../index.ts";
import { guest, launched } from "../support/guest.ts";

const SAY = '(data (i32.const 8) "one\\00two\\00")';
const say = (address) => `(drop (call $printf_native (i32.const ${address})))`;

async function ran(app, options) {
  const device = await launched(app, options);
  await device.run();
  return { ...(await device.report()), logs: device.logs };
}

function documented(body, quota) {
  const manifest = `name: guest\\nversion: 1.0.0\\ncapabilities: memory\\nmemory_quota: ${quota}`;
  return parseApp(
    Buffer.from(`(module (@custom "akira-manifest" "${manifest}") ${body})`),
    "a.wat",
  );
}

describe.each([{ isolate: false }, { isolate: true }])("with isolate $isolate", (options) => {
  test.each(["main", "__main_argc_argv", "_main", "_start"])("%s is an entry", async (name) => {
    const { logs, outcome } = await ran(
      guest(`${SAY} (func (export "${name}") ${say(8)})`),
      options,
    );
    expect([logs, outcome]).toEqual([["one"], "returned"]);
  });

  test("constructors run first, and main outranks _start", async () => {
    const body = `${SAY} (func (export "_start") unreachable) (func (export "__wasm_call_ctors") ${say(8)})
      (func (export "main") (param i32 i32) (result i32) ${say(12)} (i32.add (local.get 0) (i32.const 7)))`;
    expect(await ran(guest(body), options)).toMatchObject({ logs: ["one", "two"], exitValue: 7 });
  });

  test("memory may be imported, and a start function may call the host", async () => {
    const body = `(import "env" "memory" (memory 1)) ${SAY} (func $early ${say(8)}) (start $early)`;
    expect((await ran(guest(body), options)).logs).toEqual(["one"]);
  });

  test("an unknown or mistyped import warns at load and traps only when called", async () => {
    const body = `(import "env" "dispay_flush" (func $typo (result i32))) (import "env" "delay" (func $wrong (param f32)))
      ${SAY} (func (export "main") ${say(8)} (call $wrong (f32.const 1)))`;
    const { logs, trap, warnings } = await ran(guest(body), options);
    expect(logs).toEqual(["one"]);
    expect(trap.cause).toBe("failed to call unlinked import function (env, delay)");
    expect(warnings).toEqual([
      expect.stringContaining("env.dispay_flush"),
      expect.stringContaining("but as (f32)"),
    ]);
  });

  test("a trap names its cause, its time, the functions and the last calls", async () => {
    const body = `${SAY} (func $divide (param i32) (result i32) (i32.div_s (i32.const 1) (local.get 0)))
      (func $main (export "main") ${say(8)} (drop (call $delay (i32.const 1500))) (drop (call $divide (i32.const 0))))`;
    const app = await guest(body);
    const { trap } = await ran(app, options);
    expect(trap).toMatchObject({ cause: "integer divide by zero", micros: 1500 });
    expect(trap.stack.map(({ name }) => name)).toEqual(["divide", "main"]);
    expect(app.wasm[trap.stack[0].offset]).toBe(0x6d);
    expect(trap.lastCalls.map(({ args }) => args)).toEqual(['message="one"', "microseconds=1500"]);
  });

  test("a load at the top of the address space plus an offset traps", async () => {
    const body = '(func (export "main") (drop (i32.load offset=16 (i32.const 0xffffffff))))';
    expect((await ran(guest(body), options)).trap.cause).toBe("out of bounds memory access");
  });

  test("a bad pointer traps, even where the call would be denied", async () => {
    const body =
      '(func $main (export "main") (drop (call $storage_open (i32.const 70000) (i32.const 0))))';
    const { trap, denied } = await ran(guest(body), options);
    expect([trap.cause, trap.stack[0].name, denied]).toEqual([
      expect.stringMatching(/^out of bounds/),
      "main",
      {},
    ]);
  });

  test("endless recursion is a trap, with host calls on the way or without", async () => {
    for (const call of ["", "(drop (call $delay (i32.const 1)))"]) {
      const body = `(func $down (export "main") (local ${"i64 ".repeat(50)}) ${call} (call $down))`;
      expect((await ran(guest(body), options)).trap.cause).toBe("call stack exhausted");
    }
  });

  test("memory and tables stop growing at the host's limits", async () => {
    const grown = (grow) => `(table 1 funcref) (func (export "main") (result i32) (local $n i32)
      (loop $more (if (i32.ge_s ${grow} (i32.const 0)) (then (local.set $n (i32.add (local.get $n) (i32.const 1))) (br $more))))
      (local.get $n))`;
    expect((await ran(guest(grown("(memory.grow (i32.const 31))")), options)).exitValue).toBe(33);
    const table = "(table.grow 0 (ref.null func) (i32.const 10000))";
    expect((await ran(guest(grown(table)), options)).exitValue).toBe(9);
  });

  test("a 64-bit result reaches the guest", async () => {
    const body = `(func (export "main") (result i32) (call $akira.sleep_ms (i32.const 1234)) (i32.wrap_i64 (call $akira.time_ms)))`;
    expect((await ran(guest(body), options)).exitValue).toBe(1234);
  });
});

test("under a documented manifest, memory.grow and malloc share one quota", async () => {
  const body = (
    steps,
  ) => `(import "env" "malloc" (func $malloc (param i32) (result i32))) (memory 1)
    (func (export "main") (result i32) ${steps})`;
  const grow = "(memory.grow (i32.const 1))";
  const malloc = (size) => `(call $malloc (i32.const ${size}))`;
  const result = async (steps, quota) => (await ran(documented(body(steps), quota))).exitValue;
  expect(await result(grow, 16_384)).toBe(-1);
  expect(await result(malloc(16_384), 16_384)).toBeGreaterThan(0);
  expect(await result(malloc(16_385), 16_384)).toBe(0);
  expect(await result(malloc(100_000), 131_072)).toBeGreaterThan(0);
  expect(await result(`(drop ${grow}) ${malloc(65_537)}`, 131_072)).toBe(0);
  expect(await result(`(drop ${malloc(70_000)}) ${grow}`, 131_072)).toBe(-1);
});

test("a module with no entry stops at once, with a warning", async () => {
  const { outcome, warnings } = await ran(guest(""));
  expect([outcome, warnings]).toEqual(["returned", [expect.stringContaining("exports no main")]]);
});

test("more initial memory than the board has is a warning", async () => {
  const { warnings } = await ran(guest('(memory 20) (func (export "main"))'));
  expect(warnings).toEqual([
    expect.stringContaining("1.3 MiB of memory, and this board has 256 KiB"),
  ]);
});

test.each([
  ["(memory 1025)", /over the limit of 64 MiB/],
  ['(import "env" "base" (global i32))', /imports the global env.base/],
  ["(table 100001 funcref)", /tables have more than/],
  ['(func (export "main") (param i64))', /entry 'main' has the type \(i64\)/],
])("%s is refused", async (body, message) => {
  await expect(launch(await guest(body))).rejects.toThrow(message);
});

test("a module that does not validate is refused by name", async () => {
  const app = await guest('(func (export "main") (drop (i32.const 1)))');
  const wasm = Uint8Array.from(app.wasm);
  wasm[Buffer.from(wasm).indexOf(Buffer.from([0x41, 1, 0x1a])) + 2] = 0x6a;
  await expect(launch({ ...app, wasm })).rejects.toThrow(/^guest.wat is not valid WebAssembly/);
});
