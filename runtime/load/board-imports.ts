/** Which imports a board's build of the firmware has. */
import { compareVersions, type Firmware } from "../../capabilities/firmware.ts";
import {
  FAMILY_ENTRIES,
  type ImportFamily,
  type ImportFamilyInfo,
} from "../../capabilities/import-families.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { HostFunction } from "../../host-bindings/define.ts";

export interface LeftOut extends ImportFamilyInfo {
  readonly family: ImportFamily;
}

/** A lenient profile has the build of the release that it warns of. */
export function familiesLeftOut({ imports, display }: Hardware, firmware: Firmware): LeftOut[] {
  const release = firmware.version ?? firmware.warnsOf?.release ?? "0";
  const has = (family: ImportFamily): boolean => {
    const setting = imports?.[family] ?? (family !== "display" || display !== null);
    if (typeof setting === "boolean") return setting;
    const known = Object.keys(setting).filter((each) => compareVersions(each, release) <= 0);
    return setting[known.sort(compareVersions).at(-1) ?? ""] ?? true;
  };
  return FAMILY_ENTRIES.flatMap(([family, info]) => (has(family) ? [] : [{ ...info, family }]));
}

/** Returns the family that takes this import with it. No build has the imports of the documents. */
export function leftOutWith(host: HostFunction, leftOut: readonly LeftOut[]): LeftOut | undefined {
  if (host.since === "docs") return undefined;
  return leftOut.find(
    ({ family, imports }) => imports?.includes(host.name) ?? family === host.family,
  );
}
