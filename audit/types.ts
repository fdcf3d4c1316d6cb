import type { KeyObject } from "node:crypto";
import type { Dialect, Risk } from "../capabilities/catalogue.ts";
import type { Grant } from "../capabilities/grant.ts";
import type { NamedKind } from "../host-bindings/define.ts";
import type { App, Manifest, ReadOptions } from "../manifest/types.ts";
import type { StackEstimate } from "../runtime/fitness/rule.ts";
import type { RunOutcome } from "../runtime/report.ts";

export type Severity = Risk;

export interface AuditOptions extends ReadOptions {
  /** The board to judge the apps for. Default: a project's own, else `sim/desktop`. */
  readonly board?: string;
  /** An earlier version of the app, or a folder of them. */
  readonly baseline?: string;
  /** The path of a policy file. */
  readonly policy?: string;
  /** Also run each app, in virtual time and with no network; or run this scenario. */
  readonly observe?: boolean | string;
  /** Also run each app this many times under the guided search. `true` is the default number. */
  readonly explore?: boolean | number;
  /** Each package must be signed by one of these keys: PEM files, or 64 hex digits. */
  readonly key?: string | readonly string[];
  /** Rewrite each manifest to what the code needs. The report is then of the rewritten apps. */
  readonly fix?: boolean;
  /** The least severity that fails the audit. Default: the policy's, else none. */
  readonly failOn?: Severity;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly remedy: string;
  readonly capability?: string;
  /** What tells the finding from others of its rule, where its message holds counts or paths too. */
  readonly about?: string;
  /** The call that the finding is about. */
  readonly source?: SourceLine;
  /** The reason in the policy's waiver. A waived finding fails nothing. */
  readonly waived?: string;
  /** The baseline has this finding too, so no threshold counts it. */
  readonly inBaseline?: boolean;
}

/** A capability that is declared or asked for, with the evidence. */
export interface CapabilityUse {
  /** The capability's name in the app's own dialect. */
  readonly name: string;
  readonly risk: Risk;
  readonly reason: string;
  readonly status: "required" | "missing" | "may-need" | "unused";
  /** The name in the manifest that grants the capability, which may be a wildcard. */
  readonly grantedBy?: string;
  /** The reachable host functions that need the capability. */
  readonly functions: readonly string[];
  /** One call path from an entry point to one of `functions`. */
  readonly path: readonly string[];
  /** Where each function of `path` calls the next. Absent for a module without debug information. */
  readonly lines?: readonly (SourceLine | null)[];
}

/** The constants that one host function is passed for one parameter. */
export interface ConstantUse {
  readonly kind: NamedKind;
  readonly function: string;
  readonly values: readonly (string | number)[];
  /** The parameter may also be passed values that are not listed. */
  readonly computed: boolean;
}

/** A value that a run passed to a host function. */
export interface ObservedValue {
  readonly kind: NamedKind;
  readonly function: string;
  readonly value: string | number;
  /** It is none of that function's constants. */
  readonly isUnlisted: boolean;
  /** The scenario steps that led to it, if a search found it. */
  readonly steps?: readonly string[];
}

export interface Observation {
  readonly outcome: RunOutcome;
  readonly timeMs: number;
  /** Counts by function name. A denied call counts in both `calls` and `denied`. */
  readonly calls: Readonly<Record<string, number>>;
  readonly denied: Readonly<Record<string, number>>;
  readonly values: readonly ObservedValue[];
  /** There were more values than are listed. */
  readonly hasMoreValues?: boolean;
  /** The share of the module's runs of straight code that was entered, from 0 to 1. */
  readonly reached: number;
  /** How many runs a search made. The counts are then the most of any one. */
  readonly runs?: number;
  /** The most that the app had allocated, in bytes. */
  readonly peakMemory: number;
  readonly trap?: string;
  /** The named firmware's defects that the app ran into. */
  readonly defects?: readonly string[];
  /** Why the scenario stopped short of its end. */
  readonly unmet?: string;
}

export interface Gain {
  /** Such as "now declares fs_write". */
  readonly message: string;
  readonly risk: Risk;
  readonly capability?: string;
}

export interface Comparison {
  /** The earlier version's file. Absent when the baseline has no such app. */
  readonly file?: string;
  readonly gained: readonly Gain[];
  /** Capabilities that the app no longer declares. */
  readonly dropped: readonly string[];
}

export interface Signature {
  /** `unchecked` is signed, with no key given. `bad` is signed by none of the keys, or changed since. */
  readonly state: "good" | "bad" | "absent" | "unchecked";
  /** The name under which a device records the key. */
  readonly signer?: string;
}

/** The reachable host functions that data comes in by, leaves the device by, and is passed to other apps by. */
export interface Flows {
  readonly sources: readonly string[];
  readonly sinks: readonly string[];
  readonly handovers: readonly string[];
}

export interface Fix {
  readonly file: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface AppAudit extends Pick<Manifest, "name" | "version" | "autostart"> {
  readonly file: string;
  readonly dialect: Dialect;
  readonly source: App["source"];
  readonly manifestFile: string;
  /** The memory quota in bytes. Zero is unlimited. */
  readonly quota: number;
  /** The highest risk among the app's capabilities and the findings that are not waived. */
  readonly risk: Risk;
  /** `imports` when the code could not be followed. */
  readonly analysis: "call-graph" | "imports";
  /** The declared capabilities, with wildcards expanded. */
  readonly declared: readonly string[];
  readonly required: readonly string[];
  /**
   * Capabilities whose need depends on an argument that is not a constant. They are never unused or
   * missing.
   */
  readonly mayNeed: readonly string[];
  readonly unused: readonly string[];
  readonly missing: readonly string[];
  /** The list that `--fix` writes. */
  readonly leastGrant: readonly string[];
  readonly capabilities: readonly CapabilityUse[];
  readonly constants: readonly ConstantUse[];
  readonly flows: Flows;
  readonly signature?: Signature;
  /** The most severe first. */
  readonly findings: readonly Finding[];
  /** Whether the app would work on the named firmware. */
  readonly compatible?: boolean;
  /** The board that the app was judged for. It and `stack` come with a named firmware or board. */
  readonly board?: string;
  readonly stack?: StackEstimate;
  readonly observed?: Observation;
  readonly baseline?: Comparison;
  readonly fixed?: Fix;
}

/** A file that could not be read, run or rewritten. It counts as a high finding. */
export interface AuditError {
  readonly file: string;
  readonly message: string;
  readonly remedy?: string;
  /** The file was found in a folder, and not named by the user. */
  readonly incidental: boolean;
}

export interface AuditReport {
  readonly version: 1;
  /** False when the threshold or the policy fails. */
  readonly passed: boolean;
  readonly failOn?: Severity;
  readonly policy?: string;
  readonly firmware?: string;
  /** The firmware's profile was read from its source, and never compared with its running code. */
  readonly firmwareUnverified?: boolean;
  /** Findings by severity, less those that are waived or in the baseline. */
  readonly counts: Readonly<Record<Severity, number>>;
  readonly apps: readonly AppAudit[];
  readonly errors: readonly AuditError[];
  /** Remarks on the audit itself, such as a waiver that matches nothing. */
  readonly notes: readonly string[];
}

export interface Waiver {
  readonly rule: string;
  readonly app?: string;
  readonly capability?: string;
  readonly reason: string;
}

/** What a policy lets one app do. Whatever is absent has no limit. */
export interface Limits {
  readonly allowed?: Grant;
  readonly maxQuota?: number;
  /** In a string, `*` stands for any text. */
  readonly values: Readonly<Partial<Record<NamedKind, readonly (string | number)[]>>>;
  /** The kinds of argument that must be constants. */
  readonly forbidComputed: readonly NamedKind[];
  /** Signers, by the name under which a device records them. */
  readonly signedBy?: readonly string[];
}

export interface Policy {
  readonly failOn?: Severity;
  readonly waivers: readonly Waiver[];
  readonly limits: Limits;
  /** By the name in an app's manifest. */
  readonly apps: ReadonlyMap<string, Limits>;
  /** Every key that it names. */
  readonly keys: readonly KeyObject[];
}
