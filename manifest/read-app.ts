import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { readFileLimited } from "../node/files.ts";
import { MAX_JSON_BYTES } from "../support/json.ts";
import { ManifestError } from "./errors.ts";
import { type Candidate, chooseManifest } from "./lookup.ts";
import { formatOf, inspectModule, MAX_APP_BYTES } from "./module-file.ts";
import { binaryOf, ENTRY, readPackage } from "./package.ts";
import type { App, ReadOptions } from "./types.ts";

export interface ParseOptions extends ReadOptions {
  /** The content of the manifest that lies beside the app. */
  readonly sidecar?: Uint8Array;
}

/** Reads a `.wasm`, `.wat` or `.akpkg` file, and finds and validates its manifest. */
export async function readApp(path: string, options: ReadOptions = {}): Promise<App> {
  const bytes = readFileLimited(path, MAX_APP_BYTES);
  const beside = sidecarPath(path);
  const hasSidecar = options.manifest === undefined && beside !== path && isFile(beside);
  const sidecar = hasSidecar ? readFileLimited(beside, MAX_JSON_BYTES) : undefined;
  const app = await parseApp(bytes, path, { ...options, sidecar });
  return app.source === "default" && !hasSidecar ? withMisnamedSidecar(app) : app;
}

/** As `readApp`, for bytes in memory. `file` names them in messages, and names a nameless app. */
export async function parseApp(
  bytes: Uint8Array,
  file: string,
  options: ParseOptions = {},
): Promise<App> {
  if (formatOf(bytes) !== "wat") return parseAppSync(bytes, file, options);
  const { compileWat } = await import("../wasm/wat/compile.ts");
  const { placeInWat } = await import("./wat-places.ts");
  const compiled = await compileWat(bytes, file);
  try {
    const app = parseAppSync(compiled.wasm, file, options);
    return { ...app, warnings: placeInWat(app.warnings, compiled) };
  } catch (error) {
    if (!(error instanceof ManifestError)) throw error;
    const warnings = placeInWat(error.details.warnings ?? [], compiled);
    throw new ManifestError(placeInWat(error.faults, compiled), { ...error.details, warnings });
  }
}

/** As `parseApp`, for binary modules and packages only. */
export function parseAppSync(bytes: Uint8Array, file: string, options: ParseOptions = {}): App {
  const { wasm, sidecar } = unwrap(bytes, file, options.sidecar);
  const { sections, importDialect } = inspectModule(wasm, file);
  const embedded = sections.map(({ name, dialect, content }): Candidate => {
    return { source: "embedded", file, section: name, dialect, bytes: content };
  });
  const candidates =
    options.manifest === undefined
      ? [...embedded, ...(sidecar ? [sidecar] : [])]
      : [readManifestFile(options.manifest)];
  const circumstances = { ...options, stem: stemOf(file), importDialect };
  return { file, wasm, ...chooseManifest(file, candidates, circumstances) };
}

export function readManifestFile(file: string): Candidate {
  return { source: "file", file, bytes: readFileLimited(file, MAX_JSON_BYTES) };
}

/** `clock.json` for `clock.wasm`. */
export function sidecarPath(file: string): string {
  return `${file.slice(0, file.length - extname(file).length)}.json`;
}

export function stemOf(file: string): string {
  return basename(file, extname(file));
}

function unwrap(
  bytes: Uint8Array,
  file: string,
  beside: Uint8Array | undefined,
): { wasm: Uint8Array; sidecar?: Candidate } {
  if (formatOf(bytes) !== "package") {
    const sidecar =
      beside && ({ source: "sidecar", file: sidecarPath(file), bytes: beside } as const);
    return { wasm: bytes, sidecar };
  }
  const entries = readPackage(bytes, file);
  const manifest = entries.get(ENTRY.manifest) ?? new Uint8Array();
  return {
    wasm: binaryOf(entries),
    sidecar: { source: "sidecar", file, section: ENTRY.manifest, bytes: manifest },
  };
}

/** The SDK's projects keep a `manifest.json`, which is easily taken for a sidecar. */
function withMisnamedSidecar(app: App): App {
  const file = ["manifest.json", "app.json"]
    .map((name) => join(dirname(app.file), name))
    .find(isFile);
  if (file === undefined) return app;
  const message = `this is not the sidecar of ${basename(app.file)}, which has no manifest`;
  const remedy = `Rename it to ${basename(sidecarPath(app.file))}, or pass it with --manifest.`;
  return {
    ...app,
    warnings: [...app.warnings, { code: "sidecar-ignored", file, message, remedy }],
  };
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
