/** Results kept on disk by the content that they were made from, for all of a user's projects. */
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { readFileLimited, writeFileAtomic } from "./files.ts";

const DIGEST_BYTES = 32;
/** The limits on each kind of result. Past either, the oldest entries are deleted. */
const MAX_ENTRIES = 256;
const MAX_BYTES = 256 * 2 ** 20;

/**
 * A file that holds the SHA-256 of a result, then the result. A failure to read or write it only
 * costs time.
 */
export class CacheEntry {
  private readonly key: string;

  /** `kind` names a folder, and ends in the version of its format. */
  constructor(
    private readonly kind: string,
    inputs: readonly (string | Uint8Array)[],
  ) {
    this.key = digestOf(Buffer.concat(inputs.map((input) => digestOf(input)))).toString("hex");
  }

  /** Returns undefined if the entry is missing or damaged. */
  read(): Uint8Array<ArrayBuffer> | undefined {
    try {
      const entry = readFileLimited(join(this.folder(), this.key), MAX_BYTES);
      const result = entry.subarray(DIGEST_BYTES) as Uint8Array<ArrayBuffer>;
      return digestOf(result).equals(entry.subarray(0, DIGEST_BYTES)) ? result : undefined;
    } catch {
      return undefined;
    }
  }

  /** Stores the parts, joined. */
  write(...parts: Uint8Array[]): void {
    try {
      const file = join(this.folder(), this.key);
      // Anything else at that path, such as a folder or a pipe, is removed.
      rmSync(file, { force: true, recursive: true });
      writeFileAtomic(file, Buffer.concat([digestOf(...parts), ...parts]));
      prune(this.folder());
    } catch {
      // The result is made again next time.
    }
  }

  private folder(): string {
    const { AKIRA_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const usual = (): string => {
      const home = process.getBuiltinModule("node:os").homedir();
      return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
    };
    const root = AKIRA_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual(), "akira");
    return join(root, this.kind);
  }
}

function prune(folder: string): void {
  const entries = readdirSync(folder)
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  for (const [rank, { path, stats }] of entries.entries()) {
    bytes += stats.size;
    if (rank >= MAX_ENTRIES || bytes > MAX_BYTES) rmSync(path, { force: true });
  }
}

/** Node's crypto takes a while to load, and a small app never needs it. */
function digestOf(...parts: (string | Uint8Array)[]): Buffer {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest();
}
