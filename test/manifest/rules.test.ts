import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { firmwareNamed } from "../../capabilities/firmware.ts";
import { checkVersionGates } from "../../manifest/rules/version-gates.ts";
import { checkFile } from "../../node/apps/check.ts";
import { shared } from "../support/needs.ts";
import { beside, DOCUMENTED, embedded, faultsOf, messages, SHIPPED, utf16 } from "./samples.ts";

const DROPPED = "a device would drop this whole manifest";

describe("a documented manifest", () => {
  test("has its defaults filled in", () => {
    const defaults = { memory_quota: 65536, autostart: false, priority: 5 };
    expect(beside(DOCUMENTED).manifest).toEqual({ ...DOCUMENTED, ...defaults });
  });

  test.each([
    { name: "a".repeat(31) },
    { memory_quota: 16384 },
    { memory_quota: 131072 },
    { description: "🕐".repeat(256) },
    { priority: 1 },
    { priority: 10, autostart: true, author: "Zoë" },
    { capabilities: [] },
  ])("may stand at the limit: %j", (change) => {
    expect(beside({ ...DOCUMENTED, ...change })).toMatchObject({ manifest: change, warnings: [] });
  });

  test.each([
    [{ name: undefined }, "missing required field 'name'"],
    [{ version: undefined }, "missing required field 'version'"],
    [{ capabilities: undefined }, "missing required field 'capabilities'"],
    [{ name: "" }, "name is empty"],
    [{ name: "my-app" }, "name 'my-app' may hold only letters, digits and underscores"],
    [{ name: "a\n" }, "name 'a\n' may hold only letters, digits and underscores"],
    [{ name: "a".repeat(32) }, "name is 32 characters long, over the limit of 31"],
    [{ version: "1.0" }, "version '1.0' is not MAJOR.MINOR.PATCH"],
    [{ version: 1 }, "version must be text, not 1"],
    [{ capabilities: "display" }, "capabilities must be a list, not 'display'"],
    [{ capabilities: [7] }, "capabilities[0] must be text, not 7"],
    [{ capabilities: ["admin"] }, "unknown capability 'admin'"],
    [{ memory_quota: 16383 }, "memory_quota 16383 is below the minimum of 16384"],
    [{ memory_quota: 131073 }, "memory_quota 131073 exceeds the maximum of 131072"],
    [{ memory_quota: "64K" }, "memory_quota must be a whole number, not '64K'"],
    [{ description: "a".repeat(257) }, "description is 257 characters long, over the limit of 256"],
    [{ author: null }, "author must be text, not null"],
    [{ autostart: "true" }, "autostart must be true or false, not 'true'"],
    [{ priority: 0 }, "priority 0 is below the minimum of 1"],
    [{ priority: 11 }, "priority 11 exceeds the maximum of 10"],
    [{ priority: 2.5 }, "priority must be a whole number, not 2.5"],
    [{ network_policy: [] }, "network_policy must be an object, not []"],
  ])("is refused for rule %#: $1", (change, message) => {
    expect(messages(faultsOf(() => beside({ ...DOCUMENTED, ...change })))).toEqual([message]);
  });

  test("has all its faults reported at once, each with a place and a remedy", () => {
    const text = '{\n "name": "a b",\n "version": "1",\n "capabilities": ["log", "dispaly"]\n}';
    expect(faultsOf(() => beside(text))).toMatchObject([
      { file: "app.json", line: 2, column: 2, remedy: expect.stringContaining("my_app") },
      { line: 3, column: 2, remedy: "Give three numbers, such as 1.0.0." },
      { line: 4, column: 26, remedy: "Did you mean 'display'?" },
    ]);
  });

  test("gets a warning for a misspelt field", () => {
    expect(beside({ ...DOCUMENTED, memory_qouta: 1 }).warnings).toMatchObject([
      { remedy: "Did you mean 'memory_quota'?" },
    ]);
  });

  test("under leniency keeps what the firmware could use", () => {
    const written = {
      name: "my-app",
      capabilities: ["admin", "rf"],
      memory_quota: 1e6,
      priority: 0,
    };
    const { manifest, warnings } = embedded("documented", written, { lenient: true });
    expect(manifest).toMatchObject({ ...written, version: "0.0.0", priority: 5 });
    expect(warnings).toHaveLength(5);
  });
});

describe("a shipped manifest", () => {
  test("may be empty, and is then named after its file", () => {
    expect(embedded("shipped", {}).manifest).toMatchObject({ name: "app", memory_quota: 0 });
  });

  test("may have any name and version, a large quota and extra keys", () => {
    const written = { name: "Zoë's app", version: "beta", memory_quota: 262144, heap_kb: 16 };
    expect(embedded("shipped", written)).toMatchObject({ manifest: written, warnings: [] });
  });

  test.each([
    ["a byte-order mark", '\ufeff{"name":"a"}', { name: "a" }],
    ["UTF-16", utf16('{"name":"a"}'), { name: "a" }],
    ["a comment", '{"name":"a" // note\n}', { name: "a" }],
    ["a quoted quota", '{"memory_quota":"4096"}', { memory_quota: 4096 }],
    ["an exponent", '{"memory_quota":1e5}', { memory_quota: 100000 }],
    ["a number for a version", '{"version":1.10}', { version: "1.10" }],
    ["text for a list", '{"capabilities":"timer, adc"}', { capabilities: ["timer", "adc"] }],
    ["line syntax", "name: a", { name: "a" }],
    ["a long key", { ["k".repeat(32)]: 1 }, {}],
  ])("with %s is read, with a warning that a device drops it", (_, text, manifest) => {
    const warnings = [{ message: expect.stringContaining(DROPPED) }];
    expect(embedded("shipped", text)).toMatchObject({ manifest, warnings });
  });

  test.each([
    '{"name":"a",,"capabilities":["timer"]}',
    '{"name":"a" "capabilities":["timer"]}',
    '{"name":"a","capabilities":["timer"]',
    '{"name":"a","capabilities":["timer"]} the end',
    '{"name":"b","capabilities":["timer"],"name":"a"}',
  ])("is as forgiving as the firmware of %s, unlike a documented one", (text) => {
    const { manifest, warnings } = embedded("shipped", text);
    expect(manifest).toMatchObject({ name: "a", capabilities: ["timer"] });
    expect(warnings[0].message).toContain("a device lets that pass");
    expect(messages(faultsOf(() => embedded("documented", text))).length).toBeGreaterThan(1);
  });

  test("adds up repeated capability lists, so that none is hidden", () => {
    const text = '{"capabilities":["hid"],"capabilities":["timer"]}';
    expect(embedded("shipped", text).manifest.capabilities).toEqual(["hid", "timer"]);
  });

  test.each([
    [{ name: "é".repeat(16) }, "name is 32 bytes long, over the limit of 31"],
    [{ memory_quota: -1 }, "memory_quota -1 is below the minimum of 0"],
    [{ memory_quota: "lots" }, "memory_quota must be a whole number, not 'lots'"],
    [{ capabilities: ["app.*"] }, "unknown capability 'app.*'"],
    [
      { network_policy: { allowed_ports: [65536] } },
      "network_policy.allowed_ports[0] 65536 exceeds the maximum of 65535",
    ],
  ])("is refused for %j", (written, message) => {
    expect(messages(faultsOf(() => embedded("shipped", written)))).toEqual([message]);
  });

  test.each([
    [{ capabilities: ["display"] }, "capability 'display' grants nothing on a device"],
    [{ priority: "high" }, "priority must be a whole number, not 'high', so it is ignored"],
    [{ abi: "2.0" }, "abi is '2.0', but the firmware provides 1.0"],
    ['{"name":"caf\\u00e9"}', "a device reads \\uXXXX as the letters uXXXX"],
    [
      { network_policy: { allowed_hosts: [..."abcde"] } },
      "a device keeps only the first 4 entries of network_policy.allowed_hosts",
    ],
  ])("gets a warning for %j", (written, message) => {
    expect(messages(embedded("shipped", written).warnings)).toEqual([message]);
  });
});

describe("under a numbered firmware", () => {
  const firmware = "1.5.8";

  test("names it does not know are ignored, with a warning", () => {
    const { warnings } = embedded("shipped", { capabilities: ["admin", "mqtt"] }, { firmware });
    expect(messages(warnings)).toEqual([
      "unknown capability 'admin' is ignored",
      "capability 'mqtt' grants nothing on firmware 1.5.8",
    ]);
  });

  test.each([
    [{ min_akiraos_version: "1.10" }, 1],
    [{ min_akiraos_version: "1.5.9-rc1" }, 1],
    [{ min_akiraos_version: "1.5.8" }, 0],
    [{ min_akiraos_version: "v9" }, 0],
    [{ abi: "2.0" }, 1],
    [{ abi: "257.3" }, 0],
  ])("the gate %j gives %i faults under a release that reads it, and only there", (gate, count) => {
    const written = { ...SHIPPED, ...gate };
    const gating = { ...firmwareNamed(firmware), features: ["version-gates"] };
    const faults = checkVersionGates(written, gating).filter(
      ({ severity }) => severity === "fault",
    );
    expect(faults).toHaveLength(count);
    expect(faultsOf(() => embedded("shipped", written, { firmware }))).toEqual([]);
    expect(faultsOf(() => embedded("shipped", written))).toEqual([]);
  });
});

const real = shared("cases", "real-manifests");

test.skipIf(!real)(
  "the 32 manifests of upstream's samples and SDK pass without a warning",
  async () => {
    const files = ["v1.4", "sdk"].flatMap((folder) =>
      readdirSync(join(real, folder)).map((name) => join(real, folder, name)),
    );
    expect(files).toHaveLength(32);
    for (const file of files) {
      expect(await checkFile(file)).toMatchObject({
        file,
        valid: true,
        dialect: "shipped",
        warnings: [],
      });
    }
  },
);
