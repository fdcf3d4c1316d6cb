import type { Firmware } from "../../capabilities/firmware.ts";
import type { Need } from "../../capabilities/grant.ts";
import type { ResolvedBoard } from "../../project/resolve.ts";
import type { Candidate } from "../../runtime/fitness/rule.ts";
import type { Passed } from "../observe/witness.ts";
import type { Profile } from "../profile.ts";
import type { AppAudit, Comparison, Finding, Limits, Observation, Severity } from "../types.ts";

/** What an app is judged against. */
export interface Circumstances {
  /** Absent unless a firmware was named. */
  readonly firmware?: Firmware;
  /** Absent unless a firmware or a board was named. */
  readonly board?: Pick<ResolvedBoard, "id" | "hardware">;
  /** The policy's, for this app. */
  readonly limits?: Limits;
  /** The signers that `--key` names. Absent if it names none. */
  readonly signers?: readonly string[];
}

export interface Subject extends Profile, Circumstances {
  readonly candidate: Candidate;
  readonly observed?: Observation;
  /** What observed calls needed by their arguments. */
  readonly exercised?: readonly Need[];
  /** Every value that was observed, where `observed` lists only the first. */
  readonly passed?: readonly Passed[];
  readonly comparison?: Comparison;
}

/** What a rule found. Its severity and remedy default to the rule's own. */
export type Hit = Pick<Finding, "message"> &
  Partial<Pick<Finding, "severity" | "remedy" | "capability" | "about">>;

export interface RuleInfo {
  /** The id is stable: waivers and code-scanning alerts refer to it. */
  readonly id: string;
  readonly severity: Severity;
  readonly explanation: string;
  readonly remedy: string;
  /** A finding fails the audit whatever the threshold. */
  readonly enforcesPolicy?: boolean;
  /** A finding only weighs what the app may do, so it is no news in a version that has gained nothing. */
  readonly weighsRights?: boolean;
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
    about: hit.about,
  };
}
