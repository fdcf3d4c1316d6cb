import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { explore, runScenario } from "../../index.ts";
import { akira, scratch, write } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { ALL, app, call, forever, value } from "./support.ts";

function project(body) {
  const capabilities = ["input.read", "uart", "sensor.read", "storage.read", "storage.write"];
  return scratch({
    "akira.json": JSON.stringify({ name: "hidden", capabilities, modules: { "*": "./main" } }),
    "main.c": `#include <akira.h>\n#include <stdlib.h>\n#include <string.h>\n${body}`,
  });
}

const CRASH = "{ char *volatile block = malloc(4); if (block) block[4] = 1; } /* here */";

function onLine(check) {
  return `static char line[32];
    int main(void) {
      int length = 0, port = uart_open(1, 9600);
      for (;; delay(50000))
        for (char c; uart_read(port, &c, 1) == 1;) {
          if (c != '\\n') { if (length < 31) line[length++] = c; continue; }
          line[length] = 0;
          if (${check}) ${CRASH}
          length = 0;
        }
    }`;
}

function onReading(channel, check) {
  return `int main(void) {
      for (;; delay(250000)) {
        int milli = sensor_read(${channel});
        if (milli > -1000000 && milli < 1000000 && ${check}) ${CRASH}
      }
    }`;
}

/** Each hides a fault, and gives the only inputs that lead to it. */
const HIDDEN = {
  "nine exact presses": [
    `static const int CODE[] = { 7, 2, 2, 9, 5, 3, 6, 8, 4 };
    int main(void) {
      for (int held = 0, matched = 0;; delay(50000)) {
        int now = input_get_buttons(), down = now & ~held;
        held = now;
        if (down) matched = down == 1 << CODE[matched] ? matched + 1 : 0;
        if (matched == 9) { matched = 0; ${CRASH} }
      }
    }`,
    "B UP UP Y RIGHT DOWN A X LEFT".split(" ").map((press) => ({ press })),
  ],
  "a command that strcmp looks for": [
    onLine('!strcmp(line, "selftest")'),
    [{ uart: { port: 1, data: "selftest\n" } }],
  ],
  "a command that is in no string": [
    onLine([..."Kq7#zWmR"].map((letter, at) => `line[${at}] == '${letter}'`).join(" && ")),
    [{ uart: { port: 1, data: "Kq7#zWmR\n" } }],
  ],
  "one temperature": [
    onReading(13, "milli == 61437"),
    [{ sensor: { temperature: expect.closeTo(61.437, 2) } }],
  ],
  "one pressure, in other units": [
    onReading(14, "milli * 3 - 700 == 262268"),
    [{ sensor: { pressure: expect.closeTo(876.56, 1) } }],
  ],
  "the failure of the third open at start-up": [
    `int main(void) {
      storage_close(storage_open("a", STORAGE_O_WRITE));
      storage_close(storage_open("b", STORAGE_O_WRITE));
      int file = storage_open("a", STORAGE_O_READ);
      if (file == -28) ${CRASH}
      storage_close(file);
      for (;;) delay(1000000);
    }`,
    [{ fault: { call: { storage_open: 3 } } }],
  ],
};

describe.skipIf(!program("clang") || !program("wasm-ld"))("a fault in C", () => {
  test.each(Object.keys(HIDDEN))("behind %s is found at its line", async (name) => {
    const [source, inputs] = HIDDEN[name];
    const folder = project(source);
    const line = 4 + source.split("\n").findIndex((text) => text.includes("/* here */"));
    const { findings } = await explore(folder, { runs: 4000, seed: 31 });
    expect(findings[0].summary).toMatch(RegExp(`^heap-buffer-overflow .*main.c:${line}$`));
    const text = findings[0].scenario(folder);
    expect(parse(text).steps.filter((step) => !step.wait)).toEqual(inputs);
    write(folder, "found.yaml", text);
    const { failure } = await runScenario(join(folder, "found.yaml"));
    expect(failure.seen).toContain("heap-buffer-overflow");
  });

  test("the lines that no run reached are listed, and the failures that none tried", async () => {
    const cwd = project(`int main(void) {
      for (;; delay(100000))
        if (input_get_buttons() & 1)
          storage_delete("never");
    }`);
    const { code, stdout } = await akira(["explore", ".", "--runs", "50"], { cwd });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^main\.c .* 7$/m)]);
    expect(stdout).toMatch(
      /storage_delete +main\.c:7\n.*fault: { call: { storage_delete: true } }/,
    );
  });
});

const when = (condition, then) => `(if ${condition} (then ${then}))`;
const equals = (left, constant) => `(i32.eq ${left} (i32.const ${constant}))`;
const READING = value("sensor_read", 16);
const PETS_AT_ONE_READING = app(forever(when(equals(READING, 73_250), call("wdt_pet")), 200_000));
const TRAPS_AT_ONE_READING = app(forever(when(equals(READING, 12_875), "unreachable"), 200_000));

test.each([
  ["a divisor", `(drop (i32.div_s (i32.const 1) (i32.sub ${READING} (i32.const 33125))))`],
  ["a float", when(`(f32.eq (f32.convert_i32_s ${READING}) (f32.const 33125))`, "unreachable")],
  ["an i64", when(`(i64.eq (i64.extend_i32_s ${READING}) (i64.const 33125))`, "unreachable")],
  [
    "a switch",
    `(block (block (br_table 1 1 0 1 1 (i32.sub ${READING} (i32.const 33123)))) unreachable)`,
  ],
])("it takes a reading from %s", async (_, check) => {
  const folder = scratch({ "app.wat": app(forever(check, 200_000)) });
  const { findings } = await explore(join(folder, "app.wat"), { runs: 3000 });
  expect(findings[0].scenario(folder)).toMatch(/humidity: 33\.12[45]/);
});

test("it takes a packet's header from the code", async () => {
  const isMagic = equals("(i32.load (i32.const 202))", 0x5eed_c0de);
  const source = app(forever(call("rf_recv_pop", 200, 64, 0) + when(isMagic, "unreachable")));
  const folder = scratch({ "app.wat": source });
  const { findings } = await explore(join(folder, "app.wat"), { runs: 3000 });
  expect(findings[0].scenario(folder)).toMatch(/radio: .*hex: "?[\da-f]{4}dec0ed5e\b/);
});

test("a seed and a number of runs give one result, with any number of jobs", async () => {
  const cwd = scratch({ "app.wat": PETS_AT_ONE_READING });
  const search = async (jobs, seed = "5") => {
    const corpus = `corpus-${jobs}-${seed}`;
    const flags = ["--runs", "200", "--seed", seed, "--jobs", jobs, "--corpus", corpus];
    const { code, stdout } = await akira(["explore", "app.wat", ...flags], { cwd });
    return [code, stdout.replace(corpus, ""), readdirSync(join(cwd, corpus))];
  };
  const alone = await search("1");
  expect(alone.slice(0, 2)).toEqual([0, expect.stringContaining("Nothing found in 200 runs")]);
  expect(await search("3")).toEqual(alone);
  expect((await search("1", "6"))[2]).not.toEqual(alone[2]);
});

test("a corpus is scenarios that pass, and a later search begins where it ended", async () => {
  const folder = scratch({ "app.wat": PETS_AT_ONE_READING });
  const [file, corpus] = [join(folder, "app.wat"), join(folder, "corpus")];
  const first = await explore(file, { runs: 600, corpus });
  const names = readdirSync(corpus);
  const results = await Promise.all(names.map((name) => runScenario(join(corpus, name))));
  expect(results.filter(({ passed }) => passed)).toHaveLength(first.kept);
  expect(results.some(({ reports }) => reports[0].calls.wdt_pet)).toBe(true);
  const again = await explore(file, { runs: first.kept + 1, corpus, seed: 2 });
  expect(again.edges).toEqual(first.edges);
  expect(readdirSync(corpus)).toEqual(names);

  write(corpus, "0.akira.yaml", "app: ../app.wat\nsteps:\n  - press: NONE\n");
  await expect(explore(file, { runs: 1, corpus })).rejects.toThrow(/0\.akira\.yaml has a step/);
});

test("it explores several apps on one board", async () => {
  const folder = scratch({
    "calm.wat": app(forever(""), [], { ...ALL, name: "calm" }),
    "frail.wat": TRAPS_AT_ONE_READING,
  });
  const apps = ["calm.wat", "frail.wat"].map((name) => join(folder, name));
  const { findings, reached } = await explore(apps, { runs: 2000 });
  write(folder, "found.yaml", findings[0].scenario(folder));
  expect(reached.map(({ path }) => resolve(path))).toEqual(apps);
  expect((await runScenario(join(folder, "found.yaml"))).failure.seen).toContain("guest trapped");
});

test("it finds a leak in the second app, and a loop that would only be pre-empted", async () => {
  const onPress = (steps) => app(forever(when(value("input_get_buttons"), steps), 200_000));
  const folder = scratch({
    "calm.wat": app(forever("", 200_000), [], { ...ALL, name: "calm" }),
    "leaky.wat": onPress(call("mem_alloc", 8)),
    "stuck.wat": app("(loop $stuck (br $stuck))"),
  });
  const findIn = async (name) =>
    (await explore([join(folder, "calm.wat"), join(folder, name)], { runs: 100 })).findings[0];
  write(folder, "found.yaml", (await findIn("leaky.wat")).scenario(folder));
  expect((await runScenario(join(folder, "found.yaml"))).failure.step).toContain("expect-usage");
  expect((await findIn("stuck.wat")).scenario(folder)).toContain("code: never-waits");
});

test("it starts from a scenario, whose paths still hold where the find is saved", async () => {
  const isUnlocked = `(i32.gt_s ${value("settings_get", 16, 200, 8)} (i32.const -1))`;
  const traps = when(equals(READING, 12_875), "unreachable");
  const start = (expected) => `app: ../app.wat
steps:
  - sensors: log.csv
  - setting: { pin: "1" }
  - expect-call: ${expected}
    within: 1s
`;
  const cwd = scratch({
    "app.wat": app(forever(when(isUnlocked, traps), 200_000), ["pin"]),
    "tests/log.csv": "time_s,temperature\n0,20\n1,21\n",
    "tests/start.yaml": start("sensor_read"),
    "tests/failing.yaml": start("wdt_pet"),
  });
  const search = (...args) => akira(["explore", ...args, "--runs", "1000"], { cwd });
  expect((await search("tests/start.yaml", "--out", "a/b/found.yaml")).code).toBe(1);
  expect(readFileSync(join(cwd, "a/b/found.yaml"), "utf8")).toContain("../../tests/log.csv");
  expect(await akira(["test", "a/b/found.yaml"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("unreachable"),
  });
  expect((await search("tests/failing.yaml")).stderr).toContain("failing.yaml:5 fails before");
  expect((await search("tests/start.yaml", "app.wat")).stderr).toContain("the only thing");
});

test("a hook sees each run's host calls, and the steps that lead to one", async () => {
  const folder = scratch({
    "app.wat": app(forever(when(value("input_get_buttons"), call("wdt_pet")))),
  });
  let [runs, witness] = [0, undefined];
  await explore(join(folder, "app.wat"), {
    runs: 30,
    onRun({ steps, calls, scenario }) {
      runs++;
      const found = calls.find(({ name }) => name === "wdt_pet");
      if (!found) return;
      const cause = steps.slice(0, found.step + 1).findIndex((step) => step.press);
      witness ??= [cause - 1, found.step].map((step) => scenario(folder, step));
    },
  });
  const petted = [];
  for (const text of witness) {
    write(folder, "t.yaml", text);
    petted.push("wdt_pet" in (await runScenario(join(folder, "t.yaml"))).reports[0].calls);
  }
  expect([runs, petted]).toEqual([30, [false, true]]);
});

test("keepGoing lists each distinct fault", async () => {
  const divides = `(drop (i32.div_s (i32.const 1) ${READING}))`;
  const source = app(forever(divides + when(value("input_get_buttons"), "unreachable")));
  const file = join(scratch({ "app.wat": source }), "app.wat");
  expect((await explore(file, { runs: 200 })).findings).toHaveLength(1);
  expect((await explore(file, { runs: 600, keepGoing: true })).findings).toHaveLength(2);
});
