/** How traps and warnings allow for the habits of Rust, AssemblyScript, Zig and clang. */
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { guest, launched, wat } from "../support/guest.ts";
import { hasClang, projectOf } from "./projects.ts";

async function trapOf(app, options) {
  const device = await launched(app, options);
  await device.run();
  return (await device.report()).apps[0].trap;
}

const LOG_PANIC = "(drop (call $printf_native (i32.const 0)))";

test.each([
  [`${LOG_PANIC} unreachable`, "panicked at a.rs:1:2: no"],
  [`${LOG_PANIC} (drop (call $delay (i32.const 0))) unreachable`, "unreachable"],
  [`${LOG_PANIC} (drop (i32.div_u (i32.const 1) (i32.const 0)))`, "integer divide by zero"],
  ["(drop (call $printf_native (i32.const 1))) unreachable", "unreachable"],
])("a logged panic is the cause only of the trap that it leads to: %#", async (body, cause) => {
  const app = guest(
    `(data (i32.const 0) "panicked at a.rs:1:2: no") (func (export "main") ${body})`,
  );
  expect((await trapOf(app)).cause).toBe(cause);
});

test("explore knows a panic by its place, whatever its message", async () => {
  const data = `(data (i32.const 0) "panicked at '3: many', src/a.rs:1:2")`;
  const cwd = scratch({
    "app.wat": wat(`${data} (func (export "main") ${LOG_PANIC} unreachable)`),
  });
  const { stdout } = await akira(["explore", "app.wat", "--runs", "1"], { cwd });
  expect(stdout).toContain("Found a trap: panicked at src/a.rs:1:2 in main\n");
});

test.each([
  [4, /aborted at a:7:9: no$/],
  [0, /aborted at a:7:9$/],
  [-1, /aborted at a:7:9$/],
])("AssemblyScript's own abort shows its place, with a message at %i", async (address, cause) => {
  const app = guest(`(import "env" "abort" (func $abort (param i32 i32 i32 i32)))
    (data (i32.const 0) "\\04\\00\\00\\00n\\00o\\00\\02\\00\\00\\00a\\00")
    (func (export "main") (call $abort (i32.const ${address}) (i32.const 12) (i32.const 7) (i32.const 9)))`);
  expect((await trapOf(app)).cause).toMatch(cause);
});

test.each([
  [
    1_048_576,
    '(global (export "__data_end") i32 (i32.const 1048600))',
    /Rust's default.*stack-size/,
  ],
  [1_048_576, "", /Zig's --stack/],
  [4096, "", /^Shrink its static data/],
])("too large a memory with a stack of %i gets its remedy: %#", async (top, more, remedy) => {
  const body = `(memory 17) (global (mut i32) (i32.const ${top})) ${more} (func (export "main"))`;
  const device = await launched(guest(body), { board: "akiraconsole" });
  await device.run();
  expect(device.warnings).toMatchObject([
    { code: "memory-too-large", remedy: expect.stringMatching(remedy) },
  ]);
});

test.skipIf(!hasClang)(
  "a stack has each call of the author's main, and not clang's wrapper",
  async () => {
    const source =
      "int depth;\nint main(void) {\n  if (depth++) __builtin_trap();\n  return main();\n}\n";
    const { stack } = await trapOf(projectOf({}, { "main.c": source }), { mode: "debug" });
    expect(stack.map(({ source }) => source)).toEqual(["main.c:3", "main.c:4"]);
  },
);
