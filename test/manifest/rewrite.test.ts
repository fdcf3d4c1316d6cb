import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withCapabilities } from "../../manifest/edit-list.ts";
import { embedManifest } from "../../manifest/embed.ts";
import { rewriteCapabilities } from "../../manifest/rewrite.ts";
import { translateNames } from "../../manifest/translate.ts";
import { packApp } from "../../node/apps/pack.ts";
import { readApp } from "../../node/apps/read-app.ts";
import { writeFileAtomic } from "../../node/files.ts";
import { scratch } from "../support/cli.ts";
import {
  BARE,
  beside,
  DOCUMENTED,
  embedded,
  faultsOf,
  LINES,
  messages,
  SHIPPED,
  USES_ENV,
  utf16,
  withSection,
} from "./samples.ts";

test.each([
  ["capabilities: a,b # why\nx: 1", "capabilities: a,c # why\nx: 1"],
  ["capabilities: b, a\n", "capabilities: a, c\n"],
  ["capabilities: ['a']", "capabilities: ['a', 'c']"],
  ["capabilities: # none\nx: 1", "capabilities: a,c # none\nx: 1"],
  ["x: 1\r\n", "x: 1\r\ncapabilities: a,c\r\n"],
  [
    "capabilities:\r\n  - b # old\r\n  - a # kept\r\nx: 1",
    "capabilities:\r\n  - a # kept\r\n  - c\r\nx: 1",
  ],
  ['{"capabilities":["a","b"],"x":1}', '{"capabilities":["a","c"],"x":1}'],
  ['{"capabilities": ["c", "a", "b"]}', '{"capabilities": ["c", "a"]}'],
  [
    '{"capabilities": [\n\t"a", // kept\n\t"b" // old\n]}',
    '{"capabilities": [\n\t"a", // kept\n\t"c"\n]}',
  ],
  [
    '{"capabilities": [\n "c",\n "a", // kept\n "b"\n]}',
    '{"capabilities": [\n "c",\n "a" // kept\n]}',
  ],
  ['{\n  "x": 1\n}', '{\n  "x": 1,\n  "capabilities": ["a", "c"]\n}'],
  ["{}", '{"capabilities": ["a", "c"]}'],
])("setting the list of %j keeps its style and comments", (before, after) => {
  expect(withCapabilities(before, ["a", "c"])).toBe(after);
});

async function rewritten(files, names) {
  const path = join(scratch(files), Object.keys(files)[0]);
  const { file, bytes } = rewriteCapabilities(await readApp(path), names, readFileSync);
  writeFileAtomic(file, bytes);
  const app = await readApp(path);
  expect(app.manifest.capabilities).toEqual(names);
  return { app, bytes: Buffer.from(bytes) };
}

const SIDECAR = '// Zoë\r\n{ "version": "1.0.0", "capabilities": ["display"], "name": "a", }\r\n';

test.each([
  ["UTF-16", utf16],
  ["big-endian UTF-16", (text) => utf16(text).swap16()],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("a sidecar in %s changes only in its list", async (_, encode) => {
  const { bytes } = await rewritten({ "a.wasm": BARE, "a.json": encode(SIDECAR) }, ["rf"]);
  expect(bytes).toEqual(encode(SIDECAR.replace("display", "rf")));
});

test("a section is rewritten inside its module", async () => {
  const { bytes } = await rewritten({ "a.wasm": withSection("documented", `# Mine\n${LINES}`) }, [
    "input",
  ]);
  expect(bytes).toEqual(withSection("documented", `# Mine\n${LINES.replace("display,", "")}`));
});

test.each([
  [
    '(custom "akira-manifest" (data "name: é\\n\\\n  version: 1.0.0\\n\\\n  capabilities: rf,input\\n"))'.replace(
      "é",
      "a\\nauthor: é",
    ),
    "rf,input",
    "rf,timer",
  ],
  [
    '(@custom ".akira.manifest" "{\\"capabilities\\":" ;; why\n "[\\"rf\\"]}")',
    '\\"rf\\"',
    '\\"rf\\", \\"timer\\"',
  ],
])("WebAssembly text %# changes only in its list", async (form, before, after) => {
  const source = `;; é\n(module ${form})`;
  const { bytes } = await rewritten({ "a.wat": source }, ["rf", "timer"]);
  expect(bytes.toString()).toBe(source.replace(before, after));
});

test("an app with no manifest gets a sidecar", async () => {
  const { app } = await rewritten({ "my-app.wasm": BARE }, ["display"]);
  expect(app).toMatchObject({ source: "sidecar", manifest: { name: "my_app" } });
});

test("a package is rewritten, with its section and its manifest.json in step, unless it is signed", async () => {
  const app = embedded("shipped", SHIPPED);
  expect((await rewritten({ "a.akpkg": packApp(app).bytes }, ["timer"])).app.warnings).toEqual([]);
  await rewritten({ "a.akpkg": packApp(beside(SHIPPED)).bytes }, ["timer"]);
  const signed = packApp(app, { key: generateKeyPairSync("ed25519").privateKey }).bytes;
  await expect(rewritten({ "a.akpkg": signed }, ["timer"])).rejects.toThrow("is signed");
});

test("names translate both ways, and those with no counterpart stay", () => {
  expect(translateNames(["log", "display", "fs_read", "adc"], "shipped")).toEqual([
    "display.write",
    "storage.read",
    "fs.read",
    "adc",
  ]);
  expect(translateNames(["display.*", "network.use", "adc", "*"], "documented")).toEqual([
    "display",
    "network_client",
    "network_server",
    "adc",
    "*",
  ]);
});

test("a translation that grants more says so, and still agrees with its sidecar", () => {
  const written = { ...DOCUMENTED, capabilities: ["network_client"] };
  const app = embedManifest(beside(written, USES_ENV), { dialect: "shipped" });
  expect(app.manifest).toMatchObject({ capabilities: ["network.use"], memory_quota: 65536 });
  expect(messages(app.warnings)).toEqual(["the shipped names also grant network_server"]);
  expect(beside(written, app.wasm).warnings).toEqual([]);
});

test("a manifest that the other dialect cannot hold is refused", () => {
  const app = beside({ ...SHIPPED, memory_quota: 262144 });
  expect(messages(faultsOf(() => embedManifest(app, { dialect: "documented" })))).toEqual([
    "memory_quota 262144 exceeds the maximum of 131072 in the documented dialect",
  ]);
});
