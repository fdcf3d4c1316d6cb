import type { App } from "../../manifest/types.ts";
import { explore } from "../../scenario/explore/explore.ts";
import { Player } from "../../scenario/explore/player.ts";
import type { Steps } from "../../scenario/explore/results.ts";
import { Start } from "../../scenario/explore/start.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import type { AuditOptions } from "../types.ts";

const DEFAULT_RUNS = 500;

/** Yields each sequence that the guided search tries on an app, as a scenario and as text. */
export async function* searched(
  app: App,
  options: AuditOptions,
): AsyncGenerator<[Scenario, string[]]> {
  const { firmware, board, manifest, lenient, explore: runs } = options;
  // The search must see the module that ships.
  const launch = { firmware, board, manifest, lenient, sanitize: false };
  const path = app.project ?? app.file;
  const sequences: Steps[] = [];
  await explore(path, {
    ...launch,
    runs: typeof runs === "number" ? runs : DEFAULT_RUNS,
    onlyReach: true,
    onRun: ({ steps }) => sequences.push(steps),
  });
  const keys = { ...(await Start.read([path], launch)).keys("."), "hang-after": "1s" };
  const player = await Player.open(keys);
  for (const steps of sequences)
    yield [await player.prepare({ keys, steps }), steps.map((step) => JSON.stringify(step))];
}
