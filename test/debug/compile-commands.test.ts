import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { akira, scratch, write } from "../support/cli.ts";
import { program } from "../support/needs.ts";

test.skipIf(!program("clang"))("each build leaves its commands where clangd looks", async () => {
  const cwd = scratch({ ".vscode/launch.json": "mine" });
  await akira(["new", "."], { cwd });
  const read = (...path) => readFileSync(join(cwd, ...path), "utf8");
  expect(read(".vscode/launch.json")).toBe("mine");
  const folder = parse(read(".clangd")).CompileFlags.CompilationDatabase;
  const commandAfter = async (...flags) => {
    await akira(["build", ...flags], { cwd });
    const [command, ...others] = JSON.parse(read(folder, "compile_commands.json"));
    expect([command.file, others]).toEqual([join(cwd, "main.c"), []]);
    return command;
  };
  const release = await commandAfter();
  const [compiler, ...args] = release.arguments;
  const checked = spawnSync(compiler, [...args, "-fsyntax-only"], { cwd: release.directory });
  expect([checked.status, `${checked.stderr}`]).toEqual([0, ""]);
  expect((await commandAfter("--mode", "debug")).arguments).toContain("-O0");
  // That build is still current, so no compiler runs.
  expect(await commandAfter()).toEqual(release);
  write(cwd, "main.c", "not C");
  expect((await commandAfter("--mode", "debug")).arguments).toContain("-O0");
});
