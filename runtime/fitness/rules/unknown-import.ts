import { LATEST } from "../../../capabilities/firmware.ts";
import { link } from "../../load/link.ts";
import { whyUnlinked } from "../../load/unlinked.ts";
import type { FitnessRule } from "../rule.ts";

const MAX_OBSTACLES = 20;

export const unknownImport: FitnessRule = {
  id: "unknown-import",
  severity: "medium",
  explanation:
    "The code reaches an import that no firmware has, or has with another type. The call traps, and what it was meant to do is not audited.",
  remedy: "Import it as the SDK declares it.",
  isUniversal: true,
  check: ({ imports }) =>
    imports
      .filter((each) => !link(each, LATEST).binding)
      .slice(0, MAX_OBSTACLES)
      .map(whyUnlinked),
};
