import { fittedGrant } from "../remedies.ts";
import type { Rule } from "./rule.ts";

export const wildcard: Rule = {
  id: "wildcard",
  severity: "high",
  explanation: "`*` grants every capability, those that later firmware adds included.",
  remedy: "List what the app needs; `akira audit --fix` does.",
  weighsRights: true,
  check(subject) {
    const { app, uses } = subject;
    if (!app.manifest.capabilities.includes("*")) return [];
    const unused = uses.filter(({ status }) => status === "unused").length;
    return [
      {
        message: `declares *, which grants everything; it never uses ${unused} of those ${uses.length} capabilities`,
        remedy: fittedGrant(subject),
      },
    ];
  },
};
