/** Names for what the viewer saves, which replace nothing on this machine. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { appFolder, seenFrom } from "../../scenario/format/paths.ts";
import { freshName } from "../file-names.ts";
import type { TestPlace } from "../session.ts";

export function freshNameIn(folder: string, stem: string, extension: string): string {
  return freshName(stem, extension, (name) => existsSync(join(folder, name)));
}

/** Returns the place for a test that is kept with this app. */
export function placeBeside(app: string): TestPlace {
  const folder = appFolder(app);
  return { nameOf: seenFrom(folder), isTaken: (name) => existsSync(join(folder, name)) };
}
