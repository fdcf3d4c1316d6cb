import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildProject, createProject, readApp } from "../../index.ts";
import { dependenciesOf, watchApps } from "../../project/dependencies.ts";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { folderOf, hasClang, logsOf, mainOf, projectOf } from "./projects.ts";

async function expectToPassItsChecks(cwd) {
  const firmware = ["--firmware", "1.5.8"];
  const tested = await akira(["test", ...firmware], { cwd });
  const audited = await akira(["audit", ".", "--fail-on", "low", ...firmware], { cwd });
  expect(tested).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("1 passed"),
    stderr: "",
  });
  expect(audited).toMatchObject({ code: 0, stdout: expect.stringContaining("no findings") });
}

function newProject(template) {
  const folder = join(scratch(), "app");
  createProject(folder, template);
  return folder;
}

describe("akira new", () => {
  test.for(["c", "wat"])(
    "makes a %s project that passes its scenario and its audit",
    async (template, { skip }) => {
      if (template === "c" && !hasClang) skip();
      const cwd = scratch();
      const flags = template === "c" ? [] : ["--template", template];
      expect(await akira(["new", "my-game", ...flags], { cwd })).toMatchObject({ code: 0 });
      await expectToPassItsChecks(join(cwd, "my-game"));
    },
  );

  test("makes an AssemblyScript project that does so once its own compiler is installed", async () => {
    const cwd = newProject("assemblyscript");
    expect((await akira(["build"], { cwd })).stderr).toMatch(/run: npm install/);
    execFileSync("npm", ["install", "--prefer-offline", "--no-audit", "--silent"], { cwd });
    await expectToPassItsChecks(cwd);

    writeFileSync(
      join(cwd, "akira.json"),
      '{ "data": { "*": "./note" }, "config": { "n": [4, 5] } }',
    );
    writeFileSync(join(cwd, "note.txt"), "from a file");
    writeFileSync(
      join(cwd, "main.ts"),
      `import { akira_log } from "akira_documented";
      import { CONFIG_N, RES_NOTE_TXT } from "akira_project";
      export function main(): void { akira_log(RES_NOTE_TXT, CONFIG_N[0]); }`,
    );
    expect((await akira(["run", ".", "--fast"], { cwd })).stdout).toBe("from\n");

    writeFileSync(
      join(cwd, "main.ts"),
      'export function main(): void {\n  throw new Error("nö 😀");\n}',
    );
    const { stderr } = await akira(["run", ".", "--fast"], { cwd });
    expect(stderr).toContain("trapped at 0.000s: aborted at main.ts:2:3: nö 😀\n");
  }, 180_000);

  test("replaces no file", async () => {
    const cwd = folderOf({ "main.c": "mine" });
    const { code, stderr } = await akira(["new", "."], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining("already has main.c")]);
    expect(readFileSync(join(cwd, "main.c"), "utf8")).toBe("mine");
  });
});

test("check, embed and pack take a project's folder", async () => {
  const cwd = newProject("wat");
  writeFileSync(join(cwd, "other.json"), '{ "name": "other", "capabilities": ["timer"] }');
  const checked = await akira(["check", ".", "akira.json", "nowhere", "--format", "json"], { cwd });
  expect(JSON.parse(checked.stdout).map(({ valid }) => valid)).toEqual([true, true, false]);
  await akira(["embed", ".", "other.json", "-o", "other.wasm"], { cwd });
  await akira(["pack", "."], { cwd });
  const names = ["other.wasm", "dist/app.akpkg", "dist/app.wasm"].map(
    async (file) => (await readApp(join(cwd, file))).manifest.name,
  );
  expect(await Promise.all(names)).toEqual(["other", "app", "app"]);
});

test("audit --fix edits a project's own file, and a search passes over libraries", async () => {
  const cwd = newProject("wat");
  const file = join(cwd, "akira.json");
  const written = readFileSync(file, "utf8");
  writeFileSync(file, written.replace('"gpio.read"', '"gpio.read", "hid"'));
  await akira(["audit", ".", "--fix"], { cwd });
  expect(readFileSync(file, "utf8")).toBe(written);
  const libraries = folderOf({ "kit/akira.json": {}, "kit/kit.c": "" });
  expect((await akira(["audit", cwd, libraries])).stdout).toContain("1 app, no findings");
});

describe.skipIf(!hasClang)("watching", () => {
  const files = {
    "main.c": mainOf("puts(WORD);", '#include "deep/word.h"'),
    "deep/word.h": '#define WORD "one"',
  };

  test("a project depends on its files, its board and the headers that a build met", async () => {
    const folder = projectOf({}, files);
    await buildProject(folder);
    const found = await dependenciesOf([folder, join(folder, "plain.wasm")]);
    const expected = ["akira.json", "main.c", "deep/word.h", "plain.wasm", "plain.json"];
    expect(found.files).toEqual(expect.arrayContaining(expected.map((name) => join(folder, name))));
    expect(found.files.filter((file) => file.startsWith(join(folder, "dist")))).toEqual([]);
  });

  test("a new source counts as a change, even one made before the wait begins", async () => {
    const folder = projectOf({}, files);
    const changed = await watchApps([folder]);
    await buildProject(folder);
    writeFileSync(join(folder, "extra.c"), "");
    await expect(changed()).resolves.toBeUndefined();
  });

  test("build --watch keeps the last good module through an error", async () => {
    const cwd = projectOf({}, files);
    const { printed, output } = startAkira(["build", "--watch"], { cwd });
    const rounds = (count) => printed(new RegExp(`(Watching[^]*){${count}}`));
    await rounds(1);
    writeFileSync(join(cwd, "deep/word.h"), "#error broken");
    await rounds(2);
    expect(output.stderr).toMatch(/deep.word.h:1:2: error: broken/);
    expect(await logsOf(join(cwd, "dist/app.wasm"))).toEqual(["one"]);
    writeFileSync(join(cwd, "deep/word.h"), '#define WORD "two"');
    await rounds(3);
    expect(await logsOf(join(cwd, "dist/app.wasm"))).toEqual(["two"]);
  });

  test("test --watch runs again when a header in another folder changes", async () => {
    const cwd = projectOf(
      {},
      { ...files, "a.akira.yaml": "app: .\nsteps:\n  - expect-log: two\n" },
    );
    const { printed } = startAkira(["test", "--watch"], { cwd });
    await printed(/Watching/);
    writeFileSync(join(cwd, "deep/word.h"), '#define WORD "two"');
    await expect(printed(/0 passed, 1 failed[\s\S]*1 passed, 0 failed/)).resolves.toBeTruthy();
  });
});

test("a new project passes its scenario although its name is wider than the screen", async () => {
  const cwd = join(scratch(), "a-name-that-is-much-too-long-to-show");
  createProject(cwd, "wat");
  expect((await akira(["test"], { cwd })).stdout).toContain("1 passed, 0 failed");
});
