import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { audit, formatAudit } from "../../index.ts";
import { CHROMIUM, openPage } from "../support/browser.ts";
import { akira, BIN, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { bare, call, calling, main } from "./apps.ts";

const SOCAT = program("socat");
const FORMATS = ["text", "json", "sarif", "html", "markdown"];
const DRAWS = calling(["display_clear"], ["display.write"]);

describe("akira audit", () => {
  test("prints the evidence, the least grant and the findings", async () => {
    const cwd = scratch({ "app.wat": calling(["display_clear"], ["display.write", "ble"]) });
    expect(await akira(["audit", "app.wat"], { cwd })).toMatchObject({
      code: 0,
      stderr: "",
      stdout: `guest 1.0.0  medium risk
app.wat: embedded manifest, shipped dialect, quota unlimited, not signed

  ● display.write  low     required  main → display_clear
  ○ ble            medium  unused

  Least grant  display.write

  medium  declares ble and never uses it  [unused-capability]
          Write "capabilities": ["display.write"] in its manifest; \`akira audit --fix\` does.

1 app, 1 finding (1 medium)
`,
    });
  });

  test.each(FORMATS)(
    "exits 1 in %s when a storage import is new since the baseline",
    async (format) => {
      const cwd = scratch({
        "old.wat": DRAWS,
        "new.wat": calling(["display_clear", "storage_read"], ["display.write"]),
      });
      const flags = ["--baseline", "old.wat", "--fail-on", "medium", "--format", format];
      const { code, stdout } = await akira(["audit", "new.wat", ...flags], { cwd });
      expect(code).toBe(1);
      expect(stdout).toContain("now uses storage.read");
    },
  );

  test.each([
    [["a.wat", "--fail-on", "low"], 0],
    [["a.wat", "--policy", "policy.json"], 1],
    [["."], 0],
    [[".", "--fail-on", "high"], 1],
    [["a.wat", "bad.wasm"], 2],
    [["absent.wasm"], 2],
    [["a.wat", "-o", "a.wat"], 2],
    [["a.wat", "--format", "json", "-o", "a.json"], 2],
    [[], 2],
  ])("with %j exits %i", async (args, code) => {
    const cwd = scratch({ "a.wat": DRAWS, "bad.wasm": "", "policy.json": '{"allow": []}' });
    expect((await akira(["audit", ...args], { cwd })).code).toBe(code);
  });

  test("takes an app after --observe for an app", async () => {
    const { stdout } = await akira(["audit", "--observe", "a.wat"], {
      cwd: scratch({ "a.wat": DRAWS }),
    });
    expect(stdout).toMatch(/Called +display_clear ×1/);
  });

  test.skipIf(!SOCAT)("shows a progress bar on a terminal, and wipes it", () => {
    const cwd = scratch(
      Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`${at}.wat`, DRAWS])),
    );
    const command = "SYSTEM:sh audit.sh,pty,stderr";
    writeFileSync(join(cwd, "audit.sh"), '"$NODE" "$BIN" audit . --observe -o out.txt');
    const env = { ...process.env, NODE: process.execPath, BIN, TERM: "xterm" };
    const shown = execFileSync(SOCAT, ["-u", command, "-"], { cwd, env, encoding: "utf8" });
    expect(shown).toMatch(/^\rAuditing [█░]{24} \d+\/40/);
    expect(shown.endsWith("\r\x1b[K")).toBe(true);
  });

  test("tells of a fix although the report goes to a file", async () => {
    const cwd = scratch({ "a.wat": calling([], ["hid"]) });
    const result = await akira(["audit", "a.wat", "--fix", "--format", "json", "-o", "out.json"], {
      cwd,
    });
    expect(result).toMatchObject({
      code: 0,
      stdout: "",
      stderr: "Rewrote a.wat: [hid] is now []\n",
    });
    expect(JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).apps[0].declared).toEqual([]);
  });
});

test("SARIF fits its schema, and every result has a relative location", async () => {
  const cwd = scratch({
    "my apps/né #1.wat": bare(calling(["adc_read"], [])),
    "my apps/bad.wasm": "",
    "old.wat": DRAWS,
    "policy.json": '{"waivers": [{"rule": "no-manifest", "reason": "A prototype."}]}',
  });
  const flags = ["--format", "sarif", "--policy", "policy.json", "--baseline", "old.wat"];
  const log = JSON.parse((await akira(["audit", join(cwd, "my apps"), ...flags], { cwd })).stdout);
  // The schema names JSON Schema's fourth draft, but uses nothing that has changed since.
  const { $schema, id, ...schema } = createRequire(import.meta.url)(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  const formats = {
    uri: URL.canParse,
    "uri-reference": /^[\w\-.~!$&'()*+,;=:@/?#%]*$/,
    "date-time": true,
  };
  const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);
  expect([validate(log), validate.errors]).toEqual([true, null]);
  expect(validate({ ...log, runs: [{ results: log.runs[0].results }] })).toBe(false);

  const { results, tool } = log.runs[0];
  const uris = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
  expect(new Set(uris)).toEqual(new Set(["my%20apps/n%C3%A9%20%231.wat", "my%20apps/bad.wasm"]));
  expect(
    results.filter(({ ruleId, ruleIndex }) => tool.driver.rules[ruleIndex].id !== ruleId),
  ).toEqual([]);
  expect(results.map(({ ruleId }) => ruleId)).toEqual([
    "missing-capability",
    "baseline-gain",
    "unreadable",
  ]);
});

describe("text from an app", () => {
  const NAME = "<img src=x>|[a](b)\x1b[2J\u009b\n#`";
  const PATH = "</code><script>alert(1)</script> @all http://x.example \u202e";

  function hostileFleet() {
    const body = `(data (i32.const 16) "${PATH.replace("\u202e", "\\e2\\80\\ae")}") ${main(call("storage_delete", 16))}`;
    const app = wat(body, { name: NAME, version: "**1**" });
    return scratch({ "a.wat": app, "b.wat": app, "[c](d).wasm": "" });
  }

  test.each(FORMATS)("puts no control character into %s", async (format) => {
    const text = await formatAudit(await audit(hostileFleet()), format);
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test("comes back whole from JSON, and makes no link in SARIF", async () => {
    const report = await audit(hostileFleet());
    expect(JSON.parse(await formatAudit(report, "json")).apps[0].name).toBe(NAME);
    const { results } = JSON.parse(await formatAudit(report, "sarif")).runs[0];
    expect(results[0].message.text).toContain("\\[a\\](b)");
  });

  test("makes no tag, link, mention or column in Markdown", async () => {
    const text = await formatAudit(await audit(hostileFleet()), "markdown");
    expect(text).not.toMatch(/<|(?<!\\)\[|@all|http:\/\/|\*\*1/);
    expect(text).toContain("&lt;img src=x&gt;\\|\\[a\\](b)");
  });

  test.skipIf(!CHROMIUM)(
    "stays text in a page that fetches nothing and whose links all land",
    async () => {
      const cwd = hostileFleet();
      await akira(["audit", ".", "--format", "html", "-o", "audit.html"], { cwd });
      const { page, problems, requests } = await openPage({
        viewport: { width: 390, height: 800 },
      });
      await page.goto(pathToFileURL(join(cwd, "audit.html")).href);
      expect(await page.locator("img, script").count()).toBe(0);
      expect(await page.locator("#app-0").textContent()).toContain(
        "</code><script>alert(1)</script>",
      );
      expect(await page.locator(".matrix tbody tr").count()).toBe(2);
      const layout = await page.evaluate(() => ({
        deadLinks: [...document.links].filter(({ hash }) => !document.querySelector(hash)).length,
        overflows: document.documentElement.scrollWidth > innerWidth,
      }));
      expect(layout).toEqual({ deadLinks: 0, overflows: false });
      expect([problems, requests.length]).toEqual([[], 1]);
    },
  );
});

test("the matrix tells apps of one name apart", async () => {
  const source = calling(["adc_read"], ["adc"], { name: "twin" });
  const cwd = scratch({ "a.wat": source, "b.wat": source });
  for (const format of ["text", "markdown", "html"]) {
    const { stdout } = await akira(["audit", ".", "--format", format], { cwd });
    expect(stdout).toMatch(/twin \(a\.wat\).*twin \(b\.wat\)/s);
  }
});

test.each(["text", "markdown", "html"])("the riskiest app comes first in %s", async (format) => {
  const cwd = scratch({
    "a.wat": calling([], [], { name: "idle" }),
    "b.wat": calling(["storage_write"], ["storage.write"], { name: "game" }),
    "c.wat": calling([], ["*"], { name: "greedy" }),
  });
  const { stdout } = await akira(["audit", ".", "--format", format], { cwd });
  expect([...new Set(stdout.match(/\b(idle|game|greedy)\b/g))]).toEqual(["greedy", "game", "idle"]);
});

test.skipIf(!program("clang"))(
  "a project's paths have names and lines, and SARIF points at the call",
  async () => {
    const cwd = scratch({
      "akira.json": '{ "name": "saver", "capabilities": ["storage.*"] }',
      "main.c": `#include <akira.h>
__attribute__((noinline)) int open_as(int mode) {
  return storage_open("a", mode);
}
int main(void) {
  int fd = open_as(0);
  return fd + open_as(1);
}\n`,
    });
    const { stdout } = await akira(["audit", "."], { cwd });
    expect(stdout).toContain("dist/saver.wasm: embedded manifest");
    expect(stdout).toMatch(
      /storage.read .* main \(main.c:6\) → open_as \(main.c:3\) → storage_open/,
    );
    expect(stdout).toMatch(
      /storage.write .* main \(main.c:7\) → open_as \(main.c:3\) → storage_open/,
    );
    const [{ locations }] = JSON.parse(
      (await akira(["audit", ".", "--format", "sarif"], { cwd })).stdout,
    ).runs[0].results;
    expect(locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "main.c" },
      region: { startLine: 3 },
    });
  },
);
