import { toBase64 } from "../support/bytes.ts";
import { stemOf, withoutExtension } from "../support/paths.ts";
import { type Candidate, chooseManifest } from "./lookup.ts";
import { formatOf, inspectModule } from "./module-file.ts";
import { binaryOf, ENTRY, readPackage } from "./package.ts";
import type { App, ReadOptions } from "./types.ts";

export interface ParseOptions extends Omit<ReadOptions, "manifest"> {
  /** No file is read here: pass its content as `override`. */
  readonly manifest?: never;
  /** A manifest to use instead of the app's own. */
  readonly override?: Candidate;
  /** The content of the manifest that lies beside the app. */
  readonly sidecar?: Uint8Array;
}

/** Finds and validates the manifest of a module or a package. `file` names it in messages, and names a nameless app. */
export function parseAppSync(bytes: Uint8Array, file: string, options: ParseOptions = {}): App {
  const { wasm, sidecar, model } = unwrap(bytes, file, options.sidecar);
  const { sections, importDialect } = inspectModule(wasm, file);
  const embedded = sections.map(({ name, dialect, content }): Candidate => {
    return { source: "embedded", file, section: name, dialect, bytes: content };
  });
  const candidates = options.override
    ? [options.override]
    : [...embedded, ...(sidecar ? [sidecar] : [])];
  const circumstances = { ...options, stem: stemOf(file), importDialect };
  return {
    file,
    wasm,
    ...(wasm !== bytes && { isPackaged: true }),
    ...(model && { model: toBase64(model) }),
    ...chooseManifest(file, candidates, circumstances),
  };
}

/** Returns `clock.json` for `clock.wasm`. */
export function sidecarPath(file: string): string {
  return `${withoutExtension(file)}.json`;
}

function unwrap(
  bytes: Uint8Array,
  file: string,
  beside: Uint8Array | undefined,
): { wasm: Uint8Array; sidecar?: Candidate; model?: Uint8Array } {
  if (formatOf(bytes) !== "package") {
    const sidecar =
      beside && ({ source: "sidecar", file: sidecarPath(file), bytes: beside } as const);
    return { wasm: bytes, sidecar };
  }
  const entries = readPackage(bytes, file);
  const manifest = entries.get(ENTRY.manifest) ?? new Uint8Array();
  return {
    wasm: binaryOf(entries),
    model: entries.get(ENTRY.model),
    sidecar: { source: "sidecar", file, section: ENTRY.manifest, bytes: manifest },
  };
}
