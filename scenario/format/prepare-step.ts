import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { fields, isRecord } from "../../devices/sim/checks.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import type { Setting, StepKind } from "../steps/define.ts";
import { STEP_KINDS } from "../steps/index.ts";
import { showValue } from "../wording.ts";
import type { PreparedStep } from "./scenario.ts";
import { COMMON_OPTIONS } from "./shape.ts";
import { pathIn, type Source } from "./source.ts";
import { nearestKey } from "./structure.ts";

const readCommonOptions = fields(COMMON_OPTIONS);

export async function prepareStep(
  written: unknown,
  boards: ReadonlyMap<string, BoardPlan>,
  source: Source,
): Promise<Omit<PreparedStep, "line">> {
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
  const action = await kind.prepare(value, options, settingOf(plan, source));
  return {
    kind,
    board,
    action,
    at: common.at,
    shown: value === null ? kind.name : `${kind.name}: ${showValue(value)}`,
  };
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
): Setting {
  const names = [...apps, ...installed].map(({ manifest }) => manifest.name);
  return {
    hardware,
    pathOf: (file) => pathIn(source, file),
    appNamed(name = names[0] ?? "") {
      if (names.includes(name)) return name;
      throw new AkiraError(`there is no app '${name}'`, suggest(name, names));
    },
  };
}
