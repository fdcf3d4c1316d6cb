import { FITNESS_RULES } from "../../runtime/fitness/index.ts";
import type { Rule } from "./rule.ts";

/** The fitness rules, as an audit applies them: most only when a firmware or a board is named. */
export const DEVICE_RULES: readonly Rule[] = FITNESS_RULES.map((rule) => ({
  ...rule,
  check: ({ candidate, board }) => (board || rule.isUniversal ? rule.check(candidate) : []),
}));
