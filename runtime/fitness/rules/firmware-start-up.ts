import { DEFECTS } from "../../../capabilities/defects.ts";
import { findEntryPoints } from "../../load/entry.ts";
import { uses } from "../host-calls.ts";
import type { FitnessRule } from "../rule.ts";

const { effect, remedy } = DEFECTS["start-up-ungranted"];

export const firmwareStartUp: FitnessRule = {
  id: "firmware-start-up",
  severity: "high",
  explanation:
    "A constructor or the start function reaches a call that needs a capability. The named firmware grants none until `main` begins.",
  remedy,
  check(candidate) {
    const { module, firmware, usage } = candidate;
    if (!usage || !firmware.defects.includes("start-up-ungranted")) return [];
    const { postInstantiate, constructors } = findEntryPoints(
      module,
      firmware.engine.ignoredExports,
    );
    const roots = [module.start, postInstantiate?.index, constructors?.index];
    const names = usage
      .hostCallsFrom(roots.filter((root) => root !== undefined))
      .filter(({ needs }) => needs.length > 0)
      .map(({ name }) => name);
    if (names.length === 0) return [];
    return [
      {
        message: `${uses(candidate, names)} at start-up, and on firmware ${firmware.name} ${effect}`,
      },
    ];
  },
};
