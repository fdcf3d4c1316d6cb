import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileError, writeFileAtomic } from "../../node/files.ts";
import { lockFolder } from "../../node/storage/folder-lock.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord, readJson } from "../../support/json.ts";

const MARKER = "akira-data.json";
const VERSION = 1;

/** What an atomic write leaves behind when its process is killed. */
const UNFINISHED = /^\.(writing-\d+-|(settings|akira-data)\.json\.)\d+\.tmp$/;

/** Takes a `--data` folder for each device, making it if need be. Gives the way to let go of them. */
export function openDataFolders(folders: readonly string[]): () => void {
  const unlocks: (() => void)[] = [];
  const release = (): void => {
    for (const unlock of unlocks) unlock();
  };
  try {
    for (const folder of folders) unlocks.push(open(folder));
  } catch (error) {
    release();
    throw error;
  }
  return release;
}

function open(folder: string): () => void {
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
