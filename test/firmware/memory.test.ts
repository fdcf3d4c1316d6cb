/** The addresses here are those of a 32-bit build of WAMR 2.4.4 with the firmware's options. */
import { expect, test } from "vitest";
import { call, drop, main, onRelease, ran, same } from "./support.ts";

const OUTSIDE = /^out of bounds memory access/;
const [A, B] = ["(local.get $a)", "(local.get $b)"];

const symbols = (heapBase) => `(global (export "__heap_base") i32 (i32.const ${heapBase}))
  (global (export "__data_end") i32 (i32.const 1024))`;
const SIZED = "(func (drop (memory.size)))";

test.each([
  ["after a fixed memory", "(memory 2)", 131_072, 8192, 139_264],
  ["at __heap_base, where memory is cut", `(memory 2) ${symbols(5000)}`, 5000, 8192, 16_384],
  ["in a page of its own if memory can grow", `(memory 2) ${SIZED}`, 131_072, 64_512, 196_608],
  ["after one page that cannot grow", `(memory 1 1) ${SIZED}`, 65_536, 8192, 73_728],
  [
    "at __heap_base in a growing memory",
    `(memory 1) ${SIZED} ${symbols(5000)}`,
    5000,
    8192,
    65_536,
  ],
  [
    "with a new page if little is left",
    `(memory 1) ${SIZED} ${symbols(57_000)}`,
    57_000,
    8192,
    131_072,
  ],
])("the heap lies %s", async (_, layout, start, bytes, end) => {
  const store = (address) => `(i32.store8 (i32.const ${address}) (i32.const 1))`;
  const checks = [
    same(call("malloc", bytes - 11), 0),
    same(call("malloc", bytes - 12), start + 8),
    store(end - 1),
  ];
  expect((await onRelease(`${layout} ${main(...checks)}`)).end).toBe("returned");
  expect((await onRelease(`${layout} ${main(store(end))}`)).end).toMatch(OUTSIDE);
});

test.each([
  ["a load with an offset", (end) => `(drop (i64.load offset=100 (i32.const ${end - 108})))`],
  ["a wide store", (end) => `(f64.store (i32.const ${end - 8}) (f64.const 1))`],
  ["memory.fill", (end) => `(memory.fill (i32.const ${end - 9}) (i32.const 1) (i32.const 9))`],
  ["memory.copy", (end) => `(memory.copy (i32.const 0) (i32.const ${end - 9}) (i32.const 9))`],
  ["a host call", (end) => drop("memset", end - 9, 1, 9)],
])("%s reaches the end of memory within a page, and not a byte further", async (_, access) => {
  expect((await onRelease(main(access(73_728)))).end).toBe("returned");
  expect((await onRelease(main(access(73_729)))).end).toMatch(OUTSIDE);
});

test("memory.size and memory.grow show what WAMR has made of the memory", async () => {
  const grow = (pages) => `(memory.grow (i32.const ${pages}))`;
  const single = `(memory 1 1) ${main(same("(memory.size)", 1), same(grow(0), 1), same(grow(1), -1))}`;
  const bounded = `(memory 1 2) ${main(same(grow(1), 2), same(grow(1), -1))}`;
  for (const body of [single, bounded]) expect((await onRelease(body)).end).toBe("returned");
});

test("the C stack may not reach the data of a module that exports the linker's symbols", async () => {
  const body = (top) => `(global $sp (mut i32) (i32.const 5000)) ${symbols(5000)}
    ${main(`(global.set $sp (i32.const ${top}))`)}`;
  expect((await onRelease(body(1025))).end).toBe("returned");
  expect((await onRelease(body(1024))).end).toMatch(OUTSIDE);
});

test("by default a write past a device's memory works, with a warning", async () => {
  const body = (address) =>
    `${symbols(5000)} ${main(`(i32.store8 (i32.const ${address}) (i32.const 1))`)}`;
  expect((await ran(body(16_383))).codes).toEqual([]);
  expect((await ran(body(16_384))).codes).toEqual(["device-memory"]);
});

test("a block goes into the smallest and newest gap, and realloc grows it in place", async () => {
  const at = (offset) => 65_544 + offset;
  const sizes = [100, 1, 40, 1, 40, 1];
  const body = main(
    ...sizes.map((size) => drop("malloc", size)),
    ...[0, 120, 184].map((offset) => call("free", at(offset))),
    same(call("malloc", 33), at(184)),
    same(call("malloc", 0), at(120)),
    same(call("realloc", at(120), 44), at(120)),
    same(call("realloc", at(120), 45), at(0)),
  );
  expect((await onRelease(body)).end).toBe("returned");
});

test("an entry with parameters has its argv on the heap", async () => {
  const checks = same("(local.get 1)", 65_544) + same(call("malloc", 1), 65_560);
  expect((await onRelease(`(func (export "main") (param i32 i32) ${checks})`)).end).toBe(
    "returned",
  );
});

test.each([
  ["fills a device's heap", (size) => drop("malloc", 4000) + drop("mem_alloc", size), 4172],
  ["finds no room for realloc there", (size) => drop("realloc", call("malloc", 9), size), 8180],
])("by default an app is warned only once it %s", async (_, code, most) => {
  expect((await ran(main(code(most)))).codes).toEqual([]);
  expect(await ran(main(code(most + 1)))).toMatchObject({
    end: "returned",
    codes: ["device-heap"],
  });
});

test("mem_free is warned of only once the quota that it keeps is missed", async () => {
  const churn = (times) => main(call("mem_free", call("mem_alloc", 1000)).repeat(times));
  const options = { manifest: { memory_quota: 4096 } };
  expect((await ran(churn(4), options)).codes).toEqual([]);
  expect((await ran(churn(5), options)).codes).toEqual(["device-heap"]);
});

test("realloc does not count against a shipped manifest's quota", async () => {
  const body = main(
    drop("realloc", call("mem_alloc", 8), 4000),
    same(`(i32.eqz ${call("mem_alloc", 500)})`, 0),
  );
  const options = { manifest: { memory_quota: 1024 } };
  expect([(await ran(body, options)).end, (await onRelease(body, options)).end]).toEqual([
    "returned",
    "returned",
  ]);
});

const OWN_MALLOC = `(global $next (mut i32) (i32.const 4096))
  (func (export "malloc") (param i32) (result i32)
    ${drop("delay", 1000)}
    (global.get $next)
    (global.set $next (i32.add (global.get $next) (local.get 0))))
  (func (export "free") (param i32) (global.set $next (local.get 0)))`;

test("an app's own allocator serves the host's calls, and may wait", async () => {
  const body = `${OWN_MALLOC} (data (i32.const 8) "text") (data (i32.const 4096) "########") ${main(
    `(local.set $a ${call("calloc", 2, 2)}) (local.set $b ${call("strdup", 8)})`,
    same(A, 4096) + same(`(i32.load ${A})`, 0) + same(call("strcmp", B, 8), 0),
    call("mem_free", B) + same(call("mem_alloc", 20_000), B),
  )}`;
  const { end, timeMs } = await onRelease(body);
  expect([end, Math.floor(timeMs)]).toEqual(["returned", 3]);
  expect((await onRelease(`${OWN_MALLOC} ${main(drop("realloc", 0, 8))}`)).end).toBe(
    "out of memory",
  );
});

test("AssemblyScript's allocator has each block pinned", async () => {
  const body = `(func (export "__new") (param i32 i32) (result i32) (i32.const 64))
    (func (export "__pin") (param i32) (result i32) (i32.add (local.get 0) (i32.const 8)))
    (func (export "__unpin") (param i32))
    ${main(same(call("mem_alloc", 8), 72))}`;
  expect((await onRelease(body)).end).toBe("returned");
});
