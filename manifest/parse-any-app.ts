import { ManifestError } from "./errors.ts";
import { formatOf } from "./module-file.ts";
import { type ParseOptions, parseAppSync } from "./parse-app.ts";
import type { App } from "./types.ts";

/** As `parseAppSync`, for WebAssembly text too. The assembler loads on first use, and never in a page. */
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
