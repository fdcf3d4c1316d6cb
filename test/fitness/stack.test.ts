import { expect, test } from "vitest";
import { formatAudit } from "../../index.ts";
import { audited, call, main, verdicts } from "../audit/apps.ts";
import { onRelease } from "../firmware/support.ts";
import { wat } from "../support/guest.ts";

const stackOf = (body) => audited(wat(body), { firmware: "1.5.8" });
const sized = (name, locals, code = "") =>
  `(func $${name} (local ${"i32 ".repeat(locals)}) ${code})`;
const INDIRECT = "(call_indirect (i32.const 0))";
const table = (name) => `(table 1 funcref) (elem (i32.const 0) $${name})`;
const textOf = (app) =>
  formatAudit({ firmware: "1.5.8", apps: [app], errors: [], notes: [], counts: {} }, "text");

test("the deepest chain is the one that a run measures", async () => {
  const body = `${sized("small", 5)} ${sized("leaf", 300)} ${sized("middle", 40, "(call $leaf)")}
    ${main("(call $small) (call $middle) (call $small)")}`;
  const app = await stackOf(body);
  const { usage } = await onRelease(body);
  expect(app.stack).toEqual({
    bytes: usage.stack.deepest,
    limit: 65_536,
    path: ["main", "middle", "leaf"],
  });
  expect(await textOf(app)).toMatch(/Stack +at most .* of 64 KiB: main → middle → leaf/);
});

test("a path leaves out LLVM's wrappers of main, though their frames count", async () => {
  const body = `${sized("leaf", 300)} ${sized("__original_main", 1, "(call $leaf)")}
    ${sized("main", 1, "(call $__original_main)")}
    (func $main.command_export (export "main") (call $main))`;
  const { usage } = await onRelease(body);
  expect((await stackOf(body)).stack).toMatchObject({
    bytes: usage.stack.deepest,
    path: ["main", "leaf"],
  });
});

test("the verdict turns at the very cell where a run overflows", async () => {
  const ends = [];
  for (let locals = 8165; locals < 8169; locals++) {
    const body = `${sized("big", locals)} ${main("(call $big)")}`;
    const [{ compatible }, { end }] = [await stackOf(body), await onRelease(body)];
    ends.push(`${compatible} ${end}`);
  }
  expect([...new Set(ends)]).toEqual(["true returned", "false wasm operand stack overflow"]);
});

test("recursion leaves it open, and the verdict says so", async () => {
  const app = await stackOf(`(func $a (call $b)) (func $b (call $a)) ${main("(call $a)")}`);
  expect(app).toMatchObject({ compatible: true, stack: { open: "recursion", through: "a" } });
  expect(verdicts(app)).toContain("low firmware-stack");
  expect(await textOf(app)).toContain("unless recursion through a overflows its stack");
});

test("recursion that nothing reaches leaves nothing open", async () => {
  expect((await stackOf(`(func $a (call $a)) ${main()}`)).stack.open).toBeUndefined();
});

test("recursion does not hide a chain that is too deep anyway", async () => {
  const app = await stackOf(`${sized("a", 9000, "(call $a)")} ${main("(call $a)")}`);
  expect(verdicts(app)).toContain("high firmware-stack");
});

test("an indirect call counts as its largest target, and leaves it open only if that may not fit", async () => {
  const through = (locals, code) =>
    stackOf(`${sized("f", locals, code)} ${table("f")} ${main(INDIRECT)}`);
  const { stack } = await through(1000);
  expect([stack.open, stack.path, stack.bytes > 8000]).toEqual([undefined, ["main", "f"], true]);
  for (const app of [await through(9000), await through(1, INDIRECT)]) {
    expect(app).toMatchObject({ compatible: true, stack: { open: "indirect-call" } });
  }
});

test("what the host calls counts: hooks, and an allocator of the app's own", async () => {
  const locals = `(local ${"i32 ".repeat(9000)})`;
  const allocator = `(func (export "malloc") (param i32) (result i32) ${locals} (i32.const 8))
    (func (export "free") (param i32))`;
  const apps = [
    `(func (export "__post_instantiate") ${locals}) ${main()}`,
    `${allocator} ${main(call("mem_alloc", 4))}`,
    `${allocator} (func (export "main") (param i32 i32))`,
  ];
  for (const body of apps) expect(verdicts(await stackOf(body))).toContain("high firmware-stack");
  expect((await stackOf(`${allocator} ${main()}`)).compatible).toBe(true);
});

test("a chain of 20,000 functions is measured", async () => {
  const links = Array.from({ length: 20_000 }, (_, at) => `(func (call ${at + 1}))`);
  const { stack } = await stackOf(`${links.join("")} (func) (export "main" (func 0))`);
  expect([stack.bytes > 10 ** 6, stack.path.length < 20]).toEqual([true, true]);
});

test("an observed run that overflows ends the doubt", async () => {
  const source = wat(`(func $a (call $a)) ${main("(call $a)")}`);
  const app = await audited(source, { firmware: "1.5.8", observe: true });
  expect([app.compatible, verdicts(app)[0]]).toEqual([false, "high run-failed"]);
});
