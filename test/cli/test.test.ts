import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { app, call, forever } from "../scenario/support.ts";
import { akira, ROOT, scratch, startAkira } from "../support/cli.ts";

const expecting = (text) => `app: ../app.wat\nsteps:\n  - expect-log: ${text}\n`;
const FILES = {
  "app.wat": app(call("printf_native", 16), ["<b>&hello"]),
  "t/a.akira.yaml": expecting("hello"),
  "t/b.akira.yaml": expecting("goodbye"),
  "t/c.akira.yml": expecting("hello"),
  "t/other.yaml": "not: a scenario",
};

test("a failure gives its line, the app time, expected against seen, and the last log lines", async () => {
  const cwd = scratch(FILES);
  const { code, stdout } = await akira(["test", "--junit", "out.xml"], { cwd });
  expect(code).toBe(1);
  expect(stdout.replaceAll("\\", "/")).toBe(`ok   a (0.000s of app time)
FAIL b (5.000s of app time)
     t/b.akira.yaml:3: expect-log: "goodbye"
       app time  5.000s
       expected  a log line with "goodbye" within 5s
       seen      "<b>&hello"
       guest has returned.
       Last log lines:
         <b>&hello
     To watch it: akira test t/b.akira.yaml --open
ok   c (0.000s of app time)

2 passed, 1 failed
`);
  const xml = readFileSync(join(cwd, "out.xml"), "utf8");
  expect(xml).toMatch(
    /<testsuite name="akira" tests="3" failures="1".*<failure .*&#60;b&#62;&#38;hello/s,
  );
});

test("shards share the scenarios out, and a filter picks by name", async () => {
  const cwd = scratch(FILES);
  const names = async (...flags) =>
    (await akira(["test", "t", ...flags], { cwd })).stdout.match(/(?<=^(ok {2}|FAIL) )\w+/gm);
  expect([
    await names("--shard", "1/2"),
    await names("--shard", "2/2"),
    await names("-t", "C.AKIRA"),
  ]).toEqual([["a", "c"], ["b"], ["c"]]);
});

test("a shard may be empty, but not for a filter that chooses nothing in any", async () => {
  const cwd = scratch(FILES);
  const code = async (filter) =>
    (await akira(["test", "-t", filter, "--shard", "2/2"], { cwd })).code;
  expect([await code("a.akira"), await code("typo")]).toEqual([0, 2]);
});

test("the board's warnings are shown for scenarios that pass, each once", async () => {
  const scenario = "app: app.wat\nsteps: [expect-exit]\n";
  const source = app(call("gpio_read", 1), [], {});
  const cwd = scratch({ "app.wat": source, "a.akira.yaml": scenario, "b.akira.yaml": scenario });
  const { code, stderr } = await akira(["test"], { cwd });
  expect([code, stderr.match(/gpio_read was denied/g).length]).toEqual([0, 1]);
});

test("a filter reads a scenario's own name, and leaves the apps of the others alone", async () => {
  const cwd = scratch({
    ...FILES,
    "t/d.akira.yaml": `name: 1.10\n${expecting("hello")}`,
    "t/e.akira.yaml": "app: not-built-yet.wasm\nsteps: []\n",
  });
  expect(await akira(["test", "-t", "1.10"], { cwd })).toMatchObject({
    code: 0,
    stdout: "ok   1.10 (0.000s of app time)\n\n1 passed, 0 failed\n",
  });
  expect(await akira(["test"], { cwd })).toMatchObject({ code: 2 });
});

test("a typo in any file stops all from running, with exit 2", async () => {
  const cwd = scratch({
    ...FILES,
    "t/z.akira.yaml": expecting("a").replace("expect-log", "expect-lg"),
  });
  expect(await akira(["test"], { cwd })).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(/z.akira.yaml:3: unknown key/),
  });
});

test("a step that is refused, or a board that cannot start, fails its scenario and no other", async () => {
  const cwd = scratch({
    "app.wat": '(module (func (export "main")))',
    "a.akira.yaml": "app: app.wat\nsteps:\n  - ble: { connect: true }\n",
    "b.akira.yaml": "apps: [app.wat, app.wat]\nsteps: [expect-exit]\n",
    "c.akira.yaml": "app: app.wat\nsteps:\n  - wait: 1s\n",
  });
  const { code, stdout, stderr } = await akira(["test", "--junit", "j.xml"], { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL a.*a.akira.yaml:3.*not advertising.*FAIL b.*already.*ok {3}c/s);
  expect(stderr).toMatch(/warning: c.akira.yaml: it expects nothing/);
  expect(readFileSync(join(cwd, "j.xml"), "utf8")).toContain('tests="3" failures="2"');
});

test("results of an earlier run do not outlast a typo or an interruption", async () => {
  const busy = "app: busy.wat\nsteps:\n  - wait: 9000d\n";
  const cwd = scratch({
    ...FILES,
    "busy.wat": app(forever("")),
    "z.yaml": busy,
    "y.yaml": "ap: a",
  });
  const failures = () => /failures="(\d+)"/.exec(readFileSync(join(cwd, "j.xml"), "utf8"))[1];
  const passing = ["test", "--junit", "j.xml", "t/a.akira.yaml"];
  await akira(passing, { cwd });
  expect(failures()).toBe("0");
  expect([(await akira([...passing, "y.yaml"], { cwd })).code, failures()]).toEqual([2, "1"]);
  await akira(passing, { cwd });
  const { child, printed, finished } = startAkira([...passing, "z.yaml"], { cwd });
  await printed(/ok {3}a/);
  child.kill("SIGINT");
  expect([(await finished).code, failures()]).toEqual([130, "1"]);
});

test("--watch runs again when the app changes", async () => {
  const cwd = scratch(FILES);
  const { printed } = startAkira(["test", "t", "--watch"], { cwd });
  await printed(/Watching/);
  writeFileSync(join(cwd, "app.wat"), app(call("printf_native", 16), ["hello, goodbye"]));
  await printed(/3 passed, 0 failed/);
});

test("every example app has a scenario, and those in WebAssembly text pass", async () => {
  const folders = readdirSync(join(ROOT, "examples"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join("examples", name));
  const has = (pattern) => (folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).some((name) => pattern.test(name));
  expect(
    folders.filter(has(/(\.wat|^main\.c)$/)).filter((folder) => !has(/\.akira\.yaml$/)(folder)),
  ).toEqual([]);
  const { code, stdout } = await akira(["test", ...folders.filter(has(/^[^/]*\.wat$/))]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/ passed, 0 failed/)]);
});

test("scenarios of one name are told apart by their files", async () => {
  const cwd = scratch({ ...FILES, "u/a.akira.yaml": expecting("hello") });
  const { stdout } = await akira(["test"], { cwd });
  expect(stdout.replaceAll("\\", "/").match(/^ok +[^(]+/gm)).toEqual([
    "ok   a in t/a.akira.yaml ",
    "ok   c ",
    "ok   a in u/a.akira.yaml ",
  ]);
});
