import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The licence of each package that these modules come from. Whoever shares a bundle must pass them on. */
export function licencesOf(moduleIds: readonly string[]): string {
  const folders = new Map<string, string>();
  for (const id of moduleIds) {
    const [folder, name] = PACKAGE_FOLDER.exec(id) ?? [];
    if (folder && name) folders.set(name.replace("\\", "/"), folder);
  }
  const notices = [...folders]
    .sort()
    .map(([name, folder]) => `${name}:\n\n${readFileSync(licenceFileOf(folder), "utf8").trim()}`);
  return [
    "The player is akira's, under the Apache License 2.0. It includes these packages.",
    ...notices,
  ].join("\n\n");
}

export function licenceFileOf(packageFolder: string): string {
  const file = readdirSync(packageFolder).find((each) => /^licen[cs]e/i.test(each));
  if (file === undefined) throw new Error(`${packageFolder} has no licence file`);
  return join(packageFolder, file);
}
