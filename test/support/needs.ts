import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./cli.ts";

export function onPath(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find((each) => existsSync(each));
}

/** The path of a system program. Without it tests skip loudly, or fail under CI. */
export function program(name) {
  return onPath(name) ?? skip(name);
}

/** What one of akira's own finders returns. If that throws, tests skip loudly, or fail under CI. */
export async function installed(name, find) {
  try {
    return await find();
  } catch {
    return skip(name);
  }
}

function skip(name) {
  if (process.env.CI) throw new Error(`${name} is not installed, and CI must run its tests`);
  console.warn(`SKIPPED: the tests that need ${name}, which is not installed`);
  return undefined;
}

/** A path among the outside test files beside the checkout. Without them tests skip loudly. */
export function shared(...segments) {
  const path = join(ROOT, "..", "shared", ...segments);
  if (existsSync(path)) return path;
  console.warn(`SKIPPED: the tests that need ../shared/${segments.join("/")}`);
  return undefined;
}
