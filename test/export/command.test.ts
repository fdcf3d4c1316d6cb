import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { exportApp } from "../../index.ts";
import { carryProvider } from "../../viewer/export/provider.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { painter } from "../viewer/support.ts";
import { boardWith, exported, ON_BOARD } from "./support.ts";

const app = { "app.wat": painter() };

test("the same inputs give the same bytes, from any folder and from the library", async () => {
  const files = {
    ...app,
    "app.json": '{"name":"other","version":"1.0.0","capabilities":["hid"]}',
    ...boardWith("export default () => ({});"),
  };
  const [first, second] = await Promise.all(
    [1, 2].map(() => exported(files, [...ON_BOARD, "--sensor", "temperature=30"])),
  );
  const html = readFileSync(first.path, "utf8");
  expect(readFileSync(second.path, "utf8") === html).toBe(true);
  const options = { board: `esp32:${join(first.cwd, "board")}`, sensors: { temperature: "30" } };
  expect((await exportApp(join(first.cwd, "app.wat"), options)).html === html).toBe(true);
  for (const folder of [first.cwd, ROOT]) expect(html.includes(folder)).toBe(false);
});

test("a small app's page is under 1 MiB, and passes on its packages' licences", async () => {
  const { path, stdout } = await exported(app);
  expect(statSync(path).size).toBeLessThan(2 ** 20);
  expect(stdout).toMatch(/^page.html: [\d.]+ KiB\n$/);
  expect(readFileSync(path, "utf8")).toMatch(/@noble\/curves:\n\nThe MIT License/);
});

test("the policy allows no network, and no script but the page's own", async () => {
  const { html } = await exportApp();
  const [, policy] = /http-equiv="Content-Security-Policy" content="([^"]+)"/.exec(html);
  expect(policy.replace(/'sha256-[^']+'/g, "HASH").split("; ")).toEqual([
    "default-src 'none'",
    "script-src HASH 'wasm-unsafe-eval'",
    "style-src HASH",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ]);
});

test("a project's page is the same whether or not it had to be built", async () => {
  const cwd = scratch();
  await akira(["new", "game", "--template", "wat"], { cwd });
  const { html } = await exportApp(join(cwd, "game"));
  await akira(["export", ".", "-o", "page.html"], { cwd: join(cwd, "game") });
  expect(readFileSync(join(cwd, "game/page.html"), "utf8") === html).toBe(true);
  expect(html).toContain('"origin":{"apps":["."]}');
});

test("what loading the app warns of is shown to its author", async () => {
  const { stderr } = await exported(app, ["app.wat", "--firmware", "1.5.8"]);
  expect(stderr).toMatch(/warning: .*input_get_buttons/);
});

test("the page is named after the app, or is player.html", async () => {
  const cwd = scratch({ "apps/game.wat": painter() });
  await Promise.all([akira(["export", "apps/game.wat"], { cwd }), akira(["export"], { cwd })]);
  expect(["game.html", "player.html"].map((name) => existsSync(join(cwd, name)))).toEqual([
    true,
    true,
  ]);
});

test.each([
  [["none.wasm"], /none.wasm/],
  [["app.wat", "--sensor", "temprature=3"], /Did you mean 'temperature'/],
  [["app.wat", "--board", "nope"], /nope/],
  [["app.wat", "app.wat"], /painter/],
  [["app.wat", "-o", "app.wat"], /app.wat/],
])("export %j is refused, and writes nothing", async (args, message) => {
  const cwd = scratch(app);
  const { code, stderr } = await akira(["export", "-o", "page.html", ...args], { cwd });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, "page.html"))).toBe(false);
  expect(readFileSync(join(cwd, "app.wat"), "utf8")).toBe(painter());
});

test.each([
  ['import fs from "node:fs";\nexport default () => ({});', /provider.js:1 .*imports "node:fs"/],
  ['\nexport { default } from "./other.js";', /provider.js:2 .*imports ".\/other.js"/],
  ['export * from "x"; export default () => ({});', /imports "x"/],
  ['export default () => { import("x"); return {}; };', /has a dynamic import/],
  ["export default () => ({ url: import.meta.url });", /uses import.meta/],
  ['const x = require("x"); export default () => ({});', /calls require\(\)/],
  ["module.exports = () => ({});", /has no default export/],
  ["export default () => {", /is not an ES module/],
])("the provider %j is refused with the reason", async (source, reason) => {
  const cwd = scratch({ ...app, ...boardWith(source) });
  const { code, stderr } = await akira(["export", ...ON_BOARD], { cwd });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(reason) });
});

test.each([
  "export default () => 42",
  "export default function () { return 42; }\n[1].map(String)",
  "export default function named() { return named.answer; }\nnamed.answer = 42;",
  "export default (() => 42);",
  "export default /* ( */ ((0, () => 42)) // )",
  "export { make as default, make }; const make = () => 42;",
  "export const half = 21\nexport function twice(x) { return 2 * x }\nexport default () => twice(half)",
  "#!/usr/bin/env node\r\nconst value = await Promise.resolve(42);\r\nexport default () => value;",
  '\ufeff// import x from "y"\nexport default () => ({ import: () => 42 }).import();',
  'export default () => "</script><!--<script>".length + 21;',
  "export default () => ({ require(x) { return x; }, import(x) { return x; } }).require(42);",
])("the provider %j keeps its meaning", async (source) => {
  const { script, warnings } = carryProvider(join(scratch({ "p.js": source }), "p.js"));
  expect(script).not.toMatch(/<\/script|<!--|\r/i);
  expect((await runInNewContext(`${script} akiraProvider()`))()).toBe(42);
  expect(warnings).toEqual([]);
});

test("a provider that names a global of Node's is carried with a warning", async () => {
  const provider = "export default () => ({\n  meter: { state: () => Buffer.of(1) },\n});";
  const { stderr } = await exported({ ...app, ...boardWith(provider) }, ON_BOARD);
  expect(stderr).toMatch(/provider.js:2.*names Buffer/);
});
