import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { BARE, bytesOf, DOCUMENTED, LINES, SHIPPED, withSection } from "./samples.ts";

const FILES = {
  "lines.wasm": withSection("documented", LINES),
  "side.wasm": BARE,
  "side.json": bytesOf(SHIPPED),
  "none.wat": "(module)",
  "bad.json": JSON.stringify({ ...DOCUMENTED, capabilities: ["admin", "snsor"] }),
  "empty.wasm": "",
};

test("a refusal is one unprefixed line per fault, then its place and remedy", async () => {
  const cwd = scratch(FILES);
  const checked = await akira(["check", "bad.json"], { cwd });
  expect(checked.code).toBe(2);
  expect(checked.stderr.split("\n")).toEqual([
    "Manifest validation failed: unknown capability 'admin'",
    "  at bad.json:1:51",
    expect.stringContaining("choose from: log, time, display"),
    "Manifest validation failed: unknown capability 'snsor'",
    "  at bad.json:1:59",
    "  Did you mean 'sensor'?",
    "",
  ]);
  const thrown = await akira(["embed", "side.wasm", "bad.json", "-o", "x.wasm"], { cwd });
  expect(thrown).toMatchObject({ code: 2, stdout: "", stderr: checked.stderr });
});

test("check gives one JSON entry per file, and goes on after a bad one", async () => {
  const files = [
    "empty.wasm",
    "gone.json",
    "bad.json",
    "lines.wasm",
    "side.wasm",
    "none.wat",
    "side.json",
  ];
  const { code, stdout, stderr } = await akira(["check", ...files, "--format", "json"], {
    cwd: scratch(FILES),
  });
  expect([code, stderr]).toEqual([2, ""]);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      file: "empty.wasm",
      valid: false,
      manifest: null,
      errors: [{ message: "empty.wasm is empty" }],
    },
    { valid: false, errors: [{ message: "Cannot read gone.json: no such file or folder" }] },
    { valid: false, source: "file", errors: [{ line: 1 }, { line: 1 }] },
    {
      valid: true,
      source: "embedded",
      manifest: { memory_quota: 65536 },
      errors: [],
      warnings: [],
    },
    { valid: true, source: "sidecar", manifest: SHIPPED },
    { valid: true, source: "default", manifest: { name: "none" } },
    { valid: true, source: "file" },
  ]);
});

test("text from a manifest cannot steer the terminal or forge a line", async () => {
  const hostile = "\x1b[2J\nok";
  const cwd = scratch({
    "a.json": bytesOf({ ...SHIPPED, name: hostile, capabilities: ["adc", hostile] }),
  });
  for (const flags of [[], ["--lenient"]]) {
    const { stdout, stderr } = await akira(["check", "a.json", ...flags], { cwd });
    expect(stderr).toContain("\\x1b[2J\\nok");
    expect(stdout + stderr).not.toContain("\x1b");
  }
});

test("embed replaces the section in place, and twice gives the same bytes as once", async () => {
  const cwd = scratch({ ...FILES, "m.txt": LINES });
  const embed = async () => {
    const args = ["embed", "lines.wasm", "m.txt", "-o", "lines.wasm", "--dialect", "shipped"];
    expect((await akira(args, { cwd })).code).toBe(0);
    return readFileSync(join(cwd, "lines.wasm"));
  };
  const once = await embed();
  expect(await embed()).toEqual(once);
  const sections = (name) => WebAssembly.Module.customSections(new WebAssembly.Module(once), name);
  expect(sections("akira-manifest")).toEqual([]);
  expect(sections(".akira.manifest").map((content) => JSON.parse(Buffer.from(content)))).toEqual([
    { ...SHIPPED, capabilities: ["display.write", "input.read"], memory_quota: 65536 },
  ]);
});

test("embed does not overwrite a source with a binary", async () => {
  const cwd = scratch(FILES);
  expect((await akira(["embed", "none.wat", "side.json", "-o", "none.wat"], { cwd })).code).toBe(2);
  expect(readFileSync(join(cwd, "none.wat"), "utf8")).toBe("(module)");
});

test("a plain module with a plain manifest loads no parser library", async () => {
  const cwd = scratch({
    ...FILES,
    "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const env = { NODE_OPTIONS: "--require ./spy.cjs" };
  const heavy = /node_modules.(yaml|wabt|jsonc-parser|tar)\b/;
  expect((await akira(["check", "lines.wasm", "side.wasm"], { cwd, env })).stderr).not.toMatch(
    heavy,
  );
  expect((await akira(["check", "none.wat"], { cwd, env })).stderr).toMatch(heavy);
});
