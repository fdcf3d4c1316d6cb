import { existsSync } from "node:fs";
import type { SettingValues } from "../../devices/storage.ts";
import { decodeUtf8, encodeUtf8, isUtf8 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { readJson, writeFileAtomic } from "../files.ts";

const FILE_VERSION = 1;
const MAX_FILE_BYTES = 1 << 20;

export function loadSettings(path: string): SettingValues {
  if (!existsSync(path)) return new Map();
  const refuse = (cause: string) =>
    new AkiraError(`Cannot read ${path}: ${cause}`, "Repair it, or delete it to start afresh.");
  const file = readJson(path, MAX_FILE_BYTES).value;
  if (!isRecord(file) || file.version !== FILE_VERSION || !isRecord(file.settings)) {
    throw refuse(`it is not a settings file of version ${FILE_VERSION}`);
  }
  return new Map(
    Object.entries(file.settings).map(([key, value]) => {
      if (Array.isArray(value)) return [key, Uint8Array.from(value)];
      if (typeof value === "object") throw refuse(`the value of '${key}' is not text`);
      return [key, encodeUtf8(String(value))];
    }),
  );
}

/** A value that is not UTF-8 is kept as a list of bytes. */
export function saveSettings(path: string, values: SettingValues): void {
  const entries = [...values].map(([key, value]) => [
    key,
    isUtf8(value) ? decodeUtf8(value) : [...value],
  ]);
  const file = { version: FILE_VERSION, settings: Object.fromEntries(entries) };
  writeFileAtomic(path, `${JSON.stringify(file, null, 2)}\n`);
}
