import type { Rule } from "./rule.ts";

export const observedDefect: Rule = {
  id: "observed-defect",
  severity: "medium",
  explanation:
    "When the app was run under the named firmware, it met one of that release's defects.",
  remedy: "See where, and what to do, with `akira run --fast --firmware`.",
  check: ({ observed }) => (observed?.defects ?? []).map((message) => ({ message })),
};
