import { type Dialect, spell } from "../../capabilities/catalogue.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import { CAPABILITY_NAMES, expand, isDocumentedName } from "../../capabilities/names.ts";
import { nearest } from "../../support/nearest.ts";
import { listed } from "../../support/text.ts";
import { type Finding, fault, shown, warning } from "./finding.ts";

export interface CapabilityRules {
  readonly dialect: Dialect;
  readonly firmware: Firmware;
  readonly lenient: boolean;
  /** The app is written for the shipped firmware, where documented names grant nothing. */
  readonly forDevice: boolean;
}

/** This limit is above the number of known names, so an unknown one is never crowded out. */
const MAX_FINDINGS = 100;

export function checkCapabilities(names: unknown, rules: CapabilityRules): Finding[] {
  const findings = new Map<string, Finding>();
  for (const [index, name] of Array.isArray(names) ? names.entries() : []) {
    if (typeof name !== "string" || findings.has(name)) continue;
    const finding = checkName(name, index, rules);
    if (finding && findings.set(name, finding).size === MAX_FINDINGS) break;
  }
  return [...findings.values()];
}

function checkName(name: string, index: number, rules: CapabilityRules): Finding | undefined {
  const { dialect, firmware, lenient, forDevice } = rules;
  const path = ["capabilities", index];
  const isRelease = firmware.version !== undefined;
  const grants = expand(name);
  if (grants === undefined) {
    const message = `unknown capability ${shown(name)}`;
    const remedy = spellingFor(name, dialect);
    if (lenient || isRelease)
      return warning("capability-unknown", path, `${message} is ignored`, remedy);
    return fault(path, message, remedy);
  }
  if (grants.length === 0) return undefined;
  if (isDocumentedName(name) && (forDevice || isRelease)) {
    const where = isRelease ? `firmware ${firmware.name}` : "a device";
    const names = grants.filter((each) => expand(spell(each, "shipped"), firmware));
    const remedy = `Write ${listed(names.map((each) => `'${spell(each, "shipped")}'`))}.`;
    return warning(
      "capability-ineffective",
      path,
      `capability '${name}' grants nothing on ${where}`,
      remedy,
    );
  }
  if (expand(name, firmware) !== undefined) return undefined;
  const message = `capability '${name}' grants nothing on firmware ${firmware.name}`;
  return warning("capability-ineffective", path, message, "Remove it, or run on newer firmware.");
}

function spellingFor(name: string, dialect: Dialect): string {
  const own = CAPABILITY_NAMES.filter(
    (each) => isDocumentedName(each) === (dialect === "documented"),
  );
  const meant = nearest(name, own) ?? nearest(name, CAPABILITY_NAMES);
  if (meant !== undefined) return `Did you mean '${meant}'?`;
  const choices = own.filter((each) => !each.includes("*") || each === "settings.*");
  return `Remove it, or choose from: ${choices.join(", ")}.`;
}
