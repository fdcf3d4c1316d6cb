/** The verdict on whether an app would work on a device, as `audit`, `check` and `deploy` give it. */
import { type Firmware, firmwareLabel } from "../capabilities/firmware.ts";
import { FITNESS_RULES } from "../runtime/fitness/index.ts";
import type { Candidate, FitnessRule, Obstacle, StackEstimate } from "../runtime/fitness/rule.ts";
import { whyOpen } from "../runtime/fitness/rules/firmware-stack.ts";
import type { Severity } from "./types.ts";

interface RatedObstacle extends Obstacle {
  readonly rule: FitnessRule;
  readonly severity: Severity;
  readonly remedy: string;
}

export function obstaclesTo(candidate: Candidate): RatedObstacle[] {
  return FITNESS_RULES.flatMap((rule) =>
    rule.check(candidate).map((found) => {
      const { severity = rule.severity, remedy = rule.remedy } = found;
      return { ...found, rule, severity, remedy };
    }),
  );
}

export function breaksApp({ severity }: { readonly severity: Severity }): boolean {
  return severity !== "low";
}

export interface Verdict {
  readonly compatible: boolean;
  readonly board?: string;
  readonly stack?: StackEstimate;
}

export function verdictText({ compatible, board, stack }: Verdict, firmware: Firmware): string {
  const device = [firmwareLabel(firmware), board && `board ${board}`].filter(Boolean).join(", ");
  if (!compatible) return `would not work on ${device}`;
  const isOpen = stack?.open && firmware.defects.includes("small-stack");
  return `would work on ${device}${isOpen ? `, unless ${whyOpen(stack)} overflows its stack` : ""}`;
}
