/** The depths and sizes here are those of a 32-bit build of WAMR 2.4.4 with the firmware's options. */
import { expect, test } from "vitest";
import { decodeModule } from "../../wasm/decode.ts";
import { surveyCode } from "../../wasm/wamr/survey.ts";
import { assemble } from "../wasm/support.ts";
import { call, drop, main, onRelease, ran } from "./support.ts";

const OVERFLOW = "wasm operand stack overflow";

/** It recurses that deep, and runs `atBottom` there. */
const recursion = (depth, { locals = "", atBottom = "", more = "" } = {}) => `${more}
  (func $down (param i32) ${locals}
    (if (local.get 0)
      (then (call $down (i32.sub (local.get 0) (i32.const 1))))
      (else ${atBottom})))
  ${main(call("down", depth))}`;

test.each([
  ["nothing", "(func)", 52],
  ["locals, of which 64-bit ones take two cells", "(func (param i64 f32) (local f64 i32))", 76],
  ["nested blocks", "(func (block (loop (block))) (block))", 100],
  ["operands", "(func (drop (i64.add (i64.const 1) (i64.extend_i32_u (i32.const 2)))))", 68],
  ["code that cannot run", "(func return (drop (i64.mul (i64.const 1) (i64.const 2))))", 68],
  ["an import", '(import "env" "f" (func (param i32 i32 i64)))', 52],
])("a frame's size counts %s", (_, text, bytes) => {
  expect(surveyCode(decodeModule(assemble(`(module ${text})`))).frameBytes).toEqual([bytes]);
});

const LEAF = "(func $leaf (local i64 i64 i64 i64 i64 i64 i64 i64 i64 i64 i64 i64))";

test.each([
  ["a small frame", 815, {}],
  ["a large frame", 56, { locals: `(local ${"i64 ".repeat(130)})` }],
  ["a host call", 626, { atBottom: drop("display_progress_bar", 0, 0, 0, 0, 0, 0, 0, 0) }],
  ["a leaf", 813, { atBottom: "(call $leaf)", more: LEAF }],
  [
    "a leaf in a table",
    813,
    { atBottom: "(call_indirect (i32.const 0))", more: `${LEAF} (table funcref (elem $leaf))` },
  ],
  ["a wait", 815, { atBottom: drop("delay", 1000) }],
])("with %s the stack holds %i levels, and no more", async (_, depth, shape) => {
  const [fits, overflows] = [recursion(depth, shape), recursion(depth + 1, shape)];
  expect([(await onRelease(fits)).end, (await onRelease(overflows)).end]).toEqual([
    "returned",
    OVERFLOW,
  ]);
  const [quiet, warned] = [await ran(fits), await ran(overflows)];
  expect([quiet.codes, warned.codes, warned.end]).toEqual([[], ["device-stack"], "returned"]);
  expect(quiet.usage.stack.deepest).toBeLessThanOrEqual(65_536);
  expect(warned.usage.stack.deepest).toBeGreaterThan(65_536);
});

test("the report has the deepest stack, however far past a device's", async () => {
  const depths = [0, 10, 20_000];
  const [shallow, ...deeper] = await Promise.all(depths.map((depth) => ran(recursion(depth))));
  expect(deeper.map(({ usage }) => usage.stack.deepest - shallow.usage.stack.deepest)).toEqual([
    800, 1_600_000,
  ]);
});

test("one frame that takes over half the stack overflows it", async () => {
  const body = (cells) => `(func (export "main") (local ${"i32 ".repeat(cells)}))`;
  expect((await onRelease(body(8173))).end).toBe("returned");
  expect((await onRelease(body(8174))).end).toBe(OVERFLOW);
  expect((await ran(body(40_000))).codes).toEqual(["device-stack"]);
});
