import { isAbsolute, join } from "node:path";
import { capabilitiesNamed } from "../../capabilities/grant.ts";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { fields, isRecord } from "../../devices/sim/checks.ts";
import { planBoard } from "../../project/launch.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { parseAllowance } from "../../runtime/net/allowance.ts";
import { AkiraError } from "../../support/errors.ts";
import type { JsonPath } from "../../support/json.ts";
import { suggest } from "../../support/nearest.ts";
import type { Action, Setting, StepKind } from "../steps/define.ts";
import { STEP_KINDS } from "../steps/index.ts";
import { showValue } from "../wording.ts";
import { COMMON_OPTIONS, type readBoardKeys, readScenarioKeys } from "./shape.ts";
import { type Fault, nearestKey } from "./structure.ts";

const MAX_BOARDS = 16;
const MAX_FAULTS = 20;

export interface PreparedStep {
  readonly kind: StepKind;
  /** As it would be written, for messages. */
  readonly shown: string;
  readonly line: number;
  readonly board: number;
  /** The time to wait for first, in microseconds. */
  readonly at?: number;
  readonly action: Action;
}

/** A scenario that has been checked from end to end, with its apps read. */
export interface Scenario {
  readonly file: string;
  readonly name: string;
  readonly boards: readonly BoardPlan[];
  readonly steps: readonly PreparedStep[];
  readonly seed?: number;
  /** Wall-clock limits, in milliseconds. */
  readonly timeout?: number;
  readonly hangAfter?: number;
}

/** Boards that have been read, by what names them, so that a suite reads each app once. */
export type Casting = Map<string, Promise<BoardPlan>>;

/** In place of the scenario's own. */
export interface Overrides {
  readonly firmware?: string;
  readonly board?: string;
}

export interface Source {
  readonly file: string;
  readonly name: string;
  /** What its paths are relative to. */
  readonly folder: string;
  readonly casting: Casting;
  readonly overrides: Overrides;
  lineOf(path: JsonPath): number;
  refuse(faults: readonly Fault[]): never;
}

type BoardKeys = ReturnType<typeof readBoardKeys>;

export async function prepareScenario(value: unknown, source: Source): Promise<Scenario> {
  const faults: Fault[] = [];
  const attempt = async <Result>(
    path: JsonPath,
    work: () => Result | Promise<Result>,
  ): Promise<Result | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      if (faults.push({ path, message: error.message, remedy: error.remedy }) >= MAX_FAULTS)
        source.refuse(faults);
      return undefined;
    }
  };
  // Key by key first, so that each fault has its own line.
  for (const [key, each] of Object.entries(value as object)) {
    await attempt([key], () => readScenarioKeys({ steps: [], [key]: each }, "scenario"));
  }
  if (faults.length > 0) source.refuse(faults);
  const keys = readScenarioKeys(value, "scenario");
  const named = keys.boards ?? [["", {}]];
  if (named.length === 0 || named.length > MAX_BOARDS)
    source.refuse([{ path: ["boards"], message: `a scenario has 1 to ${MAX_BOARDS} boards` }]);
  const boards = new Map<string, BoardPlan>();
  for (const [name, own] of named) {
    const plan = await attempt(keys.boards ? ["boards", name] : [keys.apps ? "apps" : "app"], () =>
      castBoard({ ...keys, ...own }, source),
    );
    if (plan) boards.set(name, plan);
  }
  if (faults.length > 0) source.refuse(faults);
  const steps: PreparedStep[] = [];
  for (const [index, written] of keys.steps.entries()) {
    const path = ["steps", index];
    const step = await attempt(path, () => prepareStep(written, boards, source));
    if (step) steps.push({ ...step, line: source.lineOf(path) });
  }
  if (faults.length > 0) source.refuse(faults);
  const millis = (micros?: number): number | undefined =>
    micros === undefined ? undefined : micros / 1000;
  const { file, name } = source;
  return {
    file,
    name: keys.name ?? name,
    boards: [...boards.values()],
    steps,
    seed: keys.seed,
    timeout: millis(keys.timeout),
    hangAfter: millis(keys["hang-after"]),
  };
}

function pathIn({ folder }: Source, file: string): string {
  // Scenarios written on Windows run elsewhere too.
  const path = file.replaceAll("\\", "/");
  return isAbsolute(path) ? path : join(folder, path);
}

async function castBoard(keys: BoardKeys, source: Source): Promise<BoardPlan> {
  const {
    app = [],
    apps = [],
    install = [],
    lenient,
    deny = [],
    "allow-net": allowNet = [],
  } = keys;
  if (app.length + apps.length + install.length === 0)
    throw new AkiraError("it names no app", "Add a line such as app: app.wasm.");
  capabilitiesNamed(deny);
  allowNet.forEach(parseAllowance);
  const pathOf = (file: string): string => pathIn(source, file);
  const launch = {
    apps: [...app, ...apps].map(pathOf),
    install: install.map(pathOf),
    manifest: keys.manifest && pathOf(keys.manifest),
    board:
      source.overrides.board ??
      keys.board?.replace(/^([^:]+:|)(\..*)$/, (_, platform, path) => platform + pathOf(path)),
    firmware: source.overrides.firmware ?? keys.firmware,
    lenient,
  };
  const key = JSON.stringify(launch);
  const read = source.casting.get(key) ?? planBoard(launch);
  source.casting.set(key, read);
  const sensors = Object.fromEntries((keys.sensors ?? []).map(({ name, value }) => [name, value]));
  return { ...(await read), deny, allowNet, sensors, offline: keys.offline, tape: keys.answers };
}

const readCommonOptions = fields(COMMON_OPTIONS);

async function prepareStep(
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
  if (!plan)
    throw new AkiraError(
      `there is no board '${common.on}'`,
      names[0] ? suggest(common.on ?? "", names) : "Name it under boards.",
    );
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
  if (kind && second)
    throw new AkiraError(
      `'${kind.name}' and '${second.name}' are in one step`,
      "Start each step with its own dash.",
    );
  if (kind) return kind;
  const [key = ""] = keys;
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
