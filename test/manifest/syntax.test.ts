import { expect, test } from "vitest";
import { beside, DOCUMENTED, embedded, faultsOf, LINES, messages, utf16 } from "./samples.ts";

const HEAD = "name: clock\nversion: 1.0.0\n";
const lines = (text) => embedded("documented", text);

test.each([
  ["indented", "name: clock\n     version: 1.0.0\n\tcapabilities: display,input\n   "],
  ["with CRLF", LINES.replaceAll("\n", "\r\n")],
  ["with CR", LINES.replaceAll("\n", "\r")],
  ["in UTF-16", utf16(LINES)],
  ["with a mark and a final NUL", `\ufeff${LINES}\0`],
  ["with spaces after commas", `${HEAD}capabilities: display , input,`],
  ["with semicolons", `${HEAD}capabilities: display; input`],
  ["with a flow list", `${HEAD}capabilities: [display, "input"]`],
  ["with a flow list over lines", `${HEAD}capabilities: [\n  display,\n  input\n]\n`],
  ["with a block list", `capabilities:\n  - display # screen\n\n  - 'input'\n${HEAD}`],
  ["with an unindented block list", `${HEAD}capabilities:\n- display\n- input`],
  ["with quotes", `"name": 'clock'\nversion: "1.0.0"\ncapabilities: "display,input"`],
  [
    "with comments",
    `---\n# Mine\nname: clock # short\nversion:1.0.0\ncapabilities: display,input # two`,
  ],
  ["with capitals", "Name: clock\nVERSION : 1.0.0\nCapabilities: display,input"],
])("lines %s read like clean ones", (_, text) => {
  expect(lines(text)).toMatchObject({
    manifest: lines(LINES).manifest,
    syntax: "lines",
    warnings: [],
  });
});

test.each([
  ["description: ratio 1:2, #1", { description: "ratio 1:2, #1" }],
  ['description: "Fast" clock: [beta]', { description: '"Fast" clock: [beta]' }],
  ['description: "a \\"b\\" #1" # note', { description: 'a "b" #1' }],
  ["description: one\n  two", { description: "one two" }],
  ["description: >-\n  one\n  name: two", { description: "one name: two", name: "clock" }],
  ["description:\n  priority: 3", { description: "", priority: 3 }],
  ["author: 007", { author: "007" }],
  ["memory_quota: 32768 # 32 KiB\nautostart: True", { memory_quota: 32768, autostart: true }],
  ["abi: 1.0", { abi: "1.0" }],
  [
    "network_policy:\n  allowed_ports: [80]\n  allowed_hosts:\n    - a.test\npriority: 2",
    { network_policy: { allowed_ports: [80], allowed_hosts: ["a.test"] }, priority: 2 },
  ],
])("the line %j keeps its meaning", (text, fields) => {
  expect(lines(LINES + text).manifest).toMatchObject(fields);
});

test("a version of 1.10 stays text", () => {
  expect(messages(faultsOf(() => lines(LINES.replace("1.0.0", "1.10"))))).toEqual([
    "version '1.10' is not MAJOR.MINOR.PATCH",
  ]);
});

test("faults in lines are placed in their section", () => {
  const text = `${HEAD}capabilities: log, admin\nname = x\nversion: 2.0.0`;
  expect(faultsOf(() => lines(text))).toMatchObject([
    { message: "unknown capability 'admin'", section: "akira-manifest", line: 3, column: 20 },
    { message: "a line is not 'key: value'", line: 4 },
    { message: "the key 'version' is repeated", line: 5 },
  ]);
});

const json = JSON.stringify(DOCUMENTED, null, 2);

test.each([
  ["a byte-order mark", `\ufeff${json}`],
  ["UTF-16", utf16(json)],
  ["big-endian UTF-16", utf16(json).swap16()],
  ["CRLF", json.replaceAll("\n", "\r\n")],
  ["comments", `// Mine\n${json.replace(",", ", /* why */")}`],
  ["trailing commas", json.replace('"display"', '"display",').replace("]", "],")],
])("JSON with %s reads like clean JSON", (_, text) => {
  expect(beside(text)).toEqual(beside(json));
});

test.each([
  ["", "the manifest is empty"],
  ["[]", "the manifest is not a JSON object"],
  ["{'name': 'a'}", "this is not JSON"],
  ['{"name": }', "a value is missing"],
  ["[".repeat(60_000), "it nests more than 64 levels deep"],
  [`${LINES}x: ${"[".repeat(60_000)}`, "the value of 'x' cannot be read"],
  [`${LINES}x: [&a [1], *a]`, "the value of 'x' cannot be read"],
  [" ".repeat(65_537), "the manifest is over the limit of 64 KiB"],
])("unreadable manifest %# gets one fault: $1", (text, message) => {
  expect(messages(faultsOf(() => beside(text)))).toEqual([message]);
});
