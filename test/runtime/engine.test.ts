import { describe, expect, test } from "vitest";
import { MAX_FRAMES } from "../../wasm/guest/instance.ts";
import { guest, launched } from "../support/guest.ts";

const WAIT = "(drop (call $delay (i32.const 1000)))";

async function ran(apps, options) {
  const device = await launched(apps, options);
  await device.run();
  return device.report();
}

const main = (body) => `(func (export "main") (result i32) ${body})`;

describe("instructions", () => {
  /** Five before the loop, five in each turn, and one after it. */
  const counting = (turns, name) =>
    guest(
      main(`(local $n i32) ${WAIT} (nop) (local.set $n (i32.const ${turns}))
        (block (loop (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))) (i32.const 0)`),
      { name },
    );
  const expected = (turns) => 5 + 5 * turns + 1;

  test("are counted exactly, for each app and for the run", async () => {
    const report = await ran([counting(3, "short"), counting(1_000_000, "long")]);
    expect(report.apps.map((app) => app.instructions)).toEqual([expected(3), expected(1_000_000)]);
    expect(report.instructions).toBe(expected(3) + expected(1_000_000));
  });

  test("add up over an app's runs, and can be read while it waits", async () => {
    const device = await launched(counting(3));
    await device.advance(0);
    expect((await device.report()).instructions).toBe(2);
    await device.run();
    await device.reboot();
    await device.run();
    expect((await device.report()).instructions).toBe(2 * expected(3));
  });

  test("count a bulk operation as one, whatever fuel it takes", async () => {
    const fill = "(memory.fill (i32.const 0) (i32.const 1) (i32.const 65536))";
    expect((await ran(guest(main(`${fill} (i32.const 0)`)))).instructions).toBe(5);
  });
});

test.each([
  [
    "a start function",
    `(global $n (mut i32) (i32.const 0)) (start $early)
    (func $early ${WAIT} (global.set $n (i32.const 42))) ${main("(global.get $n)")}`,
  ],
  [
    "a call with several results",
    `(func $two (result i32 i64) (i32.const 50) ${WAIT} (i64.const 8))
    ${main("(call $two) (i32.wrap_i64) (i32.sub)")}`,
  ],
  [
    "code that holds a reference",
    `(table 1 funcref) (elem declare func $answer) (func $answer (result i32) (i32.const 42))
    ${main(`(i32.const 0) (ref.func $answer) ${WAIT} (table.set 0) (call_indirect (result i32) (i32.const 0))`)}`,
  ],
  ["code that holds a vector", main(`(v128.const i32x4 1 2 3 42) ${WAIT} (i32x4.extract_lane 3)`)],
  [
    "a tail call",
    `(func $last (param i32) (result i32) ${WAIT} (local.get 0))
    ${main("(return_call $last (i32.const 42))")}`,
  ],
  [
    "an import that is called through a table",
    `(table funcref (elem $delay))
    ${main("(i32.add (i32.const 42) (call_indirect (param i32) (result i32) (i32.const 1000) (i32.const 0)))")}
    (func (drop (call $delay (i32.const 0))))`,
  ],
  [
    "a callee that then throws",
    `(tag $error (param i32)) (func $fail ${WAIT} (throw $error (i32.const 42)))
    ${main("(try (result i32) (do (call $fail) (i32.const 0)) (catch $error))")}`,
  ],
  [
    "a handler that then rethrows",
    `(tag $error (param i32))
    (func $pass (try (do (throw $error (i32.const 42)))
      (catch_all (try (do (throw $error (i32.const 7))) (catch_all ${WAIT})) (rethrow 0))))
    ${main("(try (result i32) (do (call $pass) (i32.const 0)) (catch $error))")}`,
  ],
  [
    "memory.atomic.wait",
    `(memory 1 1 shared)
    ${main("(i32.add (i32.const 40) (memory.atomic.wait32 (i32.const 0) (i32.const 0) (i64.const 1000000)))")}`,
  ],
])("an app can wait in %s", async (_, body) => {
  expect(await ran(guest(body))).toMatchObject({ outcome: "returned", exitValue: 42, timeMs: 1 });
});

test("a guest that catches everything cannot catch the host's trap", async () => {
  const body = main(
    "(try (do (drop (call $printf_native (i32.const -1)))) (catch_all)) (i32.const 0)",
  );
  expect((await ran(guest(body))).trap.cause).toMatch(/^out of bounds/);
});

test("an exception that nothing catches is a trap, also after a wait", async () => {
  const body = `(tag $error) (func $fail ${WAIT} (throw $error)) ${main("(call $fail) (i32.const 0)")}`;
  expect((await ran(guest(body))).trap).toMatchObject({
    cause: "uncaught exception",
    micros: 1000,
  });
});

test("a trap after a wait names the frames that were stored, and the instruction", async () => {
  const app = await guest(`(func $inner ${WAIT} (drop (i32.rem_u (i32.const 1) (i32.const 0))))
    (func $middle (call $inner)) (func $outer (export "main") (call $middle))`);
  const { stack } = (await ran(app)).trap;
  expect(stack.map(({ name }) => name)).toEqual(["inner", "middle", "outer"]);
  expect(stack.map(({ offset }) => app.wasm[offset])).toEqual([0x70, 0x10, 0x10]);
});

describe("recursion", () => {
  /** With `main`, it takes `depth` + 2 frames. */
  const nested = (depth, call = "") =>
    guest(`(func $down (param i32) (result i32) ${call}
      (if (result i32) (local.get 0)
        (then (i32.add (call $down (i32.sub (local.get 0) (i32.const 1))) (i32.const 1)))
        (else (i32.const 0))))
      ${main(`(call $down (i32.const ${depth}))`)}`);

  test.each(["", WAIT])("holds exactly the stated number of small frames %s", async (call) => {
    expect((await ran(nested(MAX_FRAMES - 2, call))).exitValue).toBe(MAX_FRAMES - 2);
    const { trap } = await ran(nested(MAX_FRAMES - 1, call));
    expect(trap).toMatchObject({ cause: "call stack exhausted", micros: call ? 65_535_000 : 0 });
    expect(trap.stack).toHaveLength(40);
  });

  test("by tail calls has no limit", async () => {
    const body = `(func $down (param i32) (result i32)
      (if (i32.eqz (local.get 0)) (then (return (i32.const 42))))
      (return_call $down (i32.sub (local.get 0) (i32.const 1))))
      ${main("(call $down (i32.const 3000000))")}`;
    expect((await ran(guest(body))).exitValue).toBe(42);
  });

  test("with huge frames is a trap, and not a fault of the host", async () => {
    const body = `(func $down (export "main") (local ${"v128 ".repeat(5000)}) (call $down))`;
    expect((await ran(guest(body))).trap.cause).toBe("call stack exhausted");
  });
});

describe("valid modules", () => {
  test("may import functions that take different references", async () => {
    const body = `(import "env" "a" (func $a (param externref))) (import "env" "b" (func $b (param funcref)))
      ${main("(if (i32.const 0) (then (call $a (ref.null extern)) (call $b (ref.null func)))) (i32.const 42)")}`;
    expect((await ran(guest(body))).exitValue).toBe(42);
  });

  test("may grow any one table up to the limit for all", async () => {
    const grow = (table) => `(table.grow ${table} (ref.null func) (i32.const 60000))`;
    const body = `(table $a 1 funcref) (table $b 0 funcref)
      ${main(`(i32.add (i32.mul ${grow("$b")} (i32.const 10)) ${grow("$a")})`)}`;
    expect((await ran(guest(body))).exitValue).toBe(-1);
  });

  test("get no heap beyond the 64 MiB that memory may have", async () => {
    const body = `(memory 1024) ${main("(call $mem_alloc (i32.const 8))")}`;
    const report = await ran(guest(body, { capabilities: ["memory"], memory_quota: 2 ** 24 }));
    expect([report.exitValue, report.memory.linear]).toEqual([0, 64 * 2 ** 20]);
  });
});
