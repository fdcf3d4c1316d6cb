/** What a version of an app can do that an earlier one could not. Bytes and names do not count. */

import { basename } from "node:path";
import { CAPABILITIES, type Capability } from "../capabilities/catalogue.ts";
import type { Grant } from "../capabilities/grant.ts";
import type { Manifest } from "../manifest/types.ts";
import { groupBy, unique } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import { flowsOf } from "./flows.ts";
import type { Passed } from "./observe/witness.ts";
import { computedArguments, type Profile } from "./profile.ts";
import { RULES } from "./rules/index.ts";
import type {
  AppAudit,
  Comparison,
  ConstantUse,
  Finding,
  Flows,
  Gain,
  Signature,
} from "./types.ts";
import { quotaText, signatureText, stepsText, valuesText } from "./wording.ts";

/** What the audit keeps of an earlier version of an app. */
export interface Earlier extends Pick<Profile, "granted" | "needed"> {
  /** What it was read from. */
  readonly path: string;
  readonly manifest: Manifest;
  readonly functions: ReadonlySet<string>;
  readonly computed: readonly Argument[];
  readonly audit: AppAudit;
}

type Argument = Pick<ConstantUse, "kind" | "function">;

export type Baseline = (profile: Profile) => Earlier | undefined;

export function remember(path: string, profile: Profile, audit: AppAudit): Earlier {
  const { app, granted, needed, analysis } = profile;
  const functions = new Set(analysis.reached.map(({ name }) => name));
  return {
    path,
    manifest: app.manifest,
    granted,
    needed,
    functions,
    computed: computedArguments(profile),
    audit,
  };
}

/**
 * Pairs apps with their earlier versions. A single app pairs with a single version whatever their
 * names; otherwise they pair by name.
 */
export function pairing(versions: readonly Earlier[], appCount: number): Baseline {
  if (versions.length === 1 && appCount === 1) return () => versions[0];
  const keyOf = (name: string, file: string): string => `${name}\0${basename(file)}`;
  const byName = new Map(versions.map((each) => [each.manifest.name, each]));
  const byBoth = new Map(
    versions.map((each) => [keyOf(each.manifest.name, each.audit.file), each]),
  );
  return ({ app: { manifest, file } }) =>
    byBoth.get(keyOf(manifest.name, file)) ?? byName.get(manifest.name);
}

/** `novel` is what runs of it passed, and the same runs of the earlier version did not. */
export function compare(
  now: Profile,
  was: Earlier | undefined,
  novel: readonly Passed[] = [],
): Comparison {
  const gained = [
    ...gainedCapabilities(now, was),
    ...(was ? otherGains(now, was, novel) : []).map(
      (message): Gain => ({ risk: "medium", message }),
    ),
  ];
  const dropped = [...(was?.granted ?? [])].filter((each) => !now.granted.has(each));
  const kept = new Set([...now.granted].map(now.nameOf));
  return {
    file: was?.audit.file,
    gained,
    dropped: unique(dropped.map(now.nameOf)).filter((name) => !kept.has(name)),
  };
}

function gainedCapabilities(now: Profile, was: Earlier | undefined): Gain[] {
  const isNew = (each: Capability, set: Grant, old?: Grant): boolean =>
    set.has(each) && !old?.has(each);
  // Another optimisation level can hide a constant, so "may need" is a gain only with a new call.
  const isNewlyUsed = (each: Capability): boolean =>
    isNew(each, now.needed, was?.needed) &&
    (now.required.has(each) ||
      now.analysis.demands.some(
        ({ need, host }) => need.includes(each) && !was?.functions.has(host.name),
      ));
  const isNewlyDeclared = (each: Capability): boolean => isNew(each, now.granted, was?.granted);
  const all = unique([...now.granted, ...now.needed]);
  const gains = all.filter((each) => isNewlyDeclared(each) || isNewlyUsed(each));
  return [...groupBy(gains, now.nameOf)].map(([capability, group]) => {
    const uses = group.some((each) => now.required.has(each)) ? "uses" : "may use";
    const verbs = [
      group.some(isNewlyDeclared) ? "declares" : [],
      group.some(isNewlyUsed) ? uses : [],
    ];
    const { risk, reason } = CAPABILITIES[group[0] ?? "timer"];
    return { capability, risk, message: `now ${listed(verbs.flat())} ${capability} (${reason})` };
  });
}

function otherGains(now: Profile, was: Earlier, novel: readonly Passed[]): string[] {
  const isLost = now.analysis.fallback !== undefined && was.audit.analysis === "call-graph";
  return [
    ...(isLost ? ["its code can no longer be followed"] : newlyComputed(now, was)),
    ...newConstants(now, was),
    ...newFlows(flowsOf(now), was.audit.flows),
    ...newlyPassed(novel),
    ...changedFields(now.app.manifest, was.manifest),
    ...changedSigner(now.signature, was.audit.signature),
  ];
}

const isSameArgument = (a: Argument, b: Argument): boolean =>
  a.kind === b.kind && a.function === b.function;

function newlyComputed(now: Profile, was: Earlier): string[] {
  return computedArguments(now)
    .filter((each) => !was.computed.some((earlier) => isSameArgument(earlier, each)))
    .map((each) => `now computes the ${each.kind} that it passes to ${each.function}`);
}

/** Where the earlier version computed an argument, any of today's constants may have been among its values. */
function newConstants({ analysis }: Profile, was: Earlier): string[] {
  const open = analysis.constants.filter(
    (use) => !was.computed.some((each) => isSameArgument(each, use)),
  );
  return [...groupBy(open, ({ kind }) => kind)].flatMap(([kind, uses]) => {
    const earlier = was.audit.constants.filter((each) => each.kind === kind);
    const known = new Set(earlier.flatMap(({ values }) => values));
    const added = unique(uses.flatMap(({ values }) => values)).filter((each) => !known.has(each));
    const moved = uses.flatMap((use) => {
      const own = earlier
        .filter((each) => isSameArgument(each, use))
        .flatMap(({ values }) => values);
      const values = use.values.filter((each) => known.has(each) && !own.includes(each));
      return values.length > 0
        ? `now passes the ${kind} ${valuesText(kind, values)} to ${use.function}`
        : [];
    });
    return [
      ...(added.length > 0 ? [`now names the ${kind} ${valuesText(kind, added)}`] : []),
      ...moved,
    ];
  });
}

/** A flow is new if either of its ends is. */
function newFlows(now: Flows, was: Flows): string[] {
  const outletsOf = ({ sinks, handovers }: Flows): string[] => [...sinks, ...handovers];
  const sources = now.sources.filter((each) => !was.sources.includes(each));
  const outlets = outletsOf(now).filter((each) => !outletsOf(was).includes(each));
  const flows = [
    [sources, outletsOf(now)],
    [now.sources.filter((each) => was.sources.includes(each)), outlets],
  ] as const;
  return flows
    .filter(([from, to]) => from.length > 0 && to.length > 0)
    .map(([from, to]) => `what it reads with ${listed(from)} can now go out by ${listed(to)}`);
}

function newlyPassed(novel: readonly Passed[]): string[] {
  return [...groupBy(novel, (each) => `${each.function} ${each.kind}`).values()].flatMap((all) =>
    all.slice(0, 1).map(({ kind, function: name, steps }) => {
      const values = valuesText(
        kind,
        all.map(({ value }) => value),
      );
      return `passed ${name} the ${kind} ${values}, which the baseline did not${stepsText(steps)}`;
    }),
  );
}

function changedFields(now: Manifest, was: Manifest): string[] {
  const ceiling = ({ memory_quota }: Manifest): number => memory_quota || Number.POSITIVE_INFINITY;
  const [from, to] = [was, now].map(({ memory_quota }) => quotaText(memory_quota));
  return [
    ceiling(now) > ceiling(was) && `its quota rose from ${from} to ${to}`,
    now.autostart && !was.autostart && "now starts at boot",
    isLooser(now, was) && "its network_policy now lets it reach more",
  ].filter((message) => message !== false);
}

function changedSigner(now: Signature | undefined, was: Signature | undefined): string[] {
  const isSame = now?.state === was?.state && now?.signer === was?.signer;
  return !now || !was || isSame ? [] : [`is ${signatureText(now)}, and was ${signatureText(was)}`];
}

function isLooser({ network_policy: now }: Manifest, { network_policy: was }: Manifest): boolean {
  if (!was || now?.deny_all) return false;
  // An absent list allows anything, and an empty one nothing.
  const widens = <Item>(
    any: Item,
    old: readonly Item[] = [any],
    list: readonly Item[] = [any],
  ): boolean => !old.includes(any) && list.some((each) => !old.includes(each));
  return (
    was.deny_all === true ||
    widens("*", was.allowed_hosts, now?.allowed_hosts) ||
    widens(0, was.allowed_ports, now?.allowed_ports)
  );
}

/** Marks the findings that the earlier version had already. A version that gained nothing has no news of its rights. */
export function markOld(
  findings: readonly Finding[],
  earlier: readonly Finding[],
  hasGained: boolean,
): Finding[] {
  const keyOf = ({ rule, severity, about, capability, message }: Finding): string =>
    `${rule} ${severity} ${about ?? capability ?? message}`;
  const old = new Set(earlier.map(keyOf));
  const isOld = (finding: Finding): boolean =>
    old.has(keyOf(finding)) ||
    (!hasGained && RULES.some(({ id, weighsRights }) => weighsRights && id === finding.rule));
  return findings.map((finding) => (isOld(finding) ? { ...finding, inBaseline: true } : finding));
}
