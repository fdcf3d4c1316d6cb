import { basename, dirname } from "node:path";
import { readFileLimited } from "../../node/files.ts";
import { APP_FILE } from "../../project/find-apps.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { ScenarioError } from "./errors.ts";
import { prepareScenario } from "./prepare.ts";
import type { Overrides, Scenario } from "./scenario.ts";
import { TEXT_KEYS } from "./shape.ts";
import type { BoardCache } from "./source.ts";
import { type Fault, faultsOfStructure } from "./structure.ts";
import { FORMAT_VERSION, MAX_SCENARIO_BYTES, type WrittenScenario } from "./write.ts";
import { parseYaml } from "./yaml.ts";

/** A scenario whose structure is sound, and whose apps have not yet been read or built. */
export interface ScenarioFile {
  readonly name: string;
  readonly written: WrittenScenario;
  prepare(overrides: Overrides, boardCache: BoardCache): Promise<Scenario>;
}

/** Reads a scenario and all that it names. Throws a `ScenarioError` with every fault it can find. */
export async function loadScenario(
  file: string,
  overrides: Overrides = {},
  boardCache: BoardCache = new Map(),
): Promise<Scenario> {
  return readScenario(file).prepare(overrides, boardCache);
}

export function readScenario(file: string): ScenarioFile {
  if (APP_FILE.test(file)) {
    throw new AkiraError(
      `${file} is an app, not a scenario`,
      `Name it in a *.akira.yaml file, as \`app: ${basename(file)}\`, or let \`akira run --record\` write one.`,
    );
  }
  const { value, lineOf, warnings } = parseYaml(
    readFileLimited(file, MAX_SCENARIO_BYTES),
    file,
    TEXT_KEYS,
  );
  if (isRecord(value) && Number(value.version) > FORMAT_VERSION) {
    throw new AkiraError(
      `${file} is in version ${value.version} of the scenario format, and this akira reads ${FORMAT_VERSION}`,
      "Update akira.",
    );
  }
  const refuse = (faults: readonly Fault[]): never => {
    const placed = faults.map(({ path, ...fault }) => ({ ...fault, file, line: lineOf(path) }));
    throw new ScenarioError(placed.sort((a, b) => a.line - b.line));
  };
  const faults = faultsOfStructure(value);
  if (faults.length > 0) refuse(faults);
  const name =
    isRecord(value) && typeof value.name === "string"
      ? value.name
      : basename(file).replace(/(\.akira)?\.ya?ml$/i, "");
  const source = { file, name, folder: dirname(file), lineOf, refuse };
  return {
    name,
    written: value as WrittenScenario,
    prepare: (overrides, boardCache) =>
      prepareScenario(value, { ...source, overrides, boardCache, warnings: [...warnings] }),
  };
}
