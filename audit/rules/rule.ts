import type { Firmware } from "../../capabilities/firmware.ts";
import type { ResolvedBoard } from "../../project/resolve.ts";
import type { Candidate } from "../../runtime/fitness/rule.ts";
import type { Profile } from "../profile.ts";
import type { AppAudit, Comparison, Finding, Observation, Policy, Severity } from "../types.ts";

/** What an app is judged against. */
export interface Circumstances {
  /** Absent unless a firmware was named. */
  readonly firmware?: Firmware;
  /** Absent unless a firmware or a board was named. */
  readonly board?: Pick<ResolvedBoard, "id" | "hardware">;
  readonly policy?: Policy;
}

export interface Subject extends Profile, Circumstances {
  readonly candidate: Candidate;
  readonly observed?: Observation;
  readonly comparison?: Comparison;
}

/** What a rule found. Its severity and remedy default to the rule's own. */
export type Hit = Pick<Finding, "message"> &
  Partial<Pick<Finding, "severity" | "remedy" | "capability">>;

export interface RuleInfo {
  /** The id is stable: waivers and code-scanning alerts refer to it. */
  readonly id: string;
  readonly severity: Severity;
  readonly explanation: string;
  readonly remedy: string;
  /** A finding fails the audit whatever the threshold. */
  readonly enforcesPolicy?: boolean;
}

export interface Rule extends RuleInfo {
  check(subject: Subject): Hit[];
}

export interface FleetRule extends RuleInfo {
  /** Reads all the apps once, and returns the function that checks each. */
  prepare(apps: readonly AppAudit[]): (app: AppAudit) => Hit[];
}

export function findingOf({ id, severity, remedy }: RuleInfo, hit: Hit): Finding {
  return {
    rule: id,
    severity: hit.severity ?? severity,
    message: hit.message,
    remedy: hit.remedy ?? remedy,
    capability: hit.capability,
  };
}
