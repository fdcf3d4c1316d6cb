import type { BoardPlan } from "../../runtime/boot.ts";
import { AkiraError } from "../../support/errors.ts";
import type { JsonPath } from "../../support/json.ts";
import { prepareBoard } from "./prepare-board.ts";
import { prepareStep } from "./prepare-step.ts";
import type { PreparedStep, Scenario } from "./scenario.ts";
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
  return {
    file: source.file,
    name: source.name,
    boards: [...boards.values()],
    steps: await prepareSteps(keys, boards, source),
    seed: keys.seed,
    timeout: toMillis(keys.timeout),
    hangAfter: toMillis(keys["hang-after"]),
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
  { steps }: Keys,
  boards: ReadonlyMap<string, BoardPlan>,
  source: Source,
): Promise<PreparedStep[]> {
  return eachOrRefuse(
    source,
    [...steps.entries()],
    ([index]) => ["steps", index],
    async ([index, written]) => ({
      ...(await prepareStep(written, boards, source)),
      line: source.lineOf(["steps", index]),
    }),
  );
}

/** Goes on past an item that is refused, so that the faults of all are reported at once. */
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
