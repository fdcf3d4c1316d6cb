import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { akira, scratch, write } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { audited, COMPUTED, call, main } from "./apps.ts";

const TEXTS = [
  "API.example.org",
  "cold/data",
  "logs/a.txt",
  "https://ota.example.net/m",
  "logs/../key",
];
const DATA = TEXTS.map((text, at) => `(data (i32.const ${16 + 32 * at}) "${text}\\00")`).join(" ");
const [HOST, TOPIC, PATH, URL, CLIMBING] = TEXTS.map((_, at) => 16 + 32 * at);
const appOf = (calls, fields) =>
  wat(`${DATA} ${main(...calls)}`, { capabilities: ["*"], ...fields });
const CALLS = [
  call("net_connect", 0, HOST, 443),
  call("mqtt_publish", TOPIC),
  call("storage_delete", PATH),
  call("gpio_read", 4),
];

async function breaches(policy, calls = CALLS, options = {}) {
  const files = { "policy.json": JSON.stringify(policy) };
  const { findings, passed } = await audited(
    appOf(calls),
    { policy: "policy.json", ...options },
    files,
  );
  return [
    passed,
    ...findings.filter(({ rule }) => rule.startsWith("policy-")).map(({ message }) => message),
  ];
}

test("lists admit what they name, with patterns, and hosts in any case", async () => {
  const lists = {
    hosts: ["*.example.org"],
    ports: [443],
    topics: ["cold/*"],
    paths: ["logs/*.txt"],
    pins: [4],
  };
  expect(await breaches({ ...lists, forbidComputed: true })).toEqual([true]);
});

test.each([
  [{ hosts: ["example.org"] }, CALLS, 'host "API.example.org"'],
  [{ ports: [] }, CALLS, "port 443"],
  [{ topics: ["*/status"] }, CALLS, 'topic "cold/data"'],
  [{ pins: [5] }, CALLS, "pin 4"],
  [{ hosts: ["*.example.org"] }, [call("ota_check", URL)], 'host "ota.example.net"'],
  [{ paths: ["logs/*"] }, [call("storage_delete", CLIMBING)], 'path "logs/../key"'],
])("%j refuses what it does not", async (policy, calls, what) => {
  expect(await breaches(policy, calls)).toEqual([false, `the policy does not allow the ${what}`]);
});

test("a computed value is pointed out, can be forbidden, and is held to the list when it is observed", async () => {
  const calls = [call("gpio_read", COMPUTED)];
  expect(await breaches({ pins: [4] }, calls)).toEqual([
    true,
    expect.stringContaining("cannot be checked"),
  ]);
  expect(await breaches({ forbidComputed: ["hosts"] }, calls)).toEqual([true]);
  expect(await breaches({ forbidComputed: ["pins"] }, calls)).toEqual([
    false,
    expect.stringContaining("forbids a computed pin"),
  ]);
  expect(await breaches({ pins: [4] }, calls, { observe: true })).toContain(
    "the policy does not allow the pin 0",
  );
});

test("code that cannot be followed computes everything", async () => {
  const source = appOf(CALLS).replace('(export "main")', '(export "tick")');
  const app = await audited(
    source,
    { policy: "p.json" },
    { "p.json": '{"forbidComputed": ["topics"]}' },
  );
  expect(app.passed).toBe(false);
});

test("an app's own rules replace the shared ones, field by field", async () => {
  const policy = { pins: [], ports: [], apps: { guest: { pins: [4] }, other: { ports: [443] } } };
  expect(await breaches(policy)).toEqual([false, "the policy does not allow the port 443"]);
});

describe("signers", () => {
  async function signedApps() {
    const cwd = scratch({
      "app.wat": appOf([call("gpio_read", 4)], { capabilities: ["gpio.read"] }),
    });
    for (const name of ["ours", "theirs"]) {
      write(
        cwd,
        `${name}.pem`,
        generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" }),
      );
      await akira(["pack", "app.wat", "--key", `${name}.pem`, "-o", `${name}.akpkg`], { cwd });
    }
    return (line) => akira(line.split(" "), { cwd });
  }

  test("--key is required of each app, and every report names the signer", async () => {
    const run = await signedApps();
    const [signer] = (await run("verify ours.akpkg --key ours.pem")).stdout.match(/\w{32}/);
    for (const format of ["text", "json", "sarif", "html", "markdown"]) {
      const result = await run(
        `audit ours.akpkg --key theirs.pem --key ours.pem --format ${format}`,
      );
      expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining(signer) });
    }
    for (const app of ["theirs.akpkg", "app.wat"])
      expect(await run(`audit ${app} --key ours.pem`)).toMatchObject({
        code: 1,
        stdout: expect.stringContaining("[wrong-signer]"),
      });
  });

  test("another signer is a gain, or is said to be unseen", async () => {
    const run = await signedApps();
    const since = "--baseline ours.akpkg --fail-on medium";
    expect(await run(`audit theirs.akpkg ${since} --key ours.pem --key theirs.pem`)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/is signed by \w+, and was signed by \w+/),
    });
    expect((await run(`audit app.wat ${since}`)).code).toBe(1);
    expect((await run(`audit theirs.akpkg ${since}`)).stdout).toContain(
      "Without --key, a change of the signer",
    );
  });

  test("--init-policy holds an app to its signer", async () => {
    const run = await signedApps();
    await run("audit ours.akpkg --init-policy --key ours.pem");
    expect((await run("audit ours.akpkg --policy policy.json")).code).toBe(0);
    expect((await run("audit theirs.akpkg --policy policy.json")).code).toBe(1);
  });
});

test("--init-policy writes what today's apps just pass, and overwrites nothing", async () => {
  const capabilities = ["network.use", "mqtt", "storage.write", "gpio.read"];
  const version = (more = [], fields = {}) =>
    appOf([...CALLS, ...more], { capabilities, memory_quota: 1024, ...fields });
  const cwd = scratch({
    "apps/a.wat": version(),
    "apps/b.wat": appOf([call("gpio_read", COMPUTED)], { name: "b", capabilities: [] }),
  });
  expect((await akira(["audit", "apps", "--init-policy"], { cwd })).code).toBe(0);
  const written = readFileSync(join(cwd, "policy.json"), "utf8");
  expect((await akira(["audit", "apps", "--init-policy"], { cwd })).code).toBe(2);
  expect(readFileSync(join(cwd, "policy.json"), "utf8")).toBe(written);
  expect((await akira(["audit", "apps", "--policy", "policy.json"], { cwd })).code).toBe(0);
  for (const update of [
    version([call("gpio_read", 5)]),
    version([call("mqtt_publish", COMPUTED)]),
    version([call("adc_read")]),
    version([], { memory_quota: 1025 }),
    version([], { name: "newcomer" }),
  ]) {
    expect((await audited(update, { policy: "p.json" }, { "p.json": written })).passed).toBe(false);
  }
});
