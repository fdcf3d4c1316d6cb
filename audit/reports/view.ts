/** What the text, Markdown and HTML reports all say. Each escapes these strings in its own way. */

import { firmwareNamed } from "../../capabilities/firmware.ts";
import type { StackEstimate } from "../../runtime/fitness/rule.ts";
import { whyOpen } from "../../runtime/fitness/rules/firmware-stack.ts";
import { firstFew, groupBy } from "../../support/lists.ts";
import { counted, listed } from "../../support/text.ts";
import { formatBytes, formatDuration } from "../../support/units.ts";
import { verdictText } from "../fitness.ts";
import { SEVERITIES } from "../severity.ts";
import type {
  AppAudit,
  AuditReport,
  CapabilityUse,
  Comparison,
  Finding,
  Observation,
} from "../types.ts";
import { isBreach, isOpen } from "../verdict.ts";
import { pathText, quotaText, signatureText, stepsText, valueText } from "../wording.ts";

export type Status = CapabilityUse["status"];

export const STATUSES: Record<Status, { readonly mark: string; readonly label: string }> = {
  required: { mark: "●", label: "required" },
  "may-need": { mark: "?", label: "may need" },
  unused: { mark: "○", label: "unused" },
  missing: { mark: "!", label: "missing" },
};

export const LEGEND = Object.values(STATUSES)
  .map(({ mark, label }) => `${mark} ${label}`)
  .join("   ");

const MAX_VALUES = 24;

const SOURCES = {
  embedded: "embedded manifest",
  sidecar: "sidecar manifest",
  file: "manifest file",
  default: "no manifest",
} as const;

export function factsOf(app: AppAudit): string {
  const facts = [
    SOURCES[app.source],
    `${app.dialect} dialect`,
    `quota ${quotaText(app.quota)}`,
    ...(app.signature ? [signatureText(app.signature)] : []),
  ];
  return [...facts, ...(app.autostart ? ["autostarts"] : [])].join(", ");
}

export function evidenceOf({ status, path, lines, name, grantedBy }: CapabilityUse): string {
  if (status !== "unused") return pathText(path, lines);
  return grantedBy === name ? "" : `granted by ${grantedBy}`;
}

/**
 * Leaves out unused capabilities that only `*` grants. They would bury the rest, and a finding
 * states their count.
 */
export function shownCapabilities({ capabilities }: AppAudit): CapabilityUse[] {
  return capabilities.filter(({ status, grantedBy }) => status !== "unused" || grantedBy !== "*");
}

/** Returns why a finding does not count, if it does not. */
export function excuseOf({ waived, inBaseline }: Finding): string | undefined {
  if (waived !== undefined) return `Waived: ${waived}`;
  return inBaseline ? "Already in the baseline." : undefined;
}

export type Detail = readonly [label: string, text: string];

/** Everything about an app that is neither a capability nor a finding. */
export function detailsOf(app: AppAudit, { firmware }: Pick<AuditReport, "firmware">): Detail[] {
  const { observed, baseline, fixed, compatible, unused, missing, stack } = app;
  const list = (names: readonly string[]): string => names.join(", ") || "no capabilities";
  const details: (Detail | false | undefined)[] = [
    ...constantDetails(app),
    compatible !== undefined && [
      "Firmware",
      verdictText({ ...app, compatible }, firmwareNamed(firmware)),
    ],
    stack && ["Stack", stackText(stack)],
    ...(observed ? observedDetails(observed) : []),
    baseline && ["Baseline", comparisonText(baseline, app.findings)],
    fixed && ["Rewrote", fixed.file],
    fixed && ["Was", list(fixed.before)],
    fixed && ["Now", list(fixed.after)],
    unused.length + missing.length > 0 && ["Least grant", list(app.leastGrant)],
  ];
  return details.filter((detail) => detail !== undefined && detail !== false);
}

function stackText(stack: StackEstimate): string {
  const { bytes, limit, path, open } = stack;
  if (path.length === 0)
    return open ? `open, because of ${whyOpen(stack)}` : "none, as nothing is called";
  const depth = `${formatBytes(bytes)} of ${formatBytes(limit)}: ${pathText(path)}`;
  return open
    ? `open, because of ${whyOpen(stack)}; direct calls need ${depth}`
    : `at most ${depth}`;
}

function constantDetails({ constants }: AppAudit): Detail[] {
  return [...groupBy(constants, ({ kind }) => kind)].map(([kind, uses]) => {
    const texts = groupBy(uses, ({ values, computed }) => {
      const known = firstFew(
        values.map((value) => valueText(kind, value)),
        MAX_VALUES,
      );
      const rest = values.length > 0 ? "others computed at run time" : "computed at run time";
      return [...known, ...(computed ? [rest] : [])].join(", ");
    });
    const parts = [...texts].map(
      ([text, same]) => `${text} (${same.map((use) => use.function).join(", ")})`,
    );
    return [LABELS[kind], parts.join("; ")];
  });
}

const LABELS = {
  host: "Hosts",
  port: "Ports",
  url: "URLs",
  path: "Paths",
  pin: "Pins",
  topic: "Topics",
  setting: "Settings",
  app: "Apps",
  "i2c address": "I2C chips",
} as const;

function observedDetails(observed: Observation): Detail[] {
  const { outcome, timeMs, calls, denied, peakMemory, values, hasMoreValues, reached, runs } =
    observed;
  const tally = (counts: Observation["calls"]): string =>
    Object.entries(counts)
      .map(([name, count]) => `${name} ×${count}`)
      .join(", ") || "nothing";
  const facts = [
    runs
      ? `${counted(runs, "run")} of the search`
      : `${outcome} after ${formatDuration(timeMs)} of app time`,
    `${Math.floor(100 * reached)}% of its code reached`,
    `at most ${formatBytes(peakMemory)} allocated`,
    ...(hasMoreValues ? ["more values than are listed"] : []),
  ];
  const passed = [...groupBy(values, ({ kind }) => kind)].map(([kind, all]): Detail => {
    const texts = [...groupBy(all, ({ value }) => value)].map(([value, same]) => {
      const notes = [
        ...same.map((each) => each.function),
        ...(same.some(({ isUnlisted }) => isUnlisted) ? ["not in the code"] : []),
      ];
      return `${valueText(kind, value)} (${notes.join(", ")}${stepsText(same[0]?.steps)})`;
    });
    return [`${LABELS[kind]} seen`, firstFew(texts, MAX_VALUES).join("; ")];
  });
  return [
    ...passed,
    ["Observed", facts.join(", ")],
    ["Called", tally(calls)],
    ["Denied", tally(denied)],
  ];
}

function comparisonText(
  { file, gained, dropped }: Comparison,
  findings: readonly Finding[],
): string {
  if (file === undefined) return "has no app of this name";
  const news = findings.filter((each) => isOpen(each) && !isBreach(each)).length;
  const changes = [
    ...(gained.length > 0 ? [counted(gained.length, "gain")] : []),
    ...(gained.length === 0 && news > 0 ? [counted(news, "new finding")] : []),
    ...(dropped.length > 0 ? [`dropped ${listed(dropped)}`] : []),
  ];
  return `${changes.join("; ") || "no change"} since ${file}`;
}

export function summaryOf({ apps, errors, counts }: AuditReport): string {
  const present = SEVERITIES.toReversed().filter((severity) => counts[severity] > 0);
  const total = counts.low + counts.medium + counts.high;
  const split = present.map((severity) => `${counts[severity]} ${severity}`).join(", ");
  const findings = total === 0 ? "no findings" : `${counted(total, "finding")} (${split})`;
  const failures = errors.length > 0 ? `, ${counted(errors.length, "error")}` : "";
  return `${counted(apps.length, "app")}${failures}, ${findings}`;
}

/** Describes whether the audit passed. Undefined when no threshold or policy was set. */
export function gateOf({ passed, failOn, policy }: AuditReport): string | undefined {
  const gates = [failOn && `the threshold ${failOn}`, policy && `the policy ${policy}`];
  const set = gates.filter((gate) => gate !== undefined);
  return set.length === 0 ? undefined : `${passed ? "Passed" : "Failed"} under ${listed(set)}`;
}
