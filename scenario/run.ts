import { loadScenario } from "./format/load.ts";
import { perform, type ScenarioOptions } from "./perform.ts";
import type { ScenarioResult } from "./result.ts";

/** Checks a scenario file from end to end, then runs it. A fault in the file is thrown. */
export async function runScenario(
  file: string,
  options: ScenarioOptions = {},
): Promise<ScenarioResult> {
  return perform(await loadScenario(file, options), options);
}
