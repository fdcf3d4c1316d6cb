import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { audit, readApp } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { launched, wat } from "../support/guest.ts";
import { bare, call, main } from "./apps.ts";

const CALLS = [
  "akira.log",
  "akira.display_clear",
  "display_clear",
  "timer_create",
  "mem_alloc",
  "storage_delete",
];
const NAMES = [
  "log",
  "display",
  "display.write",
  "timer",
  "memory",
  "fs_write",
  "storage.*",
  "rf",
  "adc",
  "*",
];

const WRITERS = {
  json: (fields) => JSON.stringify(fields, null, 2),
  lines: (fields) =>
    Object.entries(fields)
      .map(([key, value]) => `${key}: ${value}\n`)
      .join(""),
};

async function behaviourOf(path) {
  const { dialect, manifest } = await readApp(path);
  const device = await launched(path);
  await device.run();
  const { exitValue, calls, denied, memory } = await device.report();
  return { denied, same: { dialect, ...manifest, capabilities: [], calls, exitValue }, memory };
}

test("--fix changes rights, and nothing else that an app or its manifest has", async () => {
  let fixes = 0;
  const cases = fc.record({
    calls: fc.subarray(CALLS),
    capabilities: fc.subarray(NAMES, { maxLength: 3, minLength: 1 }),
    quota: fc.constantFrom({}, {}, { memory_quota: 32768 }),
    syntax: fc.constantFrom("json", "lines"),
  });
  const property = fc.asyncProperty(cases, async ({ calls, capabilities, quota, syntax }) => {
    // Whether it can grow its memory hangs on the dialect and the quota.
    const body = main(
      ...calls.map((name) => call(name)),
      "(call $exit (memory.grow (i32.const 2)))",
    );
    const manifest = WRITERS[syntax]({ name: "app", version: "1.0.0", capabilities, ...quota });
    const path = join(scratch({ "app.wat": bare(wat(body)), "app.json": manifest }), "app.wat");
    const before = await behaviourOf(path);
    const { apps, errors } = await audit(path, { fix: true });
    const after = await behaviourOf(path);
    expect([errors, after.same, after.denied]).toEqual([[], before.same, {}]);
    if (Object.keys(before.denied).length === 0) expect(after.memory).toEqual(before.memory);
    expect([apps[0].unused, (await audit(path, { fix: true })).apps[0].fixed]).toEqual([
      [],
      undefined,
    ]);
    if (apps[0].fixed) fixes++;
  });
  await fc.assert(property, fuzz(80));
  expect(fixes).toBeGreaterThan(40);
});
