/** Phrases that rules and reports share. */

import { firstFew } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import { formatBytes } from "../support/units.ts";
import type { AppAudit, ConstantUse } from "./types.ts";

export function quotaText(bytes: number): string {
  return bytes === 0 ? "unlimited" : formatBytes(bytes);
}

export function valueText(kind: ConstantUse["kind"], value: string | number): string {
  if (typeof value === "string") return `"${value}"`;
  return kind === "i2c address" ? `0x${(value >>> 0).toString(16)}` : String(value);
}

export function pathText(path: readonly string[]): string {
  return path.join(" → ");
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
