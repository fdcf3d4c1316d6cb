import { listed } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

export const mayNeedCapability: Rule = {
  id: "may-need-capability",
  severity: "low",
  explanation:
    "Which capability a call needs hangs on an argument that is computed as the app runs, and one of them is not declared.",
  remedy: "Pass a constant, or see with `--observe` whether the call is denied.",
  weighsRights: true,
  check: ({ uses, isInterpreter }) =>
    (isInterpreter ? [] : uses)
      .filter(({ status, grantedBy }) => status === "may-need" && grantedBy === undefined)
      .map(({ name, functions }) => ({
        capability: name,
        message: `may need ${name}, which it does not declare, depending on what it passes to ${listed(functions)}`,
      })),
};
