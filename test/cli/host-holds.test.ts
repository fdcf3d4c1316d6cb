/** Apps that once made the host run out of memory, or outlast its limits. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=96" };

function run(source, flags, files = {}) {
  const cwd = scratch({ "app.wat": source, ...files });
  return akira(flags, { cwd, env: SMALL_HEAP }).then((result) => ({ ...result, cwd }));
}

test.each([
  ["logs", "(drop (call $printf_native (i32.const 0)))"],
  ["passes as a denied call's path", "(drop (call $storage_open (i32.const 0) (i32.const 0)))"],
])("a string of 8 MiB that an app %s again and again is not kept", async (_, call) => {
  const source = wat(`(memory 129) (func (export "main") (local $n i32)
    (memory.fill (i32.const 0) (i32.const 65) (i32.const 8388608))
    (loop ${call} (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 600)))))`);
  expect((await run(source, ["run", "app.wat", "--fast"])).code).toBe(0);
});

test.each([
  ["copies memory", "(memory.copy (i32.const 0) (i32.const 1) (i32.const 58000000))", []],
  [
    "draws noise for a GIF",
    `(local.set $at (i32.const 0))
    (loop (i32.store (local.get $at)
        (local.tee $x (i32.add (i32.mul (local.get $x) (i32.const 1664525)) (i32.const 1013904223))))
      (br_if 0 (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (i32.const 153600))))
    (drop (call $display_raw_write (i32.const 0) (i32.const 0) (i32.const 320) (i32.const 240) (i32.const 0) (i32.const 153600)))
    (drop (call $delay (i32.const 40000)))`,
    ["--gif", "run.gif"],
  ],
])("--timeout ends an app that %s for ever", async (_, body, flags) => {
  const source = wat(
    `(memory 900) (func (export "main") (local $at i32) (local $x i32) (loop ${body} (br 0)))`,
    { capabilities: ["display.write"] },
  );
  const args = ["run", "app.wat", "--fast", "--timeout", "500ms", "--report", "r.json", ...flags];
  const { code, cwd } = await run(source, args);
  const { outcome } = JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"));
  expect([code, outcome, existsSync(join(cwd, "run.gif"))]).toEqual([
    1,
    "timeout",
    flags.length > 0,
  ]);
});

test("a main loop written as recursion traps at one instant", async () => {
  const source = wat(
    '(func $again (export "main") (drop (call $delay (i32.const 1000))) (call $again))',
  );
  const scenario = { "t.akira.yaml": "app: app.wat\nsteps:\n  - wait: 70s\n" };
  const { code, stdout } = await run(source, ["test"], scenario);
  expect([code, stdout]).toEqual([1, expect.stringContaining("at 65.536s: call stack exhausted")]);
});

test.each([
  [
    "thousands of calls",
    () => "(local.set 0 (i32.add (local.get 0) (call $delay (i32.const 1))))",
    0,
  ],
  [
    "a local for each value, as without optimisation",
    (at) => `(local.set ${at + 1} (call $delay (i32.const 1))) (local.set 0 (local.get ${at + 1}))`,
    6000,
  ],
])("a function with %s runs, and the process then ends", async (_, statement, locals) => {
  const body = Array.from({ length: 6000 }, (_, at) => statement(at)).join("\n");
  const source = wat(`(func (export "main") (local ${"i32 ".repeat(locals + 1)}) ${body})`);
  const { code, cwd } = await run(source, ["run", "app.wat", "--fast", "--report", "r.json"]);
  expect([code, JSON.parse(readFileSync(join(cwd, "r.json"), "utf8")).timeMs]).toEqual([0, 6]);
});
