import { fittedGrant } from "../remedies.ts";
import type { Rule } from "./rule.ts";

export const unusedCapability: Rule = {
  id: "unused-capability",
  severity: "medium",
  explanation:
    "No entry point reaches a call that needs it. It is as severe as its risk, since an update could use it with no change to the manifest.",
  remedy: "Remove it from the manifest; `akira audit --fix` does.",
  weighsRights: true,
  check: (subject) =>
    subject.uses
      // Capabilities that only `*` grants are one finding, of the rule `wildcard`.
      .filter(({ status, grantedBy }) => status === "unused" && grantedBy !== "*")
      .map(({ name, risk, grantedBy }) => {
        const dead = subject.analysis.unreached.find(({ needs }) =>
          needs.map(subject.nameOf).includes(name),
        );
        const through = grantedBy === name ? "" : ` (through ${grantedBy})`;
        const aside = dead ? `: it imports ${dead.name}, but no entry point reaches that` : "";
        return {
          capability: name,
          severity: risk,
          message: `declares ${name}${through} and never uses it${aside}`,
          remedy: fittedGrant(subject),
        };
      }),
};
