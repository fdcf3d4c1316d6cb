import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withCapabilities } from "../../manifest/edit-list.ts";
import { embedManifest } from "../../manifest/embed.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import { parseWritten } from "../../manifest/parse-written.ts";
import { packApp } from "../../node/apps/pack.ts";
import { coreOf, withCore } from "../../runtime/load/core.ts";
import { AkiraError } from "../../support/errors.ts";
import { functionNamesOf } from "../../wasm/names.ts";
import { fuzz } from "../support/fuzz.ts";
import {
  beside,
  bytesOf,
  embedded,
  fromWat,
  LINES,
  SHIPPED,
  USES_ENV,
  withSection,
} from "./samples.ts";

const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\r "\\:,#-[]{}();')));

/** The sample with a few bytes changed, added or cut. */
function damaged(sample) {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(2), fc.array(byte, { maxLength: 2 }));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const bytes = [...bytesOf(sample)];
    for (const [at, cut, added] of edits) bytes.splice(at, cut, ...added);
    return Buffer.from(bytes);
  });
}

/** Either a usable app or a refusal; never another exception. */
async function expectVerdict(read) {
  const outcome = await Promise.resolve()
    .then(read)
    .then(withCore)
    .catch((error) => error);
  if (outcome instanceof AkiraError) return;
  if (outcome instanceof Error) throw outcome;
  expect(structuredClone(outcome).manifest).toMatchObject({
    name: expect.any(String),
    version: expect.any(String),
    capabilities: expect.any(Array),
    memory_quota: expect.any(Number),
    autostart: expect.any(Boolean),
    priority: expect.any(Number),
  });
  expect(functionNamesOf(coreOf(outcome).module)).toBeInstanceOf(Map);
}

const RICH_LINES = `${LINES}description: "a"\nautostart: no\nnetwork_policy:\n  allowed_ports: [1]\n`;
const RICH_JSON = JSON.stringify({
  ...SHIPPED,
  priority: 1,
  network_policy: { allowed_ports: [1] },
});
const dialect = fc.constantFrom("documented", "shipped");

test("a damaged manifest is read or refused", async () => {
  const text = fc.oneof(damaged(RICH_LINES), damaged(RICH_JSON));
  const property = fc.asyncProperty(text, dialect, fc.boolean(), (bytes, as, lenient) =>
    expectVerdict(() => embedded(as, bytes, { lenient })),
  );
  await fc.assert(property, fuzz(1000));
});

test("a damaged module or package is read or refused", async () => {
  const archive = damaged(gunzipSync(packApp(beside(SHIPPED)).bytes)).map((bytes) =>
    gzipSync(bytes),
  );
  const module = withSection("shipped", {}, USES_ENV);
  const file = fc.oneof(damaged(module), archive);
  const withComponentHeader = ["010a0100", "0d000100"].map((version) => [
    Buffer.from(module).fill(version, 4, 8, "hex"),
  ]);
  await fc.assert(
    fc.asyncProperty(file, (bytes) => expectVerdict(() => parseAppSync(bytes, "a"))),
    { ...fuzz(500), examples: withComponentHeader },
  );
});

test("damaged WebAssembly text is read or refused", async () => {
  const source = `(module (; a ;) (custom "akira-manifest" (data ${JSON.stringify(LINES)})) (func $f)) ;; b`;
  await fc.assert(
    fc.asyncProperty(damaged(source), (bytes) => expectVerdict(() => fromWat(bytes))),
    fuzz(60),
  );
});

test("any manifest survives being embedded", () => {
  const prose = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  const manifest = fc.record({
    name: fc.stringMatching(/^\w{1,31}$/),
    version: fc.constant("1.10.0"),
    capabilities: fc.subarray(["adc", "gpio.*", "*"]),
    memory_quota: fc.integer({ min: 16384, max: 131072 }),
    description: prose,
    author: prose,
    autostart: fc.boolean(),
    priority: fc.integer({ min: 1, max: 10 }),
    network_policy: fc.record({ allowed_hosts: fc.array(prose, { maxLength: 3 }) }),
  });
  const property = fc.property(manifest, dialect, (written, as) => {
    expect(embedManifest(embedded(as, written)).manifest).toEqual(written);
  });
  fc.assert(property, fuzz());
});

test("any list, in any style, can be edited into any other", () => {
  const names = fc.shuffledSubarray(["adc", "rf", "gpio.*", "display", "fs.read"]);
  const style = fc.constantFrom(
    (list) => `name: a\ncapabilities: ${list.join(", ")} # why\nversion: b`,
    (list) => `name: a\ncapabilities: "${list}"\nversion: b`,
    (list) => `name: a\r\ncapabilities: ${JSON.stringify(list, null, 1)}\r\nversion: b`,
    (list) =>
      `name: a\ncapabilities:\n${list.map((name) => `- '${name}' # why\n`).join("")}version: b`,
    (list) => JSON.stringify({ name: "a", capabilities: list, version: "b" }, null, 2),
    (list) =>
      `{"name":"a","capabilities":[${list.map((name) => `"${name}"/* , */,`).join("")}],"version":"b"}`,
    (list) =>
      `{"name":"a","capabilities":[\n${list.map((name) => `"${name}", // why\n`).join("")}],"version":"b"}`,
  );
  const property = fc.property(style, names, names, (write, before, after) => {
    const { fields, flaws } = parseWritten(bytesOf(withCapabilities(write(before), after)));
    expect(flaws.filter(({ kind }) => kind !== "unportable")).toEqual([]);
    expect({ ...fields, capabilities: fields.capabilities.toSorted() }).toEqual({
      name: "a",
      version: "b",
      capabilities: after.toSorted(),
    });
  });
  fc.assert(property, fuzz(500));
});
