import { formatBytes } from "../support/units.ts";
import type { UsageReport } from "./usage.ts";

export const ESTIMATE_NOTE = "Times are estimates for the board, within about a factor of two.";

const threeDigits = (value: number): string =>
  String(value < 1000 ? Number(value.toPrecision(3)) : Math.round(value));

/** An app's usage as labelled figures, for the terminal and the viewer. Show `ESTIMATE_NOTE` with them. */
export function describeUsage(usage: UsageReport): [label: string, text: string][] {
  const { instructionsPerFrame: count, estimatedFrameMs: millis, stack } = usage;
  const frames: [string, string][] = !(count && millis)
    ? []
    : [
        ["Frame", `${threeDigits(millis.median)} ms, worst ${threeDigits(millis.worst)} ms`],
        ["Instructions", `${count.median} a frame, worst ${count.worst}`],
      ];
  return [
    ...frames,
    ["Awake", `${threeDigits(100 * usage.estimatedAwake)}% of the time`],
    ["Stack", `${formatBytes(stack.deepest)} of ${formatBytes(stack.limit)}`],
    ["Flash", `${formatBytes(usage.flashBytes)} written`],
  ];
}
