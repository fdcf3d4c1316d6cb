import { allows } from "../../capabilities/grant.ts";
import { listed } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

export const auditFault: Rule = {
  id: "audit-fault",
  severity: "high",
  explanation:
    "A run made a call that the analysis had ruled out. That is a fault in akira, and what the report calls unused may be used.",
  remedy: "Please report it to akira's maintainers, with the module.",
  check({ observed, analysis, needed, granted, exercised = [], nameOf }) {
    const unforeseen = [
      ...Object.keys(observed?.calls ?? {}).filter(
        (name) =>
          analysis.unreached.some((host) => host.name === name) &&
          !analysis.calls.some((host) => host.name === name),
      ),
      ...exercised
        .filter((need) => allows(granted, need) && !allows(needed, need))
        .flat()
        .map(nameOf),
    ];
    return unforeseen.length === 0
      ? []
      : [
          {
            message: `used ${listed(unforeseen)} when it was run, which akira had wrongly ruled out`,
          },
        ];
  },
};
