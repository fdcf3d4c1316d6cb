/** What earlier builds left behind, and whether it is still current. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../../node/files.ts";
import { packagePath } from "../../node/package.ts";
import { isRecord } from "../../support/json.ts";
import { isFile, stampOf, statOf } from "../paths.ts";
import type { Project } from "../types.ts";

const FORMAT = 1;

/** A result is current if it was made by the same `recipe`, and each file still has its stamp. */
export interface Receipt {
  readonly format: typeof FORMAT;
  readonly recipe: string;
  readonly stamps: Readonly<Record<string, string>>;
}

export function readReceipt(file: string): Receipt | undefined {
  try {
    const receipt = JSON.parse(readFileSync(file, "utf8"));
    return receipt.format === FORMAT && isRecord(receipt.stamps) ? receipt : undefined;
  } catch {
    return undefined;
  }
}

export function holds(receipt: Receipt | undefined, recipe: string): receipt is Receipt {
  return (
    receipt?.recipe === recipe &&
    Object.entries(receipt.stamps).every(([path, stamp]) => stampOf(path) === stamp)
  );
}

export function writeReceipt(
  file: string,
  recipe: string,
  stamps: Iterable<[string, string]>,
): void {
  const receipt: Receipt = { format: FORMAT, recipe, stamps: Object.fromEntries(stamps) };
  writeFileAtomic(file, JSON.stringify(receipt));
}

/** A file that is already right is left alone, so that no watcher fires. */
export function writeIfChanged(path: string, bytes: Uint8Array): void {
  const isRight =
    isFile(path) && statOf(path)?.size === bytes.length && readFileSync(path).equals(bytes);
  if (!isRight) writeFileAtomic(path, bytes);
}

/** One project, for one board and mode, as it is built. */
export class BuildRecord {
  /** The folder for intermediate files. */
  readonly folder: string;
  private readonly receiptFile: string;
  private readonly moduleFile: string;
  private readonly stamps = new Map<string, string>();
  private readonly startedAt = Date.now();

  constructor(readonly project: Project) {
    const { dist, board, mode, analyses, component } = project;
    const name = [board.id, mode, ...analyses, ...(component ? ["component"] : [])].join("-");
    this.folder = join(dist, ".akira", name.replace(/[^\w-]/g, "-"));
    this.receiptFile = join(this.folder, "build.json");
    this.moduleFile = join(this.folder, "module.bin");
  }

  /** Returns the last build's module, if nothing that went into it has changed. */
  recall(): Uint8Array | undefined {
    const isCurrent = holds(readReceipt(this.receiptFile), this.recipe());
    return isCurrent ? readFileSync(this.moduleFile) : undefined;
  }

  /** Returns the files that the last build read or wrote, whether or not it succeeded. */
  lastFiles(): string[] {
    return Object.keys(readReceipt(this.receiptFile)?.stamps ?? {});
  }

  /** Notes a file that the build depends on, as it was before it is read. */
  use(path: string): string {
    const stamp = this.stamps.get(path) ?? stampOf(path);
    this.stamps.set(path, stamp);
    return stamp;
  }

  /**
   * As `use`, for a file that is known only once a compiler has read it, and may have been saved
   * since.
   */
  used(path: string): string {
    const wasSaved = (statOf(path)?.ctimeMs ?? 0) > this.startedAt;
    if (wasSaved && !this.stamps.has(path)) this.stamps.set(path, "unknown");
    return this.use(path);
  }

  /**
   * Writes one of the build's own files. One that is already right is left alone, and keeps its
   * stamp.
   */
  write(path: string, content: string | Uint8Array): void {
    writeIfChanged(path, Buffer.from(content));
    this.stamps.set(path, stampOf(path));
  }

  /**
   * Saves the record. Without a module the build failed, and only its files are remembered, for
   * watchers.
   */
  finish(wasm: Uint8Array | undefined): void {
    if (wasm) this.write(this.moduleFile, wasm);
    writeReceipt(this.receiptFile, wasm ? this.recipe() : "", this.stamps);
  }

  private recipe(): string {
    const akira = stampOf(packagePath("dist", "bin", "akira.cjs"));
    return JSON.stringify({ ...this.project, notes: undefined, akira });
  }
}
