import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";

/** A comment `/* N *\/` gives how often its line runs over both scenarios. */
const SOURCE = `#include <akira.h>

static void never(void) {
  printf_native("never"); /* 0 */
}

static int weigh(int kind) {
  switch (kind) {
    case 0:
      return 5; /* 2 */
    case 1:
      return 7; /* 2 */
    case 2:
      return 9; /* 1 */
    default:
      never(); /* 0 */
      return 0; /* 0 */
  }
}

int main(void) {
  int turns = sensor_read(SENSOR_CHAN_AMBIENT_TEMP) > 30000 ? 3 : 2; /* 2 */
  int sum = 0; /* 2 */
  for (int kind = 0; kind < turns; kind++)
    sum += weigh(kind); /* 5 */
  char *small = mem_alloc(16);
  char *huge = mem_alloc(1 << 30);
  if (small && !huge)
    return sum; /* 2 */
  return -1; /* 0 */
}
`;

const PROJECT = {
  "akira.json": '{ "name": "scale", "capabilities": ["memory", "sensor.read"] }',
  "main.c": SOURCE,
  "cool.akira.yaml": "app: .\nsteps:\n  - expect-exit: 12\n",
  "hot.akira.yaml": "app: .\nsteps:\n  - sensor: { temperature: 40 }\n  - expect-exit: 21\n",
};

const lineOf = (text) => SOURCE.split("\n").findIndex((line) => line.includes(text)) + 1;

function recordsIn(cwd, name, kind) {
  const lines = readFileSync(join(cwd, name), "utf8").split("\n");
  return lines
    .filter((line) => line.startsWith(`${kind}:`))
    .map((line) => line.split(/[:,]/).slice(1));
}

describe.skipIf(!program("clang") || !program("wasm-ld"))("a C project", () => {
  test("has true counts of lines, branches and functions, and its shipping build is left alone", async () => {
    const cwd = scratch(PROJECT);
    const { code, stdout } = await akira(["test", "--coverage", "lcov.info"], { cwd });
    expect(code, stdout).toBe(0);
    const records = (kind) => recordsIn(cwd, "lcov.info", kind);
    expect(records("SF")).toEqual([["main.c"]]);
    const marked = SOURCE.split("\n").flatMap((line, index) => {
      const [, count] = /\/\* (\d+) \*\//.exec(line) ?? [];
      return count ? [[String(index + 1), count]] : [];
    });
    expect(records("DA")).toEqual(expect.arrayContaining(marked));
    expect(records("FNDA").sort()).toEqual([
      ["0", "never"],
      ["2", "main"],
      ["5", "weigh"],
    ]);
    const waysAt = (text) =>
      records("BRDA")
        .flatMap(([line, , , count]) => (Number(line) === lineOf(text) ? Number(count) : []))
        .sort();
    expect(waysAt("for (")).toEqual([2, 5]);
    expect(waysAt("switch")).toEqual(expect.arrayContaining([0, 1, 2, 2]));
    expect(stdout).toMatch(new RegExp(`mem_alloc +main.c:${lineOf("small =")}\\n`));
    expect(existsSync(join(cwd, "dist/scale.wasm"))).toBe(false);
  });

  test("--min-coverage fails a run whose scenarios all pass", async () => {
    const cwd = scratch(PROJECT);
    expect((await akira(["test", "--min-coverage", "60"], { cwd })).code).toBe(0);
    const { code, stdout, stderr } = await akira(["test", "--min-coverage", "90"], { cwd });
    expect([code, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("2 passed, 0 failed"),
      expect.stringMatching(/Coverage is [67]\d(\.\d)?%, below the minimum of 90%/),
    ]);
  });

  test.skipIf(!program("lcov"))("lcov joins the shards into the whole", async () => {
    const cwd = scratch(PROJECT);
    for (const [name, shard] of Object.entries({ a: "1/2", b: "2/2", whole: "1/1" }))
      await akira(["test", "--shard", shard, "--coverage", name], { cwd });
    execFileSync("lcov", "--rc lcov_branch_coverage=1 -q -a a -a b -o joined".split(" "), { cwd });
    for (const kind of ["DA", "BRDA", "FNDA"]) {
      const [a, joined, whole] = ["a", "joined", "whole"].map((name) =>
        recordsIn(cwd, name, kind).sort(),
      );
      expect(joined).toEqual(whole);
      expect(a).not.toEqual(whole);
    }
  });
});

test("a module with no DWARF gets functions, and what ran before a trap counts", async () => {
  const cwd = scratch({
    "app.wat": wat(`(func $used) (func $unused) (func $fatal unreachable)
      (func $main (export "main") (call $used) (call $used) (call $fatal) (call $unused))`),
    "a.akira.yaml": "app: app.wat\nsteps:\n  - expect-trap: unreachable\n",
  });
  const { code, stdout } = await akira(["test", "--coverage", "out", "--min-coverage", "80"], {
    cwd,
  });
  expect([code, stdout]).toEqual([1, expect.stringMatching(/app.wat +75% of 4 +unused\n/)]);
  expect(recordsIn(cwd, "out", "FNDA")).toEqual([
    ["2", "used"],
    ["0", "unused"],
    ["1", "fatal"],
    ["1", "main"],
  ]);
});
