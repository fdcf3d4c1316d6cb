import { extname } from "node:path";
import type { Dialect } from "../../capabilities/catalogue.ts";
import { ManifestError } from "../../manifest/errors.ts";
import { type Choice, chooseManifest } from "../../manifest/lookup.ts";
import { formatOf, MAX_APP_BYTES } from "../../manifest/module-file.ts";
import type { App, Diagnostic, FileWarning, Manifest, ReadOptions } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { stemOf } from "../../support/paths.ts";
import { readFileLimited } from "../files.ts";
import { readApp, readManifestFile } from "./read-app.ts";

export interface CheckResult {
  readonly file: string;
  readonly valid: boolean;
  /** `file` is also the source of a file that cannot be read at all. */
  readonly source: App["source"];
  readonly dialect: Dialect | null;
  readonly manifest: Manifest | null;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly FileWarning[];
  /** What was refused: a manifest that breaks the rules, or a file that is no app or manifest. */
  readonly refused?: "manifest" | "file";
}

const APP_EXTENSIONS = [".wasm", ".wat", ".akpkg", ".aot"];

/** Reads a manifest that stands alone. Throws a `ManifestError`. */
export function readManifest(file: string, options: ReadOptions = {}): Choice {
  return chooseManifest(file, [readManifestFile(file)], { ...options, stem: stemOf(file) });
}

/** Validates an app or a bare manifest. Bad input is a result, not an exception. */
export function checkFile(file: string, options: ReadOptions = {}): Promise<CheckResult> {
  return resultOf(file, () => (isApp(file) ? readApp(file, options) : readManifest(file, options)));
}

/** Turns the outcome of `read`, or what it throws, into a result. */
export async function resultOf(
  file: string,
  read: () => Choice | Promise<Choice>,
): Promise<CheckResult> {
  try {
    const { source, dialect, manifest, warnings } = await read();
    return { file, valid: true, source, dialect, manifest, errors: [], warnings };
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
    const refusal = { file, valid: false, source: "file", dialect: null, manifest: null } as const;
    if (error instanceof ManifestError) {
      const { source = "file", dialect = null, warnings = [] } = error.details;
      return { ...refusal, source, dialect, errors: error.faults, warnings, refused: "manifest" };
    }
    const errors = [{ file, message: error.message, remedy: error.remedy }];
    return { ...refusal, errors, warnings: [], refused: "file" };
  }
}

export function isApp(file: string): boolean {
  if (APP_EXTENSIONS.includes(extname(file).toLowerCase())) return true;
  return formatOf(readFileLimited(file, MAX_APP_BYTES)) !== "other";
}
