import type { KeyObject } from "node:crypto";
import { embedManifest, inDialect } from "../../manifest/embed.ts";
import { inspectModule } from "../../manifest/module-file.ts";
import { ENTRY, writePackage } from "../../manifest/package.ts";
import type { App, FileWarning } from "../../manifest/types.ts";
import { formatManifest, nameable } from "../../manifest/write.ts";
import { encodeUtf8 } from "../../support/bytes.ts";
import { formatBytes } from "../../support/units.ts";
import type { Warn } from "../../support/warnings.ts";
import { signatureFor } from "./signature.ts";

export interface PackOptions {
  /** An Ed25519 private key to sign with. */
  readonly key?: KeyObject;
  /** Stored as `model.tflite`, and signed. */
  readonly model?: Uint8Array;
  /** Stored as `icon_32.bmp`. */
  readonly icon?: Uint8Array;
}

export interface Packed {
  readonly bytes: Uint8Array;
  readonly warnings: readonly FileWarning[];
}

/** The largest module that a device's installer takes in a default build. */
const MAX_MODULE_BYTES = 1024 * 1024;
const MAX_READ_MANIFEST_BYTES = 4095;

/** Builds a package, whose bytes depend only on the app and the options. */
export function packApp(app: App, { key, model, icon }: PackOptions = {}): Packed {
  const { sections, importDialect } = inspectModule(app.wasm, app.file);
  const dialect = importDialect === "shipped" ? "shipped" : app.dialect;
  const { manifest, changes } = inDialect(app, dialect);
  // A section outranks manifest.json, so one that was overridden has to be replaced.
  const isOverridden = sections.length > 0 && app.source !== "embedded";
  const wasm = isOverridden ? embedManifest(app, { dialect, lenient: true }).wasm : app.wasm;
  const json = encodeUtf8(formatManifest(app.source === "default" ? nameable(manifest) : manifest));

  const entries = new Map<string, Uint8Array>([
    [ENTRY.manifest, json],
    [ENTRY.wasm, wasm],
  ]);
  if (model) entries.set(ENTRY.model, model);
  if (icon) entries.set(ENTRY.icon, icon);
  if (key) entries.set(ENTRY.signature, signatureFor(entries, key));

  const warnings: FileWarning[] = changes.map((message) => ({
    code: "manifest-translated",
    file: app.manifestFile,
    message,
  }));
  const warn: Warn = (code, message, remedy) => {
    warnings.push({ code, file: app.file, message, remedy });
  };
  if (app.source === "default") {
    warn(
      "manifest-missing",
      "it has no manifest, so the package grants it nothing",
      "Give one with --manifest.",
    );
  }
  if (wasm.length > MAX_MODULE_BYTES) {
    warn(
      "module-too-large",
      `the module is ${formatBytes(wasm.length)}, and a device takes ${formatBytes(MAX_MODULE_BYTES)}`,
      "Strip its debug information, or build it with -Oz.",
    );
  }
  if (json.length > MAX_READ_MANIFEST_BYTES) {
    warn(
      "manifest-too-large",
      "a device skips the name and version in a manifest of 4 KiB or more",
      "Shorten it.",
    );
  }
  return { bytes: writePackage(entries), warnings };
}
