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

/** Where an app's tests are kept: in a project, or else beside the file. */
export function appFolder(app: string): string {
  return isFolder(app) ? app : dirname(app);
}
