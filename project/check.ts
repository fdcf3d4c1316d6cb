import { basename, dirname } from "node:path";
import { firmwareNamed } from "../capabilities/firmware.ts";
import { type CheckResult, isApp, readManifest, resultOf } from "../manifest/check.ts";
import { refuseComponent } from "../runtime/load/core.ts";
import { isFolder, PROJECT_FILE } from "./paths.ts";
import { type ResolveOptions, resolveApp } from "./resolve.ts";

/** As `checkFile`, and a project is checked by building it. Bad input is a result, not an exception. */
export function check(path: string, options: ResolveOptions = {}): Promise<CheckResult> {
  const folder = basename(path) === PROJECT_FILE ? dirname(path) : path;
  return resultOf(path, async () => {
    if (!isFolder(folder) && !isApp(path)) return readManifest(path, options);
    const app = await resolveApp(isFolder(folder) ? folder : path, options);
    refuseComponent(app, firmwareNamed(options.firmware));
    return app;
  });
}
