import { printableLines } from "../support/text.ts";
import { describeFailure } from "./failure-text.ts";
import type { ScenarioResult } from "./result.ts";

export interface TimedResult extends ScenarioResult {
  /** Wall-clock time. */
  readonly millis: number;
}

/** Escapes text for XML, and leaves out what XML cannot hold at all. */
function escaped(text: string): string {
  return printableLines(text)
    .toWellFormed()
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, "\ufffd");
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(String(value))}"`)
    .join(" ");
}

function testCase({ name, file, millis, failure }: TimedResult): string {
  const open = `    <testcase ${attributes({ name, classname: file, file, time: (millis / 1000).toFixed(3) })}`;
  if (!failure) return `${open}/>`;
  const message = `expected ${failure.expected}; seen ${failure.seen}`;
  return `${open}>\n      <failure ${attributes({ message })}>${escaped(describeFailure(file, failure))}</failure>\n    </testcase>`;
}

export function formatJunit(results: readonly TimedResult[]): string {
  const totals = attributes({
    name: "akira",
    tests: results.length,
    failures: results.filter(({ passed }) => !passed).length,
    errors: 0,
    time: (results.reduce((sum, { millis }) => sum + millis, 0) / 1000).toFixed(3),
  });
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...results.map(testCase),
    "  </testsuite>",
    "</testsuites>",
  ];
  return `${lines.join("\n")}\n`;
}
