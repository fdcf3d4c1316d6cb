/** The policy that some apps just pass. */

import type { KeyObject } from "node:crypto";
import { publicKeyHex, signerIdOf } from "../../node/apps/signature.ts";
import { groupBy, unique } from "../../support/lists.ts";
import { jsonText } from "../../support/text.ts";
import type { AppAudit } from "../types.ts";
import { asLimited, LIMITED_KINDS, limitedKindOf, listNameOf } from "./limits.ts";
import type { WrittenLimits } from "./read.ts";

/** Each app gets rules of its own, and any other app may do nothing. An app that one of the keys has signed must stay so. */
export function draftPolicy(audits: readonly AppAudit[], keys: readonly KeyObject[]): string {
  const bySigner = new Map(keys.map((key) => [signerIdOf(key), publicKeyHex(key)]));
  const apps = [...groupBy(audits, ({ name }) => name)].map(([name, namesakes]) => [
    name,
    limitsFor(namesakes, bySigner),
  ]);
  const nothing = Object.fromEntries(LIMITED_KINDS.map((kind) => [listNameOf(kind), []]));
  const policy = {
    version: 1,
    allow: [],
    ...nothing,
    forbidComputed: true,
    apps: Object.fromEntries(apps),
  };
  return jsonText(policy);
}

function limitsFor(
  apps: readonly AppAudit[],
  bySigner: ReadonlyMap<string, string>,
): WrittenLimits {
  const constants = apps.flatMap((app) => app.constants);
  const named = [
    ...constants.flatMap(({ kind, values }) => values.map((value) => ({ kind, value }))),
    ...apps.flatMap(({ observed }) => observed?.values ?? []),
  ].map(asLimited);
  const isFollowed = apps.every(({ analysis }) => analysis === "call-graph");
  const isConstant = (kind: string): boolean =>
    isFollowed && !constants.some((use) => use.computed && limitedKindOf(use.kind) === kind);
  const lists = LIMITED_KINDS.flatMap((kind) => {
    const values = unique(named.flatMap((each) => (each.kind === kind ? each.value : [])));
    return values.length > 0 ? [[listNameOf(kind), values]] : [];
  });
  const quotas = apps.map(({ quota }) => quota);
  const keys = apps.map(({ signature }) => bySigner.get(signature?.signer ?? ""));
  return {
    allow: unique(apps.flatMap(({ declared, missing }) => [...declared, ...missing])),
    maxQuota: quotas.includes(0) ? undefined : Math.max(...quotas),
    ...Object.fromEntries(lists),
    forbidComputed: LIMITED_KINDS.every(isConstant)
      ? undefined
      : LIMITED_KINDS.filter(isConstant).map(listNameOf),
    signedBy: keys.every((key) => key !== undefined) ? unique(keys) : undefined,
  };
}
