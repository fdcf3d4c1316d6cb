import { LATEST } from "../../../capabilities/firmware.ts";
import { link } from "../../load/link.ts";
import { uses } from "../host-calls.ts";
import type { FitnessRule } from "../rule.ts";

export const firmwareImport: FitnessRule = {
  id: "firmware-import",
  severity: "high",
  explanation:
    "The code reaches an import that the named firmware lacks, and traps when it calls that.",
  remedy: "Do without it, or aim at a newer firmware.",
  check(candidate) {
    const { imports, firmware } = candidate;
    const names = imports
      .filter((each) => !link(each, firmware).binding && link(each, LATEST).binding)
      .map(({ module, name }) => `${module}.${name}`);
    if (names.length === 0) return [];
    const message = `${uses(candidate, names)}, which firmware ${firmware.name} lacks, so a call traps`;
    return [{ message, code: "import-unlinked" }];
  },
};
