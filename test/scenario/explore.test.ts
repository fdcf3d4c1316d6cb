import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { explore, runScenario } from "../../index.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { importOf } from "../support/imports.ts";

function example(name, ...edits) {
  let source = readFileSync(join(ROOT, "examples", name, `${name}.wat`), "utf8");
  for (const [before, after] of edits) {
    expect(source).toContain(before);
    source = source.replace(before, () => after);
  }
  return source;
}

const ON_B = "(then (call $add_seconds (i32.const 60)))";
const withImport = (name, capability) => [
  [
    '\\"rtc.write\\"]}")',
    `\\"rtc.write\\"${capability ? `, \\"${capability}\\"` : ""}]}") ${importOf(name)}`,
  ],
];

const PLANTED = [
  [
    "trap",
    "a division by a reading of zero",
    "thermostat",
    [
      [
        "(func $regulate (param $reading i32)",
        "(func $regulate (param $reading i32) (drop (i32.div_s (i32.const 1) (local.get $reading)))",
      ],
    ],
    [{ sensor: { temperature: 0 } }],
  ],
  [
    "trap",
    "a crash at noon",
    "clock",
    [
      [
        "(drop (call $flush)))",
        "(drop (call $flush)) (if (i32.lt_u (i32.sub (local.get $time) (i32.const 43201)) (i32.const 43199)) (then unreachable)))",
      ],
    ],
    [{ press: "A" }, { press: "A" }],
  ],
  [
    "hang",
    "a retry that never gives up",
    "sensor-logger",
    [
      [
        "(br_if 0 (call $sensor_read (local.get $sensor) (i32.const 8)))",
        "(loop $retry (br_if $retry (call $sensor_read (local.get $sensor) (i32.const 8))))",
      ],
    ],
    [{ sensor: expect.anything() }, { "expect-call": "sleep_ms" }],
  ],
  [
    "hang",
    "a loop with no way out",
    "clock",
    [[ON_B, "(then (loop $stuck (br $stuck)))"]],
    [{ press: "B" }],
  ],
  [
    "leak",
    "a timer that is never freed",
    "clock",
    [...withImport("timer_create", "timer"), [ON_B, "(then (drop (call $timer_create)))"]],
    [{ press: "B" }, { press: "B" }, { "expect-usage": { handles: 1 } }],
  ],
  [
    "leak",
    "a block that is never freed",
    "clock",
    [
      ...withImport("mem_alloc", "memory"),
      [ON_B, "(then (drop (call $mem_alloc (i32.const 100))))"],
    ],
    [{ press: "B" }, { press: "B" }, { "expect-usage": { memory: 100 } }],
  ],
  [
    "denial",
    "a call that the manifest forgot",
    "clock",
    [...withImport("wdt_pet"), [ON_B, "(then (drop (call $wdt_pet)))"]],
    [{ press: "B" }, "expect-no-denials"],
  ],
];

test.each(PLANTED)(
  "it finds a %s: %s in %s, and shrinks it",
  async (kind, _, name, edits, moves) => {
    const folder = scratch({ "app.wat": example(name, ...edits) });
    const { findings } = await explore(join(folder, "app.wat"), {
      runs: kind === "denial" ? 20 : 300,
    });
    const text = findings[0].scenario(folder);
    expect(findings[0].kind).toBe(kind);
    expect(parse(text).steps.filter((step) => !step.wait)).toMatchObject(moves);
    writeFileSync(join(folder, "t.yaml"), text);
    expect((await runScenario(join(folder, "t.yaml"))).passed).toBe(false);
    writeFileSync(join(folder, "app.wat"), example(name));
    expect((await runScenario(join(folder, "t.yaml"))).passed).toBe(true);
  },
);

test("the command exits 1 with a find that a seed repeats, and 0 without one", async () => {
  const [, , name, edits] = PLANTED[0];
  const cwd = scratch({ "bad.wat": example(name, ...edits), "good.wat": example(name) });
  const search = () =>
    akira(["explore", "bad.wat", "--seed", "7", "--runs", "500", "--out", "found/f.yaml"], { cwd });
  const found = await search();
  expect(found).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Found a trap: integer divide by zero in regulate"),
  });
  expect(await search()).toEqual(found);
  expect((await akira(["test", "found/f.yaml"], { cwd })).code).toBe(1);
  expect(await akira(["explore", "good.wat", "--runs", "20"], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Nothing found in 20 runs/),
  });
});
