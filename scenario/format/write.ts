import { isAbsolute, relative, resolve, sep } from "node:path";
import { Document, isCollection, isMap, isSeq } from "yaml";
import type { DeviceOptions } from "../../project/launch.ts";

/** The newest version of the format. Version 2 adds `recording`. A file without one is version 1. */
export const FORMAT_VERSION = 2;

/** No value is spread over several lines. */
export const YAML_STYLE = { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true } as const;

export type WrittenStep = Readonly<Record<string, unknown>> | string;

export interface WrittenScenario {
  readonly steps: readonly WrittenStep[];
  readonly [key: string]: unknown;
}

/** How a run was launched, with its apps as paths. */
export interface Origin extends Omit<DeviceOptions, "install"> {
  readonly apps: readonly string[];
  readonly install?: readonly string[];
  readonly seed?: number;
}

/** A path as a scenario in `folder` names it, with forward slashes. */
export function pathFrom(folder: string, path: string): string {
  const written = relative(resolve(folder), resolve(path)) || ".";
  return isAbsolute(written) ? written : written.split(sep).join("/");
}

/** The keys that launch the same again, from a scenario in `folder`. */
export function launchKeys(origin: Origin, folder: string): Record<string, unknown> {
  const { apps, install, manifest, board, firmware, lenient, deny, sensors, seed } = origin;
  const from = (path: string): string => pathFrom(folder, path);
  return {
    app: apps.length === 1 ? from(apps[0] ?? "") : apps.map(from),
    install: install?.map(from),
    manifest: manifest && from(manifest),
    board: board?.replace(
      /^([^:]+:)(.+)$/,
      (_, platform, path) => platform + from(path).replace(/^(?![./]|\w:)/, "./"),
    ),
    firmware,
    mode: origin.mode,
    config: origin.config,
    lenient,
    deny,
    sensors,
    seed,
  };
}

/** Each step on a line or two, whatever its value holds. */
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
