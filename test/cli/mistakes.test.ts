import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, scratch, startAkira } from "../support/cli.ts";

const MANIFEST = '{"name": "beacon", "version": "1.0.0", "capabilities": ["rf.transceive"]}';
const BEACON = `(module
  (import "env" "printf_native" (func $say (param i32) (result i32)))
  (import "env" "rf_send" (func $send (param i32 i32) (result i32)))
  (memory 1)
  (data (i32.const 16) "sent\\00")
  (data (i32.const 32) "failed\\00")
  (func (export "main") (result i32)
    (call $say (select (i32.const 32) (i32.const 16)
      (i32.lt_s (call $send (i32.const 16) (i32.const 4)) (i32.const 0))))))`;
const FILES = {
  "beacon.wat": BEACON,
  "beacon.json": MANIFEST,
  "day.csv": "time,temperature\n0,20\n",
  "main.c": "int main(void) {}\n",
  "a.akira.yaml": "app: beacon.wat\nsteps:\n  - expect-log: never\n",
};

test.each([
  ["run beacon.wat --report beacon.json", /beacon.json, which is read as a manifest/],
  ["run beacon.wat --sensors day.csv --record day.csv", /a \.yaml file to day.csv/],
  ["run beacon.wat --screenshot shot.jpg", /a \.png file to shot.jpg/],
  ["run beacon.wat --screenshot out --gif ./out", /--screenshot and --gif both name/],
  ["run beacon.wat --vcd .", /Cannot write \.: it is a folder/],
  ["run beacon.wat --gif main.c/deep/a.gif", /part of the path is not a folder/],
  ["run beacon.wat --report -", /'-' is not a file's name/],
  ["pack beacon.wat -o out/", /'out\/' is not a file's name/],
  ["test --junit a.akira.yaml", /a \.xml file to a.akira.yaml/],
  ["pack beacon.wat -o main.c", /a \.akpkg file to main.c/],
])("`akira %s` is refused before anything runs or is lost", async (line, message) => {
  const cwd = scratch(FILES);
  const { code, stdout, stderr } = await akira(line.split(" "), { cwd });
  expect(stderr).toMatch(message);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  for (const [name, text] of Object.entries(FILES)) {
    expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
  }
});

test("a report replaces an earlier report, and a recording may end in .yml", async () => {
  const cwd = scratch(FILES);
  const args = ["run", "beacon.wat", "--fast", "--report", "out/r.json", "--record", "r.yml"];
  expect((await akira(args, { cwd })).code).toBe(0);
  expect((await akira(args, { cwd })).code).toBe(0);
  expect(existsSync(join(cwd, "r.yml"))).toBe(true);
});

test.each(["test", "audit beacon.wat --fail-on low"])(
  "`akira %s` still fails when nobody reads its output",
  async (line) => {
    const { child, finished } = startAkira(line.split(" "), { cwd: scratch(FILES) });
    child.stdout.destroy();
    expect(await finished).toMatchObject({ code: 1, stderr: expect.not.stringMatching(/EPIPE/) });
  },
);

test("--radio gives a chip to an app that chooses none, and a recording keeps it", async () => {
  const cwd = scratch(FILES);
  const without = await akira(["run", "beacon.wat", "--fast"], { cwd });
  expect(without).toMatchObject({ stdout: "failed\n", stderr: expect.stringMatching(/--radio/) });
  const args = ["run", "beacon.wat", "--fast", "--radio", "cc1101", "--record", "r.yaml"];
  expect((await akira(args, { cwd })).stdout).toBe("sent\n");
  expect((await akira(["test", "r.yaml"], { cwd })).code).toBe(0);
});

test("check finds the apps in a folder, and passes over its other files", async () => {
  const cwd = scratch({ ...FILES, "old/empty.wasm": "", "package.json": "{}" });
  const { code, stdout } = await akira(["check", ".", "--format", "json"], { cwd });
  expect(JSON.parse(stdout).map(({ file, valid }) => [file, valid])).toEqual([
    ["beacon.wat", true],
    [join("old", "empty.wasm"), false],
  ]);
  expect(code).toBe(2);
});

test("an audit is written in the format that its file's name gives", async () => {
  const cwd = scratch(FILES);
  await akira(["audit", "beacon.wat", "-o", "audit.html"], { cwd });
  expect(readFileSync(join(cwd, "audit.html"), "utf8")).toMatch(/^<!doctype html>/i);
});

test.each([
  ["  - air: 20\n", /'air' cannot be 20\n {2}Give keys with values \(.*loss/],
  ["  - expect-log: a\n  - within: 2s\n", /:4: 'within' is not a step\n.*no dash of its own/],
])("a scenario with the steps %j is told what to write", async (steps, message) => {
  const cwd = scratch({ ...FILES, "a.akira.yaml": `app: beacon.wat\nsteps:\n${steps}` });
  expect((await akira(["test"], { cwd })).stderr).toMatch(message);
});

test("an app given as a scenario is called an app", async () => {
  const { code, stderr } = await akira(["test", "beacon.wat"], { cwd: scratch(FILES) });
  expect(stderr).toMatch(/beacon.wat is an app, not a scenario/);
  expect(code).toBe(2);
});

test("a scenario whose lines end in CR alone reads like any other", async () => {
  const scenario = "app: beacon.wat\rsteps:\r  - expect-log: failed\r";
  const cwd = scratch({ ...FILES, "a.akira.yaml": scenario });
  expect((await akira(["test"], { cwd })).code).toBe(0);
});

test("a project's output has the same letters whether its name's accents are composed or not", async () => {
  const cwd = scratch({
    "akira.json": '{ "name": "cafe\\u0301", "capabilities": ["timer"] }',
    "main.wat": "(module)",
  });
  const { stdout } = await akira(["build", "--print-config"], { cwd });
  expect(stdout.normalize()).toContain("caf\u00e9.wasm");
});

test.each([
  ["check beacon.wat --format json"],
  ["audit beacon.wat --format json"],
  ["build project --print-config"],
  ["run beacon.wat --fast --report report.json", "report.json"],
])("the JSON of %s holds an app's text whole, and steers no terminal", async (line, file) => {
  const name = "a\x9b2J\u202eb";
  const manifest = JSON.stringify({ ...JSON.parse(MANIFEST), name });
  const cwd = scratch({
    "beacon.wat": BEACON,
    "beacon.json": manifest,
    "project/main.c": FILES["main.c"],
    "project/manifest.json": manifest,
  });
  const { stdout } = await akira(line.split(" "), { cwd });
  const text = file ? readFileSync(join(cwd, file), "utf8") : stdout;
  expect(text).not.toMatch(/[\x9b\u202e]/);
  expect(JSON.stringify(JSON.parse(text))).toContain(name);
});
