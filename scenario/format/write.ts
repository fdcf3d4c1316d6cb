import { Document, isCollection, isMap, isSeq } from "yaml";

/** The newest version of the format. Version 2 adds `recording`. A file without one is version 1. */
export const FORMAT_VERSION = 2;

export const MAX_SCENARIO_BYTES = 4 * 2 ** 20;

/** No value is spread over several lines. */
export const YAML_STYLE = { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true } as const;

export type WrittenStep = Readonly<Record<string, unknown>> | string;

export interface WrittenScenario {
  readonly steps: readonly WrittenStep[];
  readonly [key: string]: unknown;
}

/** Formats a scenario with each step on a line or two, whatever its value holds. */
export function formatScenario(scenario: WrittenScenario, comment: string): string {
  const { steps, ...keys } = scenario;
  const document = new Document(
    { version: keys.recording ? FORMAT_VERSION : 1, ...keys, steps },
    { aliasDuplicateObjects: false },
  );
  document.commentBefore = comment.replace(/^/gm, " ");
  const written = document.get("steps");
  const answers = document.get("answers");
  const values = [
    ...(isSeq(written) ? written.items : []).flatMap((step) =>
      isMap(step) && !step.has("recorded") ? step.items.map(({ value }) => value) : [step],
    ),
    ...(isMap(answers) ? answers.items : []).flatMap(({ value }) =>
      isSeq(value) ? value.items : [],
    ),
  ];
  for (const value of values) if (isCollection(value)) value.flow = true;
  return document.toString(YAML_STYLE);
}
