import { highest } from "../severity.ts";
import { pathText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const missingCapability: Rule = {
  id: "missing-capability",
  severity: "medium",
  explanation:
    "The code reaches a call that the manifest does not allow, so that call will be denied. High if the capability is.",
  remedy: "Declare it, as `akira audit --fix` does, or remove the call.",
  breaksApp: true,
  check: ({ uses }) =>
    uses
      .filter(({ status }) => status === "missing")
      .map(({ name, risk, path }) => ({
        capability: name,
        severity: highest([risk, "medium"]),
        message: `needs ${name} and does not declare it: ${pathText(path)}`,
      })),
};
