import { quotaText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const policyQuota: Rule = {
  id: "policy-quota",
  severity: "medium",
  explanation: "The quota is above the policy's `maxQuota`, or unlimited.",
  remedy: "Lower `memory_quota`, or add a waiver that gives the reason.",
  enforcesPolicy: true,
  check({ app, policy }) {
    const quota = app.manifest.memory_quota;
    if (policy?.maxQuota === undefined || (quota !== 0 && quota <= policy.maxQuota)) return [];
    return [
      {
        message: `its memory quota is ${quotaText(quota)}, and the policy allows ${quotaText(policy.maxQuota)}`,
      },
    ];
  },
};
