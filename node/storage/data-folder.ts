import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { OpenStorage } from "../../runtime/platform.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { fileError, readJson, writeFileAtomic } from "../files.ts";
import { DiskVolume } from "./disk-volume.ts";
import { lockFolder } from "./folder-lock.ts";
import { loadSettings, saveSettings } from "./settings-file.ts";

const MARKER = "akira-data.json";
const VERSION = 1;

/** What an atomic write leaves behind when its process is killed. */
const UNFINISHED = /^\.(writing-\d+-|(settings|akira-data)\.json\.)\d+\.tmp$/;

/** Locks a `--data` folder for one device, and makes it if need be. */
export function openDataFolder(folder: string): OpenStorage {
  const settingsFile = join(folder, "settings.json");
  return {
    close: lockAndTidy(folder),
    locate: (...path) => join(folder, ...path),
    openVolume: (onFailure) => new DiskVolume(folder, onFailure),
    loadSettings: () => loadSettings(settingsFile),
    saveSettings: (values) => saveSettings(settingsFile, values),
  };
}

/** Returns a function that unlocks the folder. */
function lockAndTidy(folder: string): () => void {
  let unlock: (() => void) | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    unlock = lockFolder(folder);
    checkVersion(join(folder, MARKER));
    for (const name of readdirSync(folder)) if (UNFINISHED.test(name)) rmSync(join(folder, name));
    return unlock;
  } catch (error) {
    unlock?.();
    throw fileError("keep data in", folder, error);
  }
}

function checkVersion(marker: string): void {
  if (!existsSync(marker)) writeFileAtomic(marker, `{ "version": ${VERSION} }\n`);
  const version = versionIn(marker);
  if (version === VERSION) return;
  if (typeof version === "number" && version > VERSION) {
    throw new AkiraError(
      `${marker} is of version ${version}, and this akira reads version ${VERSION}`,
      "Nothing was changed. Update akira, or use another folder.",
    );
  }
  throw new AkiraError(
    `${marker} is damaged: it does not give the folder's version`,
    `Nothing was changed. Restore it, or delete it if the folder is of version ${VERSION}.`,
  );
}

function versionIn(marker: string): unknown {
  try {
    const { value } = readJson(marker);
    return isRecord(value) ? value.version : undefined;
  } catch (error) {
    if (error instanceof AkiraError) return undefined;
    throw error;
  }
}
