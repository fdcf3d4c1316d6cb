import { allows } from "../../capabilities/grant.ts";
import { groupBy } from "../../support/lists.ts";
import { waiverOf } from "../remedies.ts";
import type { Rule } from "./rule.ts";

export const policyCapability: Rule = {
  id: "policy-capability",
  severity: "high",
  explanation: "The app declares or needs a capability that the policy's `allow` does not list.",
  remedy: "Do without it, or add a waiver that gives the reason.",
  enforcesPolicy: true,
  check(subject) {
    const { limits, held, needed, nameOf } = subject;
    const allowed = limits?.allowed;
    if (!allowed) return [];
    // One name can grant two capabilities, and an app cannot help holding the one it has no use for.
    const names = groupBy(held, nameOf);
    const breaches = [...names].filter(([, group]) => {
      const used = group.filter((each) => needed.has(each));
      return used.length > 0 ? used.some((each) => !allowed.has(each)) : !allows(allowed, group);
    });
    return breaches.map(([capability]) => ({
      capability,
      message: `the policy does not allow ${capability}`,
      remedy: `Do without it, or ${waiverOf(subject, this.id, capability)}.`,
    }));
  },
};
