import { allows, type Grant } from "../capabilities/grant.ts";
import { unique } from "../support/lists.ts";
import type { Analysis, Demand } from "./code/analyse.ts";

/** An author forgets one capability, or two. More than that is a table of all that a script could call. */
const FORGETTABLE = 2;

/**
 * Returns the demands that are only what an interpreter's script could ask for: undeclared, and reached only through a
 * table. There are none in an app that is no interpreter.
 */
export function scriptDemands(analysis: Analysis, granted: Grant): Demand[] {
  const undeclared = analysis.demands.filter(({ need }) => !allows(granted, need));
  if (undeclared.length === 0) return [];
  const direct = analysis.directCalls();
  const tabled = undeclared.filter(({ host }) => !direct.includes(host));
  // The firmware has these imports for its MicroPython.
  const isPython = analysis.calls.some(
    ({ family, module }) => family === "python" && module === "env",
  );
  const isMany = unique(tabled.map(({ need }) => need[0])).length > FORGETTABLE;
  // A manifest that was merely left empty has no right that a script uses, or lacks those of direct calls too.
  const isFitted =
    tabled.length === undeclared.length &&
    analysis.demands.some(({ need, host }) => allows(granted, need) && !direct.includes(host));
  return isPython || (isMany && isFitted) ? tabled : [];
}
