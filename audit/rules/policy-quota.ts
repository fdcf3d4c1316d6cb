import { manifestLine, waiverOf } from "../remedies.ts";
import { quotaText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const policyQuota: Rule = {
  id: "policy-quota",
  severity: "medium",
  explanation: "The quota is above the policy's `maxQuota`, or unlimited.",
  remedy: "Lower `memory_quota`, or add a waiver that gives the reason.",
  enforcesPolicy: true,
  check(subject) {
    const { app, limits } = subject;
    const quota = app.manifest.memory_quota;
    if (limits?.maxQuota === undefined || (quota !== 0 && quota <= limits.maxQuota)) return [];
    return [
      {
        message: `its memory quota is ${quotaText(quota)}, and the policy allows ${quotaText(limits.maxQuota)}`,
        remedy: `Write ${manifestLine(subject, "memory_quota", limits.maxQuota)} in its manifest, or ${waiverOf(subject, this.id)}.`,
      },
    ];
  },
};
