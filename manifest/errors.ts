import type { Dialect } from "../capabilities/catalogue.ts";
import { AkiraError } from "../support/errors.ts";
import { printable } from "../support/text.ts";
import type { Diagnostic, FileWarning } from "./types.ts";

/** A refused manifest, with everything that is wrong with it. */
export class ManifestError extends AkiraError {
  override readonly name = "ManifestError";

  constructor(
    readonly faults: readonly Diagnostic[],
    /** What is known of the refused manifest, for `akira check`. */
    readonly details: Refusal = {},
  ) {
    super(
      faults.map(refusalLine).join("\n"),
      faults.map((fault) => printable(`${placeOf(fault)}: ${fault.remedy ?? ""}`)).join("\n"),
    );
  }
}

interface Refusal {
  readonly source?: "embedded" | "sidecar" | "file";
  readonly dialect?: Dialect;
  readonly warnings?: readonly FileWarning[];
}

/** Formats a fault in the device's own wording. */
export function refusalLine({ message }: Diagnostic): string {
  return `Manifest validation failed: ${printable(message)}`;
}

/** Formats a place as `app.json:3:5`, or `app.wasm, section akira-manifest, line 3`. */
export function placeOf({ file, section, line, column }: Diagnostic): string {
  if (section === undefined) return [file, line, column].filter(Boolean).join(":");
  const part = section.endsWith(".json") ? section : `section ${section}`;
  return line === undefined ? `${file}, ${part}` : `${file}, ${part}, line ${line}`;
}
