import type { Dialect } from "../capabilities/catalogue.ts";
import { ManifestError } from "./errors.ts";
import { parseAppSync } from "./parse-app.ts";
import { withManifestSection } from "./sections.ts";
import { type Translation, translateManifest } from "./translate.ts";
import type { App, Diagnostic, FileWarning, ReadOptions } from "./types.ts";
import { formatSection } from "./write.ts";

export interface EmbedOptions extends Pick<ReadOptions, "lenient"> {
  /** The dialect to embed in. Default: the manifest's own. */
  readonly dialect?: Dialect;
}

/**
 * Returns the app with its manifest as the module's only manifest section. The result is read back,
 * so its warnings are about what a device will get. Throws if the dialect cannot hold the manifest.
 */
export function embedManifest(
  app: Pick<App, "file" | "wasm" | "manifest" | "dialect" | "manifestFile">,
  { dialect = app.dialect, lenient }: EmbedOptions = {},
): App {
  const { manifest, changes } = inDialect(app, dialect);
  const wasm = withManifestSection(app.wasm, dialect, formatSection(manifest, dialect));
  // Places in the new section would mean nothing to whoever wrote the manifest.
  const atSource = ({ message, remedy }: Diagnostic): Diagnostic => {
    return { file: app.manifestFile, message, remedy };
  };
  try {
    const embedded = parseAppSync(wasm, app.file, { lenient });
    const notes = changes.map(
      (message): FileWarning => ({ code: "manifest-translated", file: app.manifestFile, message }),
    );
    const own = embedded.warnings.map((each) => ({ code: each.code, ...atSource(each) }));
    return { ...embedded, warnings: [...notes, ...own] };
  } catch (error) {
    if (!(error instanceof ManifestError)) throw error;
    throw new ManifestError(
      error.faults.map((fault) => {
        return atSource({ ...fault, message: `${fault.message} in the ${dialect} dialect` });
      }),
    );
  }
}

/** A shipped manifest is translated too, since a documented name in it grants nothing on a device. */
export function inDialect(app: Pick<App, "manifest" | "dialect">, to: Dialect): Translation {
  const staysDocumented = to === "documented" && app.dialect === "documented";
  return staysDocumented
    ? { manifest: app.manifest, changes: [] }
    : translateManifest(app.manifest, to);
}
