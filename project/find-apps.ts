import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { AkiraError } from "../support/errors.ts";
import { fileError } from "../support/files.ts";
import { isAppProject, isProject } from "./is-app.ts";

export interface Target {
  readonly path: string;
  /** Come upon in a folder, and not named by the user. */
  readonly incidental: boolean;
  /** Why a folder could not be listed. */
  readonly fault?: AkiraError;
}

export const APP_FILE = /\.(wasm|wat|akpkg|aot)$/i;

/** Each app once, in a stable order. A folder that is no project is searched to any depth. */
export function appsIn(paths: readonly string[]): Target[] {
  const targets: Target[] = [];
  const seen = new Set<string>();
  const visit = (path: string, incidental: boolean): void => {
    try {
      const isFolder = statSync(path).isDirectory();
      if (incidental && !isFolder && !APP_FILE.test(path)) return;
      // Links can lead to one file twice, or in a circle.
      const real = realpathSync.native(path);
      if (seen.has(real)) return;
      seen.add(real);
      if (!isFolder || isProject(path)) {
        if (!isFolder || !incidental || isAppProject(path)) targets.push({ path, incidental });
        return;
      }
      for (const name of readdirSync(path).sort()) {
        if (!name.startsWith(".") && name !== "node_modules") visit(join(path, name), true);
      }
    } catch (error) {
      if (incidental && !APP_FILE.test(path) && !existsSync(path)) return;
      targets.push({ path, incidental, fault: fileError("read", path, error) });
    }
  };
  for (const path of paths) visit(path, false);
  return targets;
}

/** As `appsIn`, and refuses to find none. */
export function findApps(paths: readonly string[]): Target[] {
  const targets = appsIn(paths);
  if (targets.length > 0) return targets;
  throw new AkiraError(
    `There is no app in ${paths.join(", ")}`,
    "Give .wasm, .wat or .akpkg files, project folders, or a folder that holds some.",
  );
}
