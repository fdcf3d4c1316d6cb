import { formatTime } from "../runtime/explain.ts";
import { printable } from "../support/text.ts";
import type { ScenarioFailure } from "./result.ts";

/** Says where and why a scenario failed, in lines that are safe to print. */
export function describeFailure(file: string, failure: ScenarioFailure): string {
  const { line, step = "start", timeMs, expected, seen, remedy, situation } = failure;
  const head = [
    `${line === undefined ? file : `${file}:${line}`}: ${step}`,
    `  app time  ${formatTime(Math.round(timeMs * 1000))}`,
    `  expected  ${expected}`,
    `  seen      ${seen}`,
    ...(remedy ? [`  ${remedy}`] : []),
  ];
  const context = situation === "" ? [] : [situation.replace(/^/gm, "  ")];
  return [...head.map(printable), ...context].join("\n");
}
