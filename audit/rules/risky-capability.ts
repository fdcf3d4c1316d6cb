import { expand } from "../../capabilities/names.ts";
import type { Rule } from "./rule.ts";

export const riskyCapability: Rule = {
  id: "risky-capability",
  severity: "medium",
  explanation:
    "The app declares and uses a capability of medium or high risk. It is as severe as that risk, unless the policy's `allow` lists it.",
  remedy: "Check that the app's purpose calls for it, then allow or waive it in a policy.",
  weighsRights: true,
  check({ uses, limits, granted }) {
    const isAllowed = (name: string): boolean =>
      (expand(name) ?? []).some((each) => granted.has(each) && limits?.allowed?.has(each));
    return uses
      .filter(({ status, grantedBy }) => status !== "unused" && grantedBy !== undefined)
      .filter(({ name, risk }) => risk !== "low" && !isAllowed(name))
      .map(({ name, risk, reason, status }) => ({
        capability: name,
        severity: risk,
        message: `${status === "may-need" ? "may use" : "uses"} ${name}, with which an app ${reason}`,
        remedy: `Check that the app's purpose calls for it, then add "${name}" to a policy's "allow".`,
      }));
  },
};
