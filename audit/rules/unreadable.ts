import type { RuleInfo } from "./rule.ts";

/** How a report's `errors` appear where only findings can be shown. It cannot be waived. */
export const unreadable: RuleInfo = {
  id: "unreadable",
  severity: "high",
  explanation: "A file could not be read, run or rewritten. It fails any threshold or policy.",
  remedy: "Repair it or remove it.",
};
