/** The rules that hold hosts, ports, topics, paths, pins and keys to a policy's lists. */

import type { NamedKind } from "../../host-bindings/define.ts";
import { groupBy, unique } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import { admits, asLimited, LIMITED_KINDS, limitedKindOf, listNameOf } from "../policy/limits.ts";
import { computedArguments, type Profile } from "../profile.ts";
import { waiverOf } from "../remedies.ts";
import { valuesText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const policyValue: Rule = {
  id: "policy-value",
  severity: "high",
  explanation:
    "The code names, or a run passed, a host, port, topic, path, pin or setting that the policy does not list.",
  remedy: "Do without it, or add it to the policy.",
  enforcesPolicy: true,
  check({ limits, analysis, passed = [] }) {
    if (!limits) return [];
    const named = [
      ...analysis.constants.flatMap(({ kind, values }) => values.map((value) => ({ kind, value }))),
      ...passed.flatMap(({ kind, value }) => (kind === "data" ? [] : { kind, value })),
    ];
    const refused = named.map(asLimited).filter(({ kind, value }) => !admits(limits, kind, value));
    return [...groupBy(refused, ({ kind }) => kind)].map(([kind, all]) => {
      const values = unique(all.map(({ value }) => value));
      return {
        message: `the policy does not allow the ${kind} ${valuesText(kind, values)}`,
        remedy: `Do without it, or add ${JSON.stringify(values[0])} to the policy's "${listNameOf(kind)}".`,
      };
    });
  },
};

export const policyComputed: Rule = {
  id: "policy-computed",
  severity: "high",
  explanation:
    "The app computes an argument that the policy's `forbidComputed` says must be a constant.",
  remedy: "Pass a constant.",
  enforcesPolicy: true,
  check: (subject) =>
    computedOf(subject, subject.limits?.forbidComputed ?? []).map(({ kind, functions }) => ({
      message: `the policy forbids a computed ${kind}, as it passes to ${functions}`,
      remedy: `Pass a constant, or ${waiverOf(subject, "policy-computed")}.`,
    })),
};

export const policyUnproven: Rule = {
  id: "policy-unproven",
  severity: "medium",
  explanation:
    "The policy has a list for an argument that the app computes, so its code cannot be held to that list.",
  remedy:
    "Pass a constant, or see what is passed with `--explore`. `forbidComputed` makes this a breach.",
  check(subject) {
    const { values = {}, forbidComputed = [] } = subject.limits ?? {};
    const kinds = LIMITED_KINDS.filter((kind) => values[kind] && !forbidComputed.includes(kind));
    return computedOf(subject, kinds).map(({ kind, functions }) => ({
      message: `computes the ${kind} that it passes to ${functions}, so the policy's "${listNameOf(kind)}" cannot be checked`,
    }));
  },
};

function computedOf(
  profile: Profile,
  kinds: readonly NamedKind[],
): { kind: NamedKind; functions: string }[] {
  if (kinds.length === 0) return [];
  const computed = computedArguments(profile).filter(({ kind }) =>
    kinds.includes(limitedKindOf(kind)),
  );
  return [...groupBy(computed, ({ kind }) => limitedKindOf(kind))].map(([kind, uses]) => ({
    kind,
    functions: listed(unique(uses.map((use) => use.function))),
  }));
}
