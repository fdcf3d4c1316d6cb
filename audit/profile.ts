/** Compares what an app's manifest grants with what its code needs. */

import { CAPABILITIES, type Capability, spell } from "../capabilities/catalogue.ts";
import { allows, type Grant, grantFor } from "../capabilities/grant.ts";
import { expand } from "../capabilities/names.ts";
import { namedKindOf } from "../host-bindings/define.ts";
import type { App, Diagnostic } from "../manifest/types.ts";
import { type Core, coreOf } from "../runtime/load/core.ts";
import { append, groupBy, unique } from "../support/lists.ts";
import { type Analysis, analyse, type Demand } from "./code/analyse.ts";
import { areTwins, Symbols } from "./code/symbols.ts";
import { scriptDemands } from "./interpreter.ts";
import type { CapabilityUse, ConstantUse, Signature } from "./types.ts";

export interface Profile {
  readonly app: App;
  readonly core: Core;
  readonly analysis: Analysis;
  readonly granted: Grant;
  readonly required: Grant;
  /** The capabilities that the app requires or may need. */
  readonly needed: Grant;
  /** What is granted or required: all that the app has, or is written to have. */
  readonly held: Grant;
  readonly uses: readonly CapabilityUse[];
  /** It runs a script, which could make calls that the manifest does not allow. */
  readonly isInterpreter: boolean;
  /** Absent where nobody has looked. */
  readonly signature?: Signature;
  /** Why the named firmware would not install the app. */
  readonly refusals?: readonly Diagnostic[];
  /** Returns a capability's name in the app's own dialect. Several capabilities can share a name. */
  nameOf(capability: Capability): string;
}

const CATALOGUE = Object.keys(CAPABILITIES) as Capability[];

/** `named` is another build of the same code, which has kept its names and lines. */
export function profileOf(app: App, named?: App): Profile {
  const core = coreOf(app);
  const twin = named && coreOf(named);
  const whole = analyse(core, new Symbols(twin && areTwins(core, twin) ? twin : core, app));
  const written = unique(app.manifest.capabilities);
  const granted = grantFor(written);
  const scripted = new Set(scriptDemands(whole, granted));
  // The gate refuses these, so they are not what the app does.
  const refused = new Set([...scripted].flatMap(({ host }) => (host.needsInstead ? [] : host)));
  const analysis = { ...whole, calls: whole.calls.filter((host) => !refused.has(host)) };
  // A doubt that small keeps a capability from being called unused, and is no reason to ask for one.
  const likely = analysis.demands.filter(
    ({ isFarFetched, need }) => !isFarFetched || allows(granted, need),
  );
  const demands = assign(
    likely.map((each) => (scripted.has(each) ? { ...each, certain: false } : each)),
    granted,
  );
  const needed = new Set(demands.keys());
  const required = new Set([...needed].filter((each) => demands.get(each)?.[0]?.certain));
  const nameOf = (capability: Capability): string => nameFor(capability, app, granted);

  const describe = (name: string, capabilities: Capability[]): CapabilityUse => {
    // Of those that share a name, prefer a missing one, then a required one, then one that may be
    // needed.
    const weight = (each: Capability): number =>
      Number(needed.has(each)) + (required.has(each) ? (granted.has(each) ? 1 : 2) : 0);
    const chief = capabilities.reduce((a, b) => (weight(b) > weight(a) ? b : a));
    const grantors = written.filter((each) => expand(each)?.includes(chief));
    const steps = demands.get(chief)?.[0]?.path() ?? [];
    return {
      name,
      risk: CAPABILITIES[chief].risk,
      reason: CAPABILITIES[chief].reason,
      status: (["unused", "may-need", "required", "missing"] as const)[weight(chief)] ?? "unused",
      grantedBy:
        grantors.find((each) => each === name) ??
        grantors.find((each) => each !== "*") ??
        grantors[0],
      functions: unique(
        capabilities.flatMap((each) => demands.get(each) ?? []).map(({ host }) => host.name),
      ),
      path: steps.map(({ name }) => name),
      ...(steps.some(({ source }) => source) && {
        lines: steps.map(({ source }) => source ?? null),
      }),
    };
  };
  const concerned = CATALOGUE.filter((each) => granted.has(each) || needed.has(each));
  const uses = [...groupBy(concerned, nameOf)].map(([name, group]) => describe(name, group));
  const held = new Set([...granted, ...required]);
  const isInterpreter = scripted.size > 0;
  return { app, core, analysis, granted, required, needed, held, uses, isInterpreter, nameOf };
}

/**
 * Assigns each demand to one capability, the certain demands first. Where any of several will do,
 * one that is needed anyway is best, and then one that is granted.
 */
function assign(demands: readonly Demand[], granted: Grant): Map<Capability, Demand[]> {
  const assigned = new Map<Capability, Demand[]>();
  const ordered = demands.toSorted(
    (a, b) => Number(b.certain) - Number(a.certain) || a.need.length - b.need.length,
  );
  for (const demand of ordered) {
    const { need } = demand;
    const choices = allows(granted, need) ? need.filter((each) => granted.has(each)) : need;
    const choice = choices.find((each) => assigned.has(each)) ?? choices[0];
    if (choice !== undefined) append(assigned, choice, demand);
  }
  return assigned;
}

/**
 * Names a capability. A manifest can grant half of one of its dialect's names, by using the other
 * dialect's.
 */
function nameFor(capability: Capability, { dialect }: App, granted: Grant): string {
  const own = spell(capability, dialect);
  const isSplit = expand(own)?.some((each) => granted.has(each) !== granted.has(capability));
  return isSplit ? spell(capability, dialect === "shipped" ? "documented" : "shipped") : own;
}

/** Returns the names of the `wanted` capabilities that are in the set. */
export function namesAmong(profile: Profile, set: Grant, wanted: readonly Capability[]): string[] {
  return unique(wanted.filter((each) => set.has(each)).map(profile.nameOf));
}

/** Returns the named arguments that may be no constant. In code that was not followed, that is all of them. */
export function computedArguments({
  analysis,
}: Pick<Profile, "analysis">): Pick<ConstantUse, "kind" | "function">[] {
  if (analysis.fallback === undefined) return analysis.constants.filter(({ computed }) => computed);
  return analysis.calls.flatMap((host) =>
    Object.keys(host.params).flatMap((param) => {
      const kind = namedKindOf(host, param);
      return kind ? { kind, function: host.name } : [];
    }),
  );
}
