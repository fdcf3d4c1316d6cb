import { LATEST } from "../../capabilities/firmware.ts";
import { link } from "../../runtime/load/link.ts";
import { whyUnlinked } from "../../runtime/load/unlinked.ts";
import type { Rule } from "./rule.ts";

const MAX_FINDINGS = 20;

export const unknownImport: Rule = {
  id: "unknown-import",
  severity: "medium",
  explanation:
    "The code reaches an import that no firmware has, or has with another type. The call traps, and what it was meant to do is not audited.",
  remedy: "Import it as the SDK declares it.",
  breaksApp: true,
  check: ({ analysis }) =>
    analysis.reached
      .map((each) => link(each, LATEST))
      .filter(({ binding }) => !binding)
      .slice(0, MAX_FINDINGS)
      .map((each) => whyUnlinked(each, LATEST)),
};
