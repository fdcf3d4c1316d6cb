import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { suggest } from "../../support/nearest.ts";
import { fields } from "../../support/shape.ts";
import { readOutput, type Step } from "../recording/outputs.ts";
import type { RecordedStep } from "../recording/recording.ts";
import type { Setting, StepKind } from "../steps/define.ts";
import { expectOutputs, readGroup } from "../steps/expect-group.ts";
import { STEP_KINDS } from "../steps/index.ts";
import { showValue } from "../wording.ts";
import type { PreparedStep } from "./scenario.ts";
import { COMMON_OPTIONS } from "./shape.ts";
import { pathIn, type Source } from "./source.ts";
import { nearestKey } from "./structure.ts";
import { span } from "./values.ts";

/** Steps that check each key they are given, and so pass when given none. */
const NEED_KEYS = ["expect-pin", "expect-pwm", "expect-file", "expect-state", "expect-usage"];

const readCommonOptions = fields(COMMON_OPTIONS);

export async function prepareStep(
  written: unknown,
  boards: ReadonlyMap<string, BoardPlan>,
  source: Source,
  line: number,
): Promise<PreparedStep> {
  const { at, on, ...given } = isRecord(written)
    ? written
    : ({ [String(written)]: null } as Record<string, unknown>);
  const kind = kindOf(Object.keys(given));
  const { [kind.name]: value, ...options } = given;
  const common = readCommonOptions({ at, on }, kind.name);
  const names = [...boards.keys()];
  const board = common.on === undefined ? 0 : names.indexOf(common.on);
  const plan = [...boards.values()][board];
  if (!plan) {
    throw new AkiraError(
      `there is no board '${common.on}'`,
      names[0] ? suggest(common.on ?? "", names) : "Name it under boards.",
    );
  }
  const setting = settingOf(plan, source, line);
  const behaviour = await kind.prepare(value, options, setting);
  if (NEED_KEYS.includes(kind.name) && hasEmptyPart(value)) {
    setting.warn(
      "weak-expectation",
      `${kind.name} names nothing in a pair of braces, so anything passes there`,
      "Say what to expect.",
    );
  }
  return {
    kind,
    line,
    board,
    behaviour,
    at: common.at,
    shown: value === null ? kind.name : `${kind.name}: ${showValue(value)}`,
  };
}

/** Reads a step that has the key `recorded`. */
export function readRecordedStep({ recorded, ...step }: Step, line: number): RecordedStep {
  const micros = span(recorded, "recorded");
  const kind = kindOf(Object.keys(step));
  const stray = Object.keys(step).find((key) => ![kind.name, "app", "level"].includes(key));
  if (stray !== undefined) {
    throw new AkiraError(`a recorded step takes no '${stray}'`, "Take off one key or the other.");
  }
  if (kind !== expectOutputs) return { line, output: readOutput(kind.name, step, micros) };
  const { of: lane, ...rest } = readGroup(step[kind.name], kind.name);
  return { line, group: { lane, micros, ...rest } };
}

function hasEmptyPart(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const parts = Object.values(value);
  return parts.length === 0 || parts.some(hasEmptyPart);
}

function kindOf(keys: readonly string[]): StepKind {
  const [kind, second] = STEP_KINDS.filter(({ name }) => keys.includes(name));
  if (kind && second) {
    throw new AkiraError(
      `'${kind.name}' and '${second.name}' are in one step`,
      "Start each step with its own dash.",
    );
  }
  if (kind) return kind;
  const [key = ""] = keys;
  if (STEP_KINDS.some(({ options = {} }) => Object.hasOwn(options, key))) {
    throw new AkiraError(
      `'${key}' is not a step`,
      "Write it under the step that it belongs to, with no dash of its own.",
    );
  }
  throw new AkiraError(
    `'${key.slice(0, 60)}' is not a step`,
    nearestKey(
      key,
      STEP_KINDS.map(({ name }) => name),
    ),
  );
}

function settingOf(
  { apps, installed = [], hardware = DEFAULT_HARDWARE }: BoardPlan,
  source: Source,
  line: number,
): Setting {
  const names = [...apps, ...installed].map(({ manifest }) => manifest.name);
  return {
    hardware,
    pathOf: (file) => pathIn(source, file),
    warn: (code, message, remedy) =>
      source.warnings.push({ code, file: source.file, line, message, remedy }),
    appNamed(name = names[0] ?? "") {
      if (names.includes(name)) return name;
      throw new AkiraError(`there is no app '${name}'`, suggest(name, names));
    },
  };
}
