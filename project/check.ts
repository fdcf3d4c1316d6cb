import { basename, dirname } from "node:path";
import { type CheckResult, checkFile, resultOf } from "../manifest/check.ts";
import { isFolder, PROJECT_FILE } from "./paths.ts";
import { type ResolveOptions, resolveApp } from "./resolve.ts";

/** As `checkFile`, and a project is checked by building it. Bad input is a result, not an exception. */
export function check(path: string, options: ResolveOptions = {}): Promise<CheckResult> {
  const folder = basename(path) === PROJECT_FILE ? dirname(path) : path;
  return isFolder(folder)
    ? resultOf(path, () => resolveApp(folder, options))
    : checkFile(path, options);
}
