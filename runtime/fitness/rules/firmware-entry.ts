import { listed } from "../../../support/text.ts";
import { exportedIndex, importsOf, memoriesOf } from "../../../wasm/module.ts";
import { defectWarning } from "../../load/defect-warning.ts";
import { ENTRY_NAMES, findEntryPoints, planEntries } from "../../load/entry.ts";
import { hostsUsed } from "../host-calls.ts";
import type { Candidate, FitnessRule, Obstacle } from "../rule.ts";

export const firmwareEntry: FitnessRule = {
  id: "firmware-entry",
  severity: "high",
  explanation:
    "The module has no entry that the named firmware calls, or has an `_initialize` that it skips. Low if nothing is lost by that.",
  remedy: "Link it with --export=main.",
  check(candidate) {
    const { hasEntry, ignored } = planEntries(candidate.module, candidate.firmware);
    const obstacles = [...ignoredExports(candidate, ignored), ...uncallableMain(candidate)];
    if (hasEntry || ignored.some((name) => ENTRY_NAMES.includes(name))) return obstacles;
    const message = `it exports no ${listed(ENTRY_NAMES, "or")}, so it stops at once`;
    return [...obstacles, { code: "no-entry", message }];
  },
};

function ignoredExports(candidate: Candidate, names: readonly string[]): Obstacle[] {
  const { app, module, firmware, usage } = candidate;
  // No release runs a component, or has the imports that the documents' `_start` goes with.
  if (app.core || hostsUsed(candidate).some(({ since }) => since === "docs")) return [];
  return names.flatMap((name) => {
    const warning = defectWarning(firmware, "entry-ignored", { detail: name });
    if (!warning) return [];
    if (!firmware.defects.includes("entry-ignored")) return { ...warning, severity: "low" };
    const isEntry = ENTRY_NAMES.includes(name);
    const loss = isEntry ? "its only entry" : "which runs its constructors";
    const message = `firmware ${firmware.name} never calls ${name}, ${loss}`;
    const index = exportedIndex(module, "function", name) as number;
    const isLost = usage?.isSkipped(index) !== false || (isEntry && module.start === undefined);
    return { ...warning, message, severity: isLost ? "high" : "low" };
  });
}

/** WAMR calls no import as an entry, and puts `argv` in the app's memory. */
function uncallableMain({ module, firmware }: Candidate): Obstacle[] {
  const { main } = findEntryPoints(module, firmware.engine.ignoredExports);
  if (!main || !firmware.version) return [];
  const cannot = (cause: string, remedy: string): Obstacle[] => {
    const message = `firmware ${firmware.name} cannot call ${main.name}, which ${cause}`;
    return [{ code: "firmware-defect", message, remedy }];
  };
  if (main.index < importsOf(module, "function").length) {
    return cannot("is an import", "Export a function of the app's own.");
  }
  if (main.type.params.length === 0 || memoriesOf(module).length > 0) return [];
  return cannot("takes argv although the module has no memory", "Declare it as int main(void).");
}
