import { highest } from "../severity.ts";
import type { Rule } from "./rule.ts";

export const baselineGain: Rule = {
  id: "baseline-gain",
  severity: "medium",
  explanation:
    "This version can do something that the baseline could not. High if the capability is.",
  remedy: "Check that the change was meant, then make this version the baseline.",
  check: ({ comparison }) =>
    (comparison?.gained ?? []).map(({ message, risk, capability }) => ({
      message,
      capability,
      severity: highest([risk, "medium"]),
    })),
};
