/** The audit of one app. */

import type { KeyObject } from "node:crypto";
import { ManifestError } from "../manifest/errors.ts";
import { type ResolveOptions, resolveApp } from "../project/resolve.ts";
import { NOT_THE_AUTHORS } from "../runtime/load/source-path.ts";
import { candidateOf } from "./candidate.ts";
import { breaksApp } from "./fitness.ts";
import { flowsOf } from "./flows.ts";
import { leastGrant } from "./least-grant.ts";
import { type Profile, profileOf } from "./profile.ts";
import { DEVICE_RULES } from "./rules/device.ts";
import { APP_RULES } from "./rules/index.ts";
import { type Circumstances, findingOf, type Subject } from "./rules/rule.ts";
import { runFailed } from "./rules/run-failed.ts";
import { signatureOf } from "./signer.ts";
import type { AppAudit, CapabilityUse, Finding } from "./types.ts";

const BREAKING = [...DEVICE_RULES, runFailed].map(({ id }) => id);

/** `keys` are those that may have signed it. */
export async function readProfile(
  path: string,
  options: ResolveOptions,
  keys: readonly KeyObject[],
): Promise<Profile> {
  const { app, refusals } = await readEvenIfRefused(path, options);
  // The build that ships has no names. The profiler's has the same code, with names and lines.
  const named =
    app.project === undefined
      ? undefined
      : await resolveApp(path, { ...options, firmware: undefined, analyses: ["profile"] });
  return { ...profileOf(app, named), refusals, signature: signatureOf(app, keys) };
}

/** An app that only the named firmware refuses is audited all the same, with its reasons. */
async function readEvenIfRefused(
  path: string,
  options: ResolveOptions,
): Promise<Pick<Profile, "app" | "refusals">> {
  try {
    return { app: await resolveApp(path, options) };
  } catch (error) {
    if (!(error instanceof ManifestError) || options.firmware === undefined) throw error;
    return {
      app: await resolveApp(path, { ...options, firmware: undefined }),
      refusals: error.faults,
    };
  }
}

export function subjectOf(profile: Profile, circumstances: Circumstances): Subject {
  return { ...profile, ...circumstances, candidate: candidateOf(profile, circumstances) };
}

export function findingsOf(subject: Subject): Finding[] {
  const located = (finding: Finding): Finding => {
    const use = subject.uses.find(({ name }) => name === finding.capability);
    const source = use?.lines?.findLast((line) => line && !NOT_THE_AUTHORS.test(line.file));
    return source ? { ...finding, source } : finding;
  };
  return APP_RULES.flatMap((rule) =>
    rule.check(subject).map((hit) => located(findingOf(rule, hit))),
  );
}

/**
 * Returns the app's audit as plain data, so that a fleet's modules need not stay in memory. Its risk
 * is set later.
 */
export function describe(subject: Subject, findings: readonly Finding[]): AppAudit {
  const { app, uses, analysis, firmware, board, candidate, observed, comparison } = subject;
  const { file, dialect, source, manifestFile, manifest } = app;
  const names = (test: (use: CapabilityUse) => boolean): string[] =>
    uses.filter(test).map(({ name }) => name);
  const withStatus = (...statuses: CapabilityUse["status"][]): string[] =>
    names(({ status }) => statuses.includes(status));
  const isFit = !findings.some((finding) => breaksApp(finding) && BREAKING.includes(finding.rule));
  return {
    file,
    name: manifest.name,
    version: manifest.version,
    dialect,
    source,
    manifestFile,
    quota: manifest.memory_quota,
    autostart: manifest.autostart,
    risk: "low",
    analysis: analysis.fallback === undefined ? "call-graph" : "imports",
    declared: names(({ grantedBy }) => grantedBy !== undefined),
    required: withStatus("required", "missing"),
    mayNeed: withStatus("may-need"),
    unused: withStatus("unused"),
    missing: withStatus("missing"),
    leastGrant: leastGrant(subject),
    capabilities: uses,
    constants: analysis.constants,
    flows: flowsOf(subject),
    signature: subject.signature,
    findings,
    compatible: firmware && isFit,
    board: board?.id,
    stack: board && candidate.usage?.stack(),
    observed,
    baseline: comparison,
  };
}
