import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Candidate } from "../../manifest/lookup.ts";
import { MAX_APP_BYTES } from "../../manifest/module-file.ts";
import { parseApp } from "../../manifest/parse-any-app.ts";
import { type ParseOptions, sidecarPath } from "../../manifest/parse-app.ts";
import type { App, ReadOptions } from "../../manifest/types.ts";
import { MAX_JSON_BYTES } from "../../support/json.ts";
import { readFileLimited } from "../files.ts";

export interface BytesOptions extends ReadOptions, Pick<ParseOptions, "sidecar"> {}

/** Reads a `.wasm`, `.wat` or `.akpkg` file, and finds and validates its manifest. */
export async function readApp(path: string, options: ReadOptions = {}): Promise<App> {
  const bytes = readFileLimited(path, MAX_APP_BYTES);
  const beside = sidecarPath(path);
  const hasSidecar = options.manifest === undefined && beside !== path && isFile(beside);
  const sidecar = hasSidecar ? readFileLimited(beside, MAX_JSON_BYTES) : undefined;
  const app = await readAppBytes(bytes, path, { ...options, sidecar });
  return app.source === "default" && !hasSidecar ? withMisnamedSidecar(app) : app;
}

/** As `readApp`, for bytes in memory. `file` names them in messages, and names a nameless app. */
export async function readAppBytes(
  bytes: Uint8Array,
  file: string,
  options: BytesOptions = {},
): Promise<App> {
  return parseApp(bytes, file, withManifestRead(options));
}

export function withManifestRead({ manifest, ...options }: BytesOptions): ParseOptions {
  return manifest === undefined ? options : { ...options, override: readManifestFile(manifest) };
}

export function readManifestFile(file: string): Candidate {
  return { source: "file", file, bytes: readFileLimited(file, MAX_JSON_BYTES) };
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
