import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readJson } from "../node/files.ts";
import { AkiraError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { CARGO_MANIFEST, isFile, PROJECT_FILE, SDK_MANIFEST } from "./paths.ts";

const SOURCE_FILE = /\.(c|cc|cpp)$|^Cargo\.toml$/;

/** A `manifest.json` with no source beside it is only part of an unpacked package. */
export function isProject(folder: string): boolean {
  if (isFile(join(folder, PROJECT_FILE))) return true;
  return (
    isFile(join(folder, SDK_MANIFEST)) && readdirSync(folder).some((name) => SOURCE_FILE.test(name))
  );
}

/** Whether a project is an app, and not a library or a board. A broken project may be an app. */
export function isAppProject(folder: string): boolean {
  if (!isFile(join(folder, PROJECT_FILE))) return true;
  if (readdirSync(folder).some((name) => name.startsWith("main.") || name === CARGO_MANIFEST))
    return true;
  try {
    const { value } = readJson(join(folder, PROJECT_FILE));
    return !isRecord(value) || "name" in value;
  } catch (error) {
    if (error instanceof AkiraError) return true;
    throw error;
  }
}
