import { basename, dirname } from "node:path";
import { firmwareNamed } from "../capabilities/firmware.ts";
import { type CheckResult, isApp, readManifest, resultOf } from "../node/apps/check.ts";
import { refuseComponent } from "../runtime/load/core.ts";
import { appsIn } from "./find-apps.ts";
import { isFolder, PROJECT_FILE } from "./paths.ts";
import { type ResolveOptions, resolveApp } from "./resolve.ts";

/** Returns the paths, with each folder that is no project replaced by the apps in it, if it has any. */
export function filesToCheck(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = isFolder(path) ? appsIn([path]) : [];
    return found.length > 0 ? found.map((target) => target.path) : [path];
  });
}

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
