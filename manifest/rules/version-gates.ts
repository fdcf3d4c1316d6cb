import type { Firmware } from "../../capabilities/firmware.ts";
import { type Fields, type Finding, fault, shown, warning } from "./finding.ts";

/** The host interface that every release so far provides. */
const ABI = { major: 1, minor: 0 } as const;

/** They refuse only under a release that reads them. */
export function checkVersionGates(fields: Fields, firmware: Firmware): Finding[] {
  const version = firmware.features.includes("version-gates") ? firmware.version : undefined;
  const findings: Finding[] = [];
  const [major = ABI.major, minor = 0] = numbersOf(fields.abi).map((part) => part % 256);
  if (major !== ABI.major || minor > ABI.minor) {
    const provided = `${ABI.major}.${ABI.minor}`;
    const isRefused = major !== ABI.major && version !== undefined;
    const message = `abi is ${shown(fields.abi)}, but the firmware provides ${provided}`;
    const remedy = `Build the app for ABI ${provided}.`;
    findings.push(
      isRefused
        ? fault(["abi"], message, remedy)
        : warning("abi-mismatch", ["abi"], message, remedy),
    );
  }
  const wanted = fields.min_akiraos_version;
  if (version !== undefined && isNewer(numbersOf(wanted), numbersOf(version))) {
    const message = `min_akiraos_version ${shown(wanted)} is newer than firmware ${version}`;
    findings.push(fault(["min_akiraos_version"], message, "Lower it, or leave out --firmware."));
  }
  return findings;
}

/**
 * Parses a version as the firmware does: trailing text is ignored, and without a leading number
 * there is none.
 */
function numbersOf(version: unknown): number[] {
  const [numbers] = (typeof version === "string" && /^\d+(\.\d+){0,2}/.exec(version)) || [];
  return numbers?.split(".").map(Number) ?? [];
}

function isNewer(wanted: readonly number[], present: readonly number[]): boolean {
  const differences = wanted.map((part, index) => part - (present[index] ?? 0));
  return (differences.find((difference) => difference !== 0) ?? 0) > 0;
}
