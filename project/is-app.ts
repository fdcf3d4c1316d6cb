import { readdirSync } from "node:fs";
import { join } from "node:path";
import { AkiraError } from "../support/errors.ts";
import { isRecord, readJson } from "../support/json.ts";
import { PROJECT_FILE } from "./paths.ts";

/** Whether a folder's `akira.json` is an app's, and not a library's or a board's. A broken one may be. */
export function isAppProject(folder: string): boolean {
  if (readdirSync(folder).some((name) => name.startsWith("main."))) return true;
  try {
    const { value } = readJson(join(folder, PROJECT_FILE));
    return !isRecord(value) || "name" in value;
  } catch (error) {
    if (error instanceof AkiraError) return true;
    throw error;
  }
}
