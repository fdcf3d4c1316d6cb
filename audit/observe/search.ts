import type { App } from "../../manifest/types.ts";
import { explore } from "../../scenario/explore/explore.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import type { AuditOptions } from "../types.ts";
import type { Run } from "./evidence.ts";
import { Witness } from "./witness.ts";

const DEFAULT_RUNS = 500;

/** Watches each run of the guided search of an app. `prepare` returns the scenario of that run. */
export async function search(
  app: App,
  options: AuditOptions,
  onRun: (run: Run, prepare: () => Promise<Scenario>) => Promise<void>,
): Promise<void> {
  const { firmware, board, manifest, lenient, explore: runs } = options;
  const witness = new Witness(app.manifest.name);
  await explore(app.project ?? app.file, {
    ...{ firmware, board, manifest, lenient, sanitize: false },
    runs: typeof runs === "number" ? runs : DEFAULT_RUNS,
    onlooker: {
      // The search must see the very module that ships, and imports no provider.
      refit: ({ hardware }) => ({
        apps: [app],
        hardware: hardware && { ...hardware, provider: null },
      }),
      instruments: [witness],
      onTrial({ report, steps, observation }, prepare) {
        // With one app, the search's ids are that app's own counters.
        const testimony = { ...witness.take(), entered: new Set(observation.counts.keys()) };
        const shown = steps.map((step) => JSON.stringify(step));
        return onRun({ reports: [report], testimony, steps: shown }, prepare);
      },
    },
  });
}
