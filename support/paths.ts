/** The little that the core does with the names of files. Both kinds of slash separate folders. */

export function baseNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Returns the extension with its dot, or else an empty string. A leading dot starts no extension. */
export function extensionOf(path: string): string {
  const name = baseNameOf(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 ? name.slice(dot) : "";
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

/** Returns `clock` for `apps/clock.wasm`. */
export function stemOf(path: string): string {
  return baseNameOf(withoutExtension(path));
}

/** Joins a folder and a relative path with forward slashes, and resolves `.` and `..`. */
export function joinPath(folder: string, path: string): string {
  const root = folder.startsWith("/") ? "/" : "";
  const names: string[] = [];
  for (const name of `${folder}/${path}`.split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (!root) names.push(name);
  }
  return root + names.join("/") || ".";
}
