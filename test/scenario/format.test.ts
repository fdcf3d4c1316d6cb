import { join } from "node:path";
import { expect, test } from "vitest";
import { runScenario } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { app, call, play } from "./support.ts";

const HELLO = app(call("printf_native", 16), ["hello"]);

function run(text) {
  return runScenario(join(scratch({ "app.wat": HELLO, "t.yaml": text }), "t.yaml"));
}

test.each([
  ["expect-lgo: a", /:4: unknown key 'expect-lgo'\n {2}Did you mean 'expect-log'\?/],
  ["expect-log: a\n    witin: 1s", /:5: unknown key 'witin'\n {2}Did you mean 'within'/],
  ["uart:\n      prot: 1", /:5: unknown key 'prot'\n {2}Did you mean 'port'/],
  ["rebot", /:4: 'rebot' is not a step\n {2}Did you mean 'reboot'/],
  ["wait: 5", /:4: The duration '5' has no unit\n {2}Write 5s or 5ms/],
  ["sensor: { temprature: 1 }", /:4: Unknown sensor 'temprature'\n {2}Did you mean 'temperature'/],
  ["press: Q", /:4: The board has no button 'Q'/],
  ["expect-pin: { 99: 1 }", /:4: A pin's number/],
  ["expect-denied: storage_wirte", /Did you mean 'storage_write'/],
  ["expect-log: /(/", /:4: Invalid regular expression/],
  ["expect-log: a: b", /:4: .*\n {2}Put text that holds ": " in quotes/],
  ["expect-log: !ERROR", /:4: .*!ERROR\n {2}Put text that starts with "!" in quotes/],
  ["wait: 1s\n---\nsteps: [expect-log: a]", /:5: a second document starts here/],
  ["wait: 1s\n    press: A", /:4: 'wait' and 'press' are in one step/],
  ["wait: 1s\n    within: 1s", /:4: wait takes no 'within'/],
  ["wait: 1s\n    wait: 2s", /:5: 'wait' is given twice/],
  ["wait: 1s\n    on: b", /:4: there is no board 'b'/],
  ["sensors: none.csv", /:4: Cannot read .*none.csv/],
  ["send: &a { b: *a }", /:4: \*a contains itself/],
  [`send: ${"[".repeat(5000)}`, /:4: it is nested more than 64 deep/],
])("the step %j is refused before anything runs", async (step, message) => {
  await expect(play(app("unreachable"), ["wait: 1s", step])).rejects.toThrow(message);
});

test("every fault is reported at once", async () => {
  await expect(play(HELLO, ["wiat: 1s", "wait: 1s", "prses: A"])).rejects.toThrow(
    /:3: .*wiat.*:5: .*prses/s,
  );
});

test.each([
  ["", /a scenario cannot be empty/],
  ["steps: []", /it names no app/],
  ["app: none.wasm\nsteps: []", /:1: Cannot read .*none.wasm/],
  ["app: app.wat\nSteps: []", /:2: unknown key 'Steps'\n {2}Did you mean 'steps'/],
  ["version: 3\nnovelty: 1", /version 3 of the scenario format/],
])("the file %j is refused", async (text, message) => {
  await expect(run(text)).rejects.toThrow(message);
});

test.each([
  ["a BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["comments and a document mark", (text) => `# note\n---\n${text.replaceAll("\n", " # why\n\n")}`],
  ["a document mark at its end", (text) => `${text}---\n# no more\n`],
  ["JSON with a trailing comma", () => '{"app": "app.wat", "steps": [{"expect-log": "hello"},],}'],
  ["a Windows path", (text) => text.replace("app.wat", ".\\app.wat")],
])("a file with %s reads like a clean one", async (_, save) => {
  expect((await run(save("app: app.wat\nsteps:\n  - expect-log: hello\n"))).passed).toBe(true);
});

test("a number in a file or a setting is the text that was written", async () => {
  const result = await play(HELLO, [
    "file: { count.txt: 007 }",
    "setting: { gain: 1.50 }",
    "expect-file: { count.txt: 007 }",
    'expect-file: { count.txt: "/^007$/" }',
    'expect-state: { settings: { gain: "1.50" } }',
  ]);
  expect(result.failure).toBeUndefined();
});
