import type { FileWarning } from "../../manifest/types.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord, type JsonPath } from "../../support/json.ts";
import { isSetUp } from "../recording/outputs.ts";
import { isLastScreen, type RecordedStep, type Recording } from "../recording/recording.ts";
import { prepareBoard } from "./prepare-board.ts";
import { prepareStep, readRecordedStep } from "./prepare-step.ts";
import { isExpectation, type PreparedStep, type Scenario } from "./scenario.ts";
import { readScenarioKeys } from "./shape.ts";
import type { Source } from "./source.ts";
import { type Fault, MAX_FAULTS } from "./structure.ts";

const MAX_BOARDS = 16;

type Keys = ReturnType<typeof readScenarioKeys>;

/** Checks a scenario whose structure is sound, and reads all that it names. */
export async function prepareScenario(value: unknown, source: Source): Promise<Scenario> {
  // Key by key first, so that each fault has its own line.
  await eachOrRefuse(
    source,
    Object.entries(value as object),
    ([key]) => [key],
    ([key, each]) => readScenarioKeys({ steps: [], [key]: each }, "scenario"),
  );
  const keys = readScenarioKeys(value, "scenario");
  const boards = await prepareBoards(keys, source);
  const prepared = await prepareSteps(keys, boards, source);
  const steps = prepared.filter((step) => "kind" in step);
  const recording = recordingOf(
    keys,
    prepared.filter((step): step is RecordedStep => !("kind" in step)),
    source,
  );
  const weakness = weaknessOf(steps, recording);
  if (weakness) source.warnings.push({ file: source.file, ...weakness });
  return {
    file: source.file,
    name: source.name,
    boards: [...boards.values()],
    steps,
    recording,
    warnings: source.warnings,
    seed: keys.seed,
    timeout: toMillis(keys.timeout),
    hangAfter: toMillis(keys["hang-after"]),
  };
}

/** Returns a warning if the whole scenario could pass whatever the app does. */
function weaknessOf(
  steps: readonly PreparedStep[],
  recording?: Recording,
): Omit<FileWarning, "file"> | undefined {
  const expects = (step: PreparedStep): boolean =>
    isExpectation(step) || step.kind.name === "shell";
  const recorded = recording?.steps ?? [];
  if (!steps.some(expects) && recorded.every((step) => "output" in step && isSetUp(step.output))) {
    const so =
      recorded.length > 0 ? " but that pins are set up" : ", so an app that does nothing passes";
    return {
      code: "expects-nothing",
      message: `${recording ? "the recording" : "it"} expects nothing${so}`,
      remedy: "Add an expectation, or record a run in which the app does something.",
    };
  }
  if (!recording || recording.ended || recording.tolerance < recording.until) return undefined;
  return {
    line: recording.line,
    code: "weak-expectation",
    message: "the tolerance is as long as the recording, so extra outputs after the last go unseen",
    remedy: "Narrow it, or record a longer run.",
  };
}

function toMillis(micros?: number): number | undefined {
  return micros === undefined ? undefined : micros / 1000;
}

async function prepareBoards(keys: Keys, source: Source): Promise<Map<string, BoardPlan>> {
  const named = keys.boards ?? [["", {}]];
  if (named.length === 0 || named.length > MAX_BOARDS) {
    source.refuse([{ path: ["boards"], message: `a scenario has 1 to ${MAX_BOARDS} boards` }]);
  }
  const plans = await eachOrRefuse(
    source,
    named,
    ([name]) => (keys.boards ? ["boards", name] : [keys.apps ? "apps" : "app"]),
    async ([name, own]) => [name, await prepareBoard({ ...keys, ...own }, source)] as const,
  );
  return new Map(plans);
}

function prepareSteps(
  { steps, recording }: Keys,
  boards: ReadonlyMap<string, BoardPlan>,
  source: Source,
): Promise<(PreparedStep | RecordedStep)[]> {
  return eachOrRefuse(
    source,
    [...steps.entries()],
    ([index]) => ["steps", index],
    async ([index, written]) => {
      const line = source.lineOf(["steps", index]);
      if (isRecord(written) && "recorded" in written) return readRecordedStep(written, line);
      const step = await prepareStep(written, boards, source, line);
      const isLast = recording && isRecord(written) && isLastScreen(written, recording.until);
      return { ...step, isLastScreen: isLast };
    },
  );
}

function recordingOf(
  { recording, boards }: Keys,
  steps: readonly RecordedStep[],
  source: Source,
): Recording | undefined {
  if (recording && boards) {
    source.refuse([
      { path: ["recording"], message: "a recording is of one board", remedy: "Take out 'boards'." },
    ]);
  }
  if (recording) return { ...recording, steps, line: source.lineOf(["recording"]) };
  if (steps.length === 0) return undefined;
  return source.refuse([
    {
      path: ["steps"],
      message: "steps are marked 'recorded', but there is no key 'recording'",
      remedy: "Add recording: { tolerance: 1ms, until: ... }, or write 'at' for each 'recorded'.",
    },
  ]);
}

/** Maps the items, and goes on past one that is refused, so that all the faults are reported at once. */
async function eachOrRefuse<Item, Result>(
  source: Source,
  items: readonly Item[],
  placeOf: (item: Item) => JsonPath,
  work: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const faults: Fault[] = [];
  for (const item of items) {
    try {
      results.push(await work(item));
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      faults.push({ path: placeOf(item), message: error.message, remedy: error.remedy });
      if (faults.length === MAX_FAULTS) break;
    }
  }
  return faults.length > 0 ? source.refuse(faults) : results;
}
