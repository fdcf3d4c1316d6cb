import { DEFECTS } from "../../../capabilities/defects.ts";
import { formatBytes } from "../../../support/units.ts";
import type { FitnessRule, StackEstimate } from "../rule.ts";

export const firmwareStack: FitnessRule = {
  id: "firmware-stack",
  severity: "high",
  explanation:
    "A chain of calls overflows the interpreter's stack. Low if recursion or an indirect call leaves the depth open.",
  remedy: "Split its largest functions, or build it with optimisation.",
  check({ firmware, usage, facts }) {
    if (!usage || !firmware.defects.includes("small-stack")) return [];
    // A module with an extension is not loaded, so it has no stack.
    if (Object.keys(facts().extensions).length > 0) return [];
    const stack = usage.stack();
    const { bytes, limit, path, open } = stack;
    const has = `firmware ${firmware.name} has ${formatBytes(limit)}`;
    if (bytes > limit) {
      return [{ message: `${path.join(" → ")} needs ${formatBytes(bytes)} of stack, and ${has}` }];
    }
    if (!open) return [];
    const measure = `\`akira run --firmware ${firmware.name} --report FILE\` gives a run's own depth.`;
    const remedy = open === "recursion" ? `${DEFECTS["small-stack"].remedy} ${measure}` : measure;
    return [
      { message: `${whyOpen(stack)} leaves its stack open, and ${has}`, remedy, severity: "low" },
    ];
  },
};

export function whyOpen({ open, through }: StackEstimate): string {
  if (open === "recursion") return `recursion through ${through}`;
  return open === "indirect-call" ? "an indirect call" : "code that cannot be followed";
}
