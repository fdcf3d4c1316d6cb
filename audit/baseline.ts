/** What a version of an app can do that an earlier one could not. Bytes and names do not count. */
import { basename } from "node:path";
import { CAPABILITIES, type Capability } from "../capabilities/catalogue.ts";
import type { Grant } from "../capabilities/grant.ts";
import type { Manifest } from "../manifest/types.ts";
import { firstFew, groupBy, unique } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import type { Profile } from "./profile.ts";
import type { Comparison, ConstantUse, Finding, Gain } from "./types.ts";
import { quotaText, valueText } from "./wording.ts";

/** What the audit keeps of an earlier version of an app. */
export interface Earlier extends Pick<Profile, "granted" | "needed"> {
  readonly file: string;
  readonly manifest: Manifest;
  readonly functions: ReadonlySet<string>;
  readonly constants: readonly ConstantUse[];
  readonly isAnalysed: boolean;
  readonly findings: readonly Finding[];
}

export type Baseline = (profile: Profile) => Earlier | undefined;

export function remember(profile: Profile, findings: readonly Finding[]): Earlier {
  const { app, granted, needed, analysis } = profile;
  const { constants, reached, fallback } = analysis;
  const functions = new Set(reached.map(({ name }) => name));
  const { file, manifest } = app;
  const isAnalysed = fallback === undefined;
  return { file, manifest, granted, needed, functions, constants, isAnalysed, findings };
}

/**
 * Pairs apps with their earlier versions. A single app pairs with a single version whatever their
 * names; otherwise they pair by name.
 */
export function pairing(versions: readonly Earlier[], appCount: number): Baseline {
  if (versions.length === 1 && appCount === 1) return () => versions[0];
  const keyOf = (name: string, file: string): string => `${name}\0${basename(file)}`;
  const byName = new Map(versions.map((each) => [each.manifest.name, each]));
  const byBoth = new Map(versions.map((each) => [keyOf(each.manifest.name, each.file), each]));
  return ({ app: { manifest, file } }) =>
    byBoth.get(keyOf(manifest.name, file)) ?? byName.get(manifest.name);
}

export function compare(now: Profile, was: Earlier | undefined): Comparison {
  const gained = [
    ...gainedCapabilities(now, was),
    ...(was ? [...gainedConstants(now, was), ...gainedFields(now.app.manifest, was.manifest)] : []),
  ];
  const dropped = [...(was?.granted ?? [])].filter((each) => !now.granted.has(each));
  const kept = new Set([...now.granted].map(now.nameOf));
  return {
    file: was?.file,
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

/**
 * Returns the constants that are new. Where the earlier version computed its values, any of today's
 * may have been among them.
 */
function gainedConstants({ analysis }: Profile, was: Earlier): Gain[] {
  if (!was.isAnalysed) return [];
  return [...groupBy(analysis.constants, ({ kind }) => kind)].flatMap(([kind, uses]) => {
    const earlier = was.constants.filter((each) => each.kind === kind);
    if (earlier.some(({ computed }) => computed)) return [];
    const known = new Set(earlier.flatMap(({ values }) => values));
    const added = unique(uses.flatMap(({ values }) => values)).filter((each) => !known.has(each));
    if (added.length === 0) return [];
    const values = listed(
      firstFew(
        added.map((each) => valueText(kind, each)),
        8,
      ),
    );
    return [{ risk: "medium", message: `now names the ${kind} ${values}` } as const];
  });
}

function gainedFields(now: Manifest, was: Manifest): Gain[] {
  const ceiling = ({ memory_quota }: Manifest): number => memory_quota || Number.POSITIVE_INFINITY;
  const [from, to] = [was, now].map(({ memory_quota }) => quotaText(memory_quota));
  return [
    ceiling(now) > ceiling(was) && `its quota rose from ${from} to ${to}`,
    now.autostart && !was.autostart && "now starts at boot",
    isLooser(now, was) && "its network_policy now lets it reach more",
  ].flatMap((message) => (message ? [{ risk: "medium", message }] : []));
}

function isLooser({ network_policy: now }: Manifest, { network_policy: was }: Manifest): boolean {
  if (!was || now?.deny_all) return false;
  const widens = <Item>(
    any: Item,
    old: readonly Item[] = [],
    list: readonly Item[] = [],
  ): boolean =>
    old.length > 0 &&
    !old.includes(any) &&
    (list.length === 0 || list.some((each) => !old.includes(each)));
  return (
    was.deny_all === true ||
    widens("*", was.allowed_hosts, now?.allowed_hosts) ||
    widens(0, was.allowed_ports, now?.allowed_ports)
  );
}

/** Whether the earlier version had this finding already. */
export function isInBaseline(was: Earlier, finding: Finding): boolean {
  return was.findings.some(
    ({ rule, severity, capability, message }) =>
      rule === finding.rule &&
      severity === finding.severity &&
      (capability === undefined ? message === finding.message : capability === finding.capability),
  );
}
