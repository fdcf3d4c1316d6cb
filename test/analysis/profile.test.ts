import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";

const spin = (name, turns) => `(func $${name} (local $n i32)
  (loop (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const ${turns})))))`;

const GAME = wat(
  `${spin("heavy", 9000)} ${spin("light", 3000)}
  (func $update (call $heavy) (call $light))
  (func $draw (drop (call $display_clear (i32.const 7))) (drop (call $display_flush)))
  (func $main (export "main") (loop (call $update) (call $draw) (drop (call $delay (i32.const 20000))) (br 0)))`,
  { capabilities: ["display.write"] },
);

const readJson = (cwd, name) => JSON.parse(readFileSync(join(cwd, name), "utf8"));

/** Microseconds by stack, read as DevTools reads them: a sample lasts until the next. */
function microsByStack({ nodes, samples, timeDeltas }) {
  const stacks = new Map([[nodes[0].id, []]]);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  for (const [id, stack] of stacks)
    for (const child of byId.get(id).children)
      stacks.set(child, [...stack, byId.get(child).callFrame.functionName]);
  const totals = {};
  for (const [index, id] of samples.slice(0, -1).entries()) {
    const stack = stacks.get(id).join(" ");
    totals[stack] = (totals[stack] ?? 0) + timeDeltas[index + 1];
  }
  return totals;
}

test.each([[[]], [["--device-time"]]])(
  "a profile is the same on every run, adds up to the report's estimate, and changes nothing %j",
  async (flags) => {
    const cwd = scratch({ "game.wat": GAME });
    const run = (...more) =>
      akira(["run", "game.wat", "--fast", "--for", "2s", ...flags, ...more], { cwd });
    const { stderr } = await run("--profile", "a.cpuprofile", "--report", "profiled.json");
    await run("--profile", "b.cpuprofile");
    await run("--report", "plain.json");
    const profile = readJson(cwd, "a.cpuprofile");
    expect(readJson(cwd, "b.cpuprofile")).toEqual(profile);
    const report = readJson(cwd, "plain.json");
    expect(readJson(cwd, "profiled.json")).toEqual(report);

    const micros = microsByStack(profile);
    expect(micros["main update heavy"] / micros["main update light"]).toBeCloseTo(3, 0);
    expect(Object.keys(micros)).toContain("main draw display_flush");
    expect(profile.endTime / 1000).toBeCloseTo(report.apps[0].usage.estimatedBusyMs, 0);
    expect(stderr).toMatch(
      /Function\n.* display_flush +host\n.* heavy +game.wat\n.*factor of two/s,
    );
  },
);

test("akira test profiles all its scenarios", async () => {
  const scenario = (time) => `app: game.wat\nsteps:\n  - wait: ${time}\n  - expect-no-denials:\n`;
  const cwd = scratch({
    "game.wat": GAME,
    "a.akira.yaml": scenario("1s"),
    "b.akira.yaml": scenario("3s"),
  });
  await akira(["test", "a.akira.yaml", "--profile", "one"], { cwd });
  expect((await akira(["test", "--profile", "both"], { cwd })).code).toBe(0);
  expect(readJson(cwd, "both").endTime / readJson(cwd, "one").endTime).toBeCloseTo(4, 0);
});

test.skipIf(!program("clang") || !program("wasm-ld"))(
  "a C++ project runs the instructions that it ships, with demangled names and lines",
  async () => {
    const cwd = scratch({
      "akira.json": '{ "name": "sum", "capabilities": [] }',
      "main.cpp": `namespace maths {
__attribute__((noinline)) int sum(volatile int *from) { int total = 0; for (int i = 0; i < 9000; i++) total += *from; return total; }
}
int main() { volatile int zero = 0; return maths::sum(&zero); }\n`,
    });
    await akira(["run", ".", "--fast", "--report", "plain.json"], { cwd });
    const { stderr } = await akira(["run", ".", "--fast", "--report", "r.json", "--profile", "p"], {
      cwd,
    });
    expect(stderr).toMatch(/Function\n.* maths::sum\(int volatile\*\) +main.cpp:2\n/);
    const [plain, profiled] = ["plain.json", "r.json"].map(
      (name) => readJson(cwd, name).apps[0].usage,
    );
    expect(profiled).toEqual(plain);
  },
);
