/** The keys of a scenario file. Its published JSON Schema is made from them. */

import { ERRNO, type Errno } from "../../devices/errno.ts";
import type { Answer, Tape } from "../../devices/tape.ts";
import { MODES } from "../../project/types.ts";
import {
  anything,
  between,
  type Check,
  converted,
  described,
  either,
  fields,
  flag,
  listOf,
  mapOf,
  oneOf,
  orNull,
  refuse,
  type Schema,
  text,
  whole,
} from "../../support/shape.ts";
import { readRecordingKeys } from "../recording/recording.ts";
import { STEP_KINDS } from "../steps/index.ts";
import { sensorValues } from "../steps/sensor.ts";
import { oneOrMore, span } from "./values.ts";
import type { TextKeys } from "./yaml.ts";

const MAX_STEPS = 100_000;

/** The keys that any step may have: the time to wait for first, and the board that it is for. */
export const COMMON_OPTIONS = { at: span, on: text };

const answer: Check<Answer> = converted(
  orNull(
    either(
      between(-1e30, 1e30),
      fields({ hex: text, error: oneOf(Object.keys(ERRNO) as Errno[]) }),
    ),
  ),
  (value) => {
    if (value === null || typeof value === "number") return value;
    return value.error ? { error: value.error } : { hex: value.hex ?? "" };
  },
);

const timedAnswer: Check<[number, Answer]> = converted(listOf(anything, 2), (pair, where) =>
  pair.length === 2
    ? [span(pair[0], where), answer(pair[1], where)]
    : refuse(where, pair, "a time and an answer"),
);

const tape: Check<Tape> = converted(mapOf(listOf(timedAnswer, 1_000_000)), (entries) =>
  Object.fromEntries(entries),
);

const BOARD_KEYS = {
  app: oneOrMore(text),
  apps: oneOrMore(text),
  install: oneOrMore(text),
  board: text,
  firmware: text,
  manifest: text,
  mode: oneOf(MODES),
  config: mapOf(text),
  lenient: flag,
  deny: oneOrMore(text),
  sensors: sensorValues,
  uptime: span,
  "allow-net": oneOrMore(text),
  offline: flag,
  sanitize: flag,
  "device-time": flag,
  answers: tape,
};

export const readBoardKeys = fields(BOARD_KEYS);

function stepSchema(): Schema {
  const options = Object.assign(
    {},
    COMMON_OPTIONS,
    { recorded: span },
    ...STEP_KINDS.map((kind) => kind.options),
  ) as Record<string, Check<unknown>>;
  const properties = Object.fromEntries([
    ...STEP_KINDS.map(({ name, doc, value }) => [name, { description: doc, ...value.schema }]),
    ...Object.entries(options).map(([name, check]) => [name, check.schema ?? {}]),
  ]);
  return { type: ["object", "string"], properties, additionalProperties: false };
}

export const readScenarioKeys = fields(
  {
    version: whole(1, 2 ** 31),
    name: text,
    description: text,
    ...BOARD_KEYS,
    boards: mapOf(readBoardKeys),
    recording: readRecordingKeys,
    seed: whole(0, 2 ** 32 - 1),
    timeout: span,
    "hang-after": span,
    steps: listOf(described(stepSchema(), anything), MAX_STEPS),
  },
  "steps",
);

export function scenarioSchema(): object {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "akira scenario",
    ...readScenarioKeys.schema,
  };
}

const TEXT_FIELDS = ["name", "firmware", "text", "hex", "reply", "topic", "data"];

const TEXT_STEPS = STEP_KINDS.filter(({ value }) => isText(value)).map(({ name }) => name);

export const TEXT_KEYS: TextKeys = {
  values: new Set([...TEXT_FIELDS, ...TEXT_STEPS]),
  members: new Set(["config", "file", "setting", "expect-file"]),
};

function isText({ schema }: Check<unknown>): boolean {
  const types = [schema?.type].flat();
  return types.includes("string") && !types.includes("number") && !types.includes("boolean");
}
