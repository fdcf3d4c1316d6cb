import type { Dialect } from "../capabilities/catalogue.ts";
import { AkiraError } from "../support/errors.ts";
import { capabilitiesLine } from "./advice.ts";
import { defaultsFor } from "./fields.ts";
import type { App, Manifest } from "./types.ts";

/** These fields are written even at their defaults, which differ between the dialects or do not exist. */
const ALWAYS_WRITTEN = ["name", "version", "capabilities", "memory_quota"];

/** Returns the text of a manifest section: lines when documented, compact JSON when shipped. */
export function formatSection(manifest: Manifest, dialect: Dialect): string {
  return dialect === "shipped"
    ? JSON.stringify(Object.fromEntries(writtenFields(manifest)))
    : formatManifest(manifest, "lines");
}

/** Returns the text of a manifest file. Names are written as they stand: translate first. */
export function formatManifest(manifest: Manifest, syntax: App["syntax"] = "json"): string {
  const lines = writtenFields(manifest).map(([key, value]) => {
    if (key === "capabilities") return capabilitiesLine(manifest.capabilities, syntax);
    return syntax === "json"
      ? `${JSON.stringify(key)}: ${JSON.stringify(value)}`
      : line(key, value);
  });
  return syntax === "json" ? `{\n  ${lines.join(",\n  ")}\n}\n` : `${lines.join("\n")}\n`;
}

/** Gives a default manifest a name that either dialect accepts once it is written down. */
export function nameable(manifest: Manifest): Manifest {
  return { ...manifest, name: manifest.name.replace(/\W/g, "_") };
}

function writtenFields(manifest: Manifest): [string, unknown][] {
  const defaults = defaultsFor("documented", "");
  return Object.entries(manifest).filter(([key, value]) => {
    if (value === undefined || key === "$schema") return false;
    return ALWAYS_WRITTEN.includes(key) || value !== defaults[key];
  });
}

function line(key: string, value: unknown): string {
  if (!/^[a-z_][a-z\d_.-]*$/.test(key)) {
    throw new AkiraError(
      `The field '${key}' cannot be written as a 'key: value' line`,
      "Rename it in lower case, or use the shipped dialect.",
    );
  }
  const isPlain =
    typeof value === "string" && /^[\p{L}\p{N}_]([^\p{C}\u2028\u2029#]*[^\p{C}\s#])?$/u.test(value);
  return `${key}: ${isPlain ? value : JSON.stringify(value)}`;
}
