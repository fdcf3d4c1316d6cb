/** Results kept by the content that they were made from, for all of a user's projects. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { AkiraError } from "../../../support/errors.ts";
import { writeFileAtomic } from "../../../support/files.ts";

/** An entry is the SHA-256 of the result, then the result. */
const FORMAT = "components-1";
const DIGEST_BYTES = 32;

/** A damaged entry is made again, and a folder that cannot be written only costs time. */
export async function cached(
  inputs: readonly (string | Uint8Array)[],
  make: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const key = digestOf(Buffer.concat(inputs.map(digestOf))).toString("hex");
  const file = join(cacheFolder(), FORMAT, key);
  const kept = read(file);
  if (kept) return kept;
  const made = await make();
  try {
    writeFileAtomic(file, Buffer.concat([digestOf(made), made]));
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
  }
  return made;
}

function read(file: string): Uint8Array | undefined {
  try {
    const entry = readFileSync(file);
    const result = entry.subarray(DIGEST_BYTES);
    return digestOf(result).equals(entry.subarray(0, DIGEST_BYTES)) ? result : undefined;
  } catch {
    return undefined;
  }
}

function cacheFolder(): string {
  const { AKIRA_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return AKIRA_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "akira");
}

function digestOf(data: string | Uint8Array): Buffer {
  return createHash("sha256").update(data).digest();
}
