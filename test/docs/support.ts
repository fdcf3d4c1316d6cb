import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BIN, ROOT, scratch, startProgram } from "../support/cli.ts";

export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  "examples/README.md",
  "examples/weather-logger/README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(join(ROOT, page), "utf8");

export function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w*)(?: title="([^"]+)")?\n(.*?)^```/gms)].map(
    ([, language, title, body]) => ({ language, title, body }),
  );
}

export const pagesWith = (wanted) =>
  PAGES.filter((page) => blocksOf(page).some(({ language }) => language === wanted));

/** A folder that holds the examples and has the package installed, and a way to start a command line there. */
export function workspace() {
  const folder = scratch();
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, ".bin"), { recursive: true });
  symlinkSync(ROOT, join(modules, "akira-host"));
  symlinkSync(BIN, join(modules, ".bin/akira"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(modules, "vitest"));
  symlinkSync(join(ROOT, "node_modules/vitest/vitest.mjs"), join(modules, ".bin/vitest"));
  const PATH = `${join(modules, ".bin")}${delimiter}${process.env.PATH}`;
  const start = (line, { cwd = folder, env } = {}) =>
    startProgram("sh", ["-c", line], { cwd, env: { PATH, ...env } });
  return { folder, start };
}
