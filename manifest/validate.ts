import type { Dialect } from "../capabilities/catalogue.ts";
import { firmwareNamed } from "../capabilities/firmware.ts";
import type { Warning } from "../support/warnings.ts";
import { dialectNamed, dialectOfNames } from "./dialect.ts";
import { defaultsFor } from "./fields.ts";
import { parseWritten } from "./parse-written.ts";
import { checkCapabilities } from "./rules/capabilities.ts";
import { checkDocumented } from "./rules/documented.ts";
import { type Fields, type Finding, without } from "./rules/finding.ts";
import { checkShipped, DROPPED } from "./rules/shipped.ts";
import { checkVersionGates } from "./rules/version-gates.ts";
import type { App, Diagnostic, FileWarning, Manifest, ReadOptions } from "./types.ts";
import type { Flaw } from "./written.ts";

/** A manifest's bytes and where they were found. */
export interface ManifestText {
  readonly bytes: Uint8Array;
  readonly file: string;
  /** The custom section or package entry, when the manifest is not the whole file. */
  readonly section?: string;
  /** The dialect, where a section's name determines it. */
  readonly dialect?: Dialect;
}

export interface Circumstances extends Pick<ReadOptions, "lenient" | "firmware"> {
  /** The name of an app whose manifest gives none. */
  readonly stem: string;
  /** The dialect that the module's imports imply. */
  readonly importDialect?: Dialect;
}

export interface Verdict extends Pick<App, "dialect" | "syntax" | "warnings"> {
  /**
   * The manifest with defaults filled in. Absent when nothing usable is left, as a device would find
   * too.
   */
  readonly manifest?: Manifest;
  readonly faults: readonly Diagnostic[];
  /** Whether a version gate is among the faults. `--lenient` does not lift one. */
  readonly gated: boolean;
}

const MAX_DIAGNOSTICS = 100;

/** Applies every rule and never throws for a bad manifest. */
export function validateManifest(text: ManifestText, circumstances: Circumstances): Verdict {
  const { file, section } = text;
  const { stem, importDialect, lenient = false } = circumstances;
  const firmware = firmwareNamed(circumstances.firmware);
  const { syntax, fields: written, flaws, positionOf, numeralOf } = parseWritten(text.bytes);
  const dialect =
    text.dialect ??
    dialectNamed(written?.dialect) ??
    dialectOfNames(written?.capabilities) ??
    importDialect ??
    "documented";
  const faults: Diagnostic[] = [];
  const warnings: FileWarning[] = [];

  for (const flaw of flaws) {
    const { kind, line, column, remedy } = flaw;
    const diagnostic = { message: flaw.message, remedy, file, section, line, column };
    const isSloppy = kind === "slip" || kind === "repeated-key";
    if (kind === "syntax" || (isSloppy && dialect === "documented")) {
      faults.push(diagnostic);
    } else if (dialect === "shipped") {
      warnings.push({ ...diagnostic, ...asDeviceSees(flaw) });
    }
  }
  if (written === undefined) return { dialect, syntax, faults, warnings, gated: false };
  if (dialect === "shipped" && syntax === "lines") {
    const remedy = "Write it as JSON, or let `akira embed` write it.";
    warnings.push({
      code: "manifest-dropped",
      message: `${DROPPED}: it is not JSON`,
      remedy,
      file,
      section,
    });
  }

  const { fields, findings } =
    dialect === "shipped"
      ? checkShipped(written, numeralOf)
      : { fields: written, findings: checkDocumented(written) };
  const forDevice = dialect === "shipped" || importDialect === "shipped";
  const names = checkCapabilities(fields.capabilities, { dialect, firmware, lenient, forDevice });
  const gates = checkVersionGates(fields, firmware);
  for (const finding of [...findings, ...names, ...gates]) {
    if ((isFault(finding) ? faults : warnings).length === MAX_DIAGNOSTICS) continue;
    const { path, message, remedy } = finding;
    const diagnostic = { message, remedy, file, section, ...positionOf(path) };
    if (finding.severity === "fault") faults.push(diagnostic);
    else warnings.push({ code: finding.code, ...diagnostic });
  }

  const usable = findings.some(isFault) ? salvage(fields, dialect) : fields;
  // `dialect` is about the file, and would be wrong in a translation.
  const kept = Object.entries(usable ?? {}).filter(
    ([key, value]) => key !== "dialect" || !dialectNamed(value),
  );
  const manifest = usable && { ...defaultsFor(dialect, stem), ...Object.fromEntries(kept) };
  faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return { manifest, dialect, syntax, faults, warnings, gated: gates.some(isFault) };
}

function isFault({ severity }: Finding): boolean {
  return severity === "fault";
}

function asDeviceSees({ kind, message }: Flaw): Warning {
  if (kind === "unportable") return { code: "manifest-dropped", message: `${DROPPED}: ${message}` };
  const outcome = kind === "misread" ? "" : "; a device lets that pass";
  return { code: "manifest-sloppy", message: message + outcome };
}

/**
 * Returns the fields that `--lenient` runs with. The firmware drops a faulty manifest of its own
 * dialect whole.
 */
function salvage(written: Fields, dialect: Dialect): Fields | undefined {
  if (dialect === "shipped") return undefined;
  const { fields, findings } = checkShipped(written);
  const faults = findings.filter(isFault);
  // Without its policy the app would reach more hosts, not fewer.
  const losesPolicy = faults.some(({ path }) => path[0] === "network_policy");
  return losesPolicy ? undefined : without(fields, faults);
}
