import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { exportApp } from "../../index.ts";
import { akira, scratch } from "../support/cli.ts";

/** Runs `akira export` in a folder that holds these files. */
export async function exported(files, args = ["app.wat"]) {
  const cwd = scratch(files);
  const result = await akira(["export", ...args, "-o", "page.html"], { cwd });
  expect(result).toMatchObject({ code: 0 });
  const path = join(cwd, "page.html");
  return { ...result, cwd, path, url: pathToFileURL(path).href };
}

/** As `exported`, but through the library, for a test that is not about the command. */
export async function pageOf(files, apps = ["app.wat"]) {
  const cwd = scratch(files);
  const path = join(cwd, "page.html");
  await exportApp(
    apps.map((app) => join(cwd, app)),
    { output: path },
  );
  return { cwd, path, url: pathToFileURL(path).href };
}

/** A board with a light sensor at 0x23, which `provider.js` models. */
export function boardWith(provider, more = {}) {
  const hardware = { ...more, i2c: { light: { address: "0x23" } }, provider: "./provider.js" };
  return {
    "board/akira.json": JSON.stringify({ hardware }),
    "board/package.json": '{ "type": "module" }',
    "board/provider.js": provider,
  };
}

export const ON_BOARD = ["app.wat", "--board", "esp32:./board"];
