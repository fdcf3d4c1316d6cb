import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../node/files.ts";
import { isPassedOver } from "../project/paths.ts";
import { AkiraError } from "../support/errors.ts";
import { ScenarioError } from "./format/errors.ts";
import { readScenario } from "./format/load.ts";
import type { Overrides, Scenario } from "./format/scenario.ts";
import type { BoardCache } from "./format/source.ts";

const SCENARIO_FILE = /\.akira\.ya?ml$/i;

export interface Shard {
  /** The shard's number, from 1. */
  readonly index: number;
  readonly count: number;
}

export interface Selection extends Overrides {
  /** Only scenarios with this in their name or path, in any letter case. */
  readonly filter?: string;
  readonly shard?: Shard;
}

/**
 * Returns files as given, and the `*.akira.yaml` below each folder, in the same order on every
 * machine.
 */
export function findScenarios(paths: readonly string[]): string[] {
  const files = [...new Set(paths.flatMap(scenariosAt))];
  if (files.length > 0) return files;
  throw new AkiraError(
    `There are no scenarios in ${paths.join(", ")}`,
    "Name them *.akira.yaml, or give their paths.",
  );
}

function scenariosAt(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    return entries.flatMap((entry) => {
      if (isPassedOver(path, entry.name)) return [];
      const inside = join(path, entry.name);
      return entry.isDirectory()
        ? scenariosAt(inside)
        : SCENARIO_FILE.test(entry.name)
          ? [inside]
          : [];
    });
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Loads every selected scenario before any runs, and throws with the faults of all of them. */
export async function loadSuite(
  paths: readonly string[],
  selection: Selection = {},
): Promise<Scenario[]> {
  const { filter = "", shard: { index, count } = { index: 1, count: 1 } } = selection;
  const boardCache: BoardCache = new Map();
  const scenarios: Scenario[] = [];
  const errors: ScenarioError[] = [];
  const files = findScenarios(paths);
  const isChosen = (name: string, file: string): boolean =>
    `${name}\n${file}`.toLowerCase().includes(filter.toLowerCase());
  for (const file of files.filter((_, position) => position % count === index - 1)) {
    try {
      const { name, prepare } = readScenario(file);
      if (isChosen(name, file)) scenarios.push(await prepare(selection, boardCache));
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      errors.push(error);
    }
  }
  if (errors.length > 0) throw new ScenarioError(errors.flatMap(({ faults }) => faults));
  // A shard may be empty, but a filter that chooses nothing in any shard is a mistake.
  if (scenarios.length > 0 || filter === "") return scenarios;
  if (count > 1 && files.some((file) => isChosen(readScenario(file).name, file))) return scenarios;
  throw new AkiraError(`No scenario has '${filter}' in its name or path`, "Check the filter.");
}
