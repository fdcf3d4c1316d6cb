/** Phrases that rules and reports share. */

import { firstFew } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import { formatBytes } from "../support/units.ts";
import type { AppAudit, CapabilityUse, ConstantUse, Signature } from "./types.ts";

const MAX_VALUES = 8;

export function quotaText(bytes: number): string {
  return bytes === 0 ? "unlimited" : formatBytes(bytes);
}

export function valueText(kind: ConstantUse["kind"] | "data", value: string | number): string {
  if (typeof value === "string") return `"${value}"`;
  return kind === "i2c address" ? `0x${(value >>> 0).toString(16)}` : String(value);
}

export function pathText(path: readonly string[], lines: CapabilityUse["lines"] = []): string {
  const step = (name: string, at: number): string =>
    lines[at] ? `${name} (${lines[at].file}:${lines[at].line})` : name;
  return path.map(step).join(" → ");
}

export function valuesText(
  kind: ConstantUse["kind"] | "data",
  values: readonly (string | number)[],
): string {
  return listed(
    firstFew(
      values.slice(0, MAX_VALUES).map((each) => valueText(kind, each)),
      MAX_VALUES,
      values.length,
    ),
  );
}

/** Says how a search came to a value. */
export function stepsText(steps: readonly string[] = []): string {
  return steps.length === 0 ? "" : `, after [${steps.join(", ")}]`;
}

export function signatureText({ state, signer }: Signature): string {
  return {
    good: `signed by ${signer}`,
    bad: "signed by none of the keys",
    absent: "not signed",
    unchecked: "signed, by a key that was not given",
  }[state];
}

const MAX_NAMED = 3;

/**
 * Lists the files of the rest of a group. Only a few are named, so a large fleet's report stays
 * linear.
 */
export function othersOf(app: AppAudit, group: readonly AppAudit[]): string {
  const others = group.slice(0, MAX_NAMED + 1).filter((each) => each !== app);
  return listed(
    firstFew(
      others.map(({ file }) => file),
      MAX_NAMED,
      group.length - 1,
    ),
  );
}
