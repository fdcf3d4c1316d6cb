import type { Rule } from "./rule.ts";

export const notAnalysed: Rule = {
  id: "not-analysed",
  severity: "low",
  explanation:
    "The code could not be followed, so every import counts as used and no constant is known.",
  remedy: "Build it as a plain wasm32 program that exports `main`.",
  check: ({ analysis: { fallback } }) =>
    fallback === undefined
      ? []
      : [{ message: `could not be analysed, and is judged by its imports alone: ${fallback}` }],
};
