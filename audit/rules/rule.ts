import type { Firmware } from "../../capabilities/firmware.ts";
import type { Profile } from "../profile.ts";
import type { AppAudit, Comparison, Finding, Observation, Policy, Severity } from "../types.ts";

/** The settings that apply to every app of an audit. */
export interface Circumstances {
  /** Absent unless a firmware was named. */
  readonly firmware?: Firmware;
  readonly policy?: Policy;
}

export interface Subject extends Profile, Circumstances {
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
  /** A finding above low means that the app would not work on the firmware that was named. */
  readonly breaksApp?: boolean;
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
