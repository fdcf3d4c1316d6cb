import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../node/files.ts";
import { AkiraError } from "../support/errors.ts";
import { listed, printable } from "../support/text.ts";
import { isAppProject, isProject } from "./is-app.ts";
import { isFile, isFolder, isPassedOver, projectFileIn } from "./paths.ts";

export interface Target {
  readonly path: string;
  /** The app was found in a folder, and not named by the user. */
  readonly incidental: boolean;
  /** Why a folder could not be listed. */
  readonly fault?: AkiraError;
}

export const APP_FILE = /\.(wasm|wat|akpkg|aot)$/i;

const MAX_APPS_LISTED = 5;

/**
 * Returns the app that a path stands for: itself, unless it is a plain folder with one app directly
 * in it.
 */
export function appAt(path: string): string {
  if (!isFolder(path) || projectFileIn(path) !== undefined) return path;
  const names = namesIn(path).filter((name) => !name.startsWith(".") && isApp(join(path, name)));
  const [first = "", second] = names;
  if (second === undefined) return first ? join(path, first) : path;
  const more = names.length - MAX_APPS_LISTED;
  const shown = [...names.slice(0, MAX_APPS_LISTED), ...(more > 0 ? [`${more} more`] : [])];
  throw new AkiraError(
    printable(`${path} holds ${names.length} apps: ${listed(shown)}`),
    printable(`Name the one you mean, such as ${join(path, first)}.`),
  );
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

function isApp(path: string): boolean {
  return isFile(path) ? APP_FILE.test(path) : isProject(path) && isAppProject(path);
}

/** Finds each app once, in a stable order. A folder that is no project is searched to any depth. */
export function appsIn(paths: readonly string[]): Target[] {
  const targets: Target[] = [];
  const seen = new Set<string>();
  const visit = (path: string, incidental: boolean): void => {
    try {
      const isDirectory = statSync(path).isDirectory();
      if (incidental && !isDirectory && !APP_FILE.test(path)) return;
      // Links can lead to one file twice, or in a circle.
      const real = realpathSync.native(path);
      if (seen.has(real)) return;
      seen.add(real);
      if (!isDirectory || isProject(path)) {
        if (!isDirectory || !incidental || isAppProject(path)) targets.push({ path, incidental });
        return;
      }
      for (const name of readdirSync(path).sort()) {
        if (!isPassedOver(path, name)) visit(join(path, name), true);
      }
    } catch (error) {
      if (incidental && !APP_FILE.test(path) && !existsSync(path)) return;
      targets.push({ path, incidental, fault: fileError("read", path, error) });
    }
  };
  for (const path of paths) visit(path, false);
  return targets;
}

/** As `appsIn`, but throws if there is none. */
export function findApps(paths: readonly string[]): Target[] {
  const targets = appsIn(paths);
  if (targets.length > 0) return targets;
  throw new AkiraError(
    `There is no app in ${paths.join(", ")}`,
    "Give .wasm, .wat or .akpkg files, project folders, or a folder that holds some.",
  );
}
