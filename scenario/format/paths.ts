import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { isFolder } from "../../project/paths.ts";
import type { PathNamer } from "./origin.ts";

/** Names paths as a scenario in `folder` does, with forward slashes. */
export function seenFrom(folder: string): PathNamer {
  return (path) => {
    const written = relative(resolve(folder), resolve(path)) || ".";
    return isAbsolute(written) ? written : written.split(sep).join("/");
  };
}

/** Returns the folder for an app's tests: its project's, or else the one that holds the file. */
export function appFolder(app: string): string {
  return isFolder(app) ? app : dirname(app);
}
