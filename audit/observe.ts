import type { Hardware } from "../devices/hardware.ts";
import type { App } from "../manifest/types.ts";
import { launch } from "../project/launch.ts";
import type { AppReport, Report } from "../runtime/report.ts";
import { runScenario } from "../scenario/run.ts";
import type { AuditOptions, Observation } from "./types.ts";

/** Long enough for start-up and many turns of a main loop, and short for a fleet. */
const LIMITS = { for: "30s", frames: 300 } as const;
const HANG_AFTER = "3s";

type Target = Pick<AuditOptions, "firmware" | "board">;

/** Returns undefined for an app that was not run. `isRewritten` says that its manifest just changed. */
export type Observer = (
  app: App,
  isRewritten: boolean,
  hardware?: Hardware,
) => Promise<Observation | undefined>;

/**
 * Returns an observer. A scenario is run at once, so that a fault in it ends the audit before
 * anything is rewritten.
 */
export async function observerFor(scenario: string | true, target: Target): Promise<Observer> {
  if (scenario === true) return (app, _, hardware) => runAlone(app, target.firmware, hardware);
  let seen = await play(scenario, target);
  return async ({ manifest: { name } }, isRewritten) => {
    if (isRewritten && seen.has(name)) seen = await play(scenario, target);
    return seen.get(name);
  };
}

/**
 * Runs a scenario, and returns observations by app name. An app on several boards has the calls of
 * all of them.
 */
async function play(scenario: string, target: Target): Promise<Map<string, Observation>> {
  const { reports, failure } = await runScenario(scenario, { offline: true, ...target });
  const unmet = failure && `expected ${failure.expected}, but saw ${failure.seen}`;
  const seen = new Map<string, Observation>();
  for (const run of reports) {
    for (const report of run.apps) {
      const [now, earlier] = [observationOf(report, run), seen.get(report.app)];
      const calls = sum(now.calls, earlier?.calls);
      const denied = sum(now.denied, earlier?.denied);
      seen.set(report.app, { ...(earlier?.trap ? earlier : now), calls, denied, unmet });
    }
  }
  return seen;
}

type Counts = Observation["calls"];

function sum(a: Counts, b: Counts = {}): Counts {
  return Object.fromEntries(
    Object.keys({ ...a, ...b }).map((name) => [name, (a[name] ?? 0) + (b[name] ?? 0)]),
  );
}

/** Runs an app with no input, in virtual time, with no network and with files that do not last. */
async function runAlone(app: App, firmware?: string, board?: Hardware): Promise<Observation> {
  // An audit never imports a provider, which would run with the user's rights.
  const hardware = board && { ...board, provider: null };
  const device = await launch(app, { firmware, hardware, offline: true, hangAfter: HANG_AFTER });
  try {
    await device.run(LIMITS).catch(async (error) => {
      if ((await device.report()).outcome !== "hung") throw error;
    });
    const report = await device.report();
    return observationOf(report, report);
  } finally {
    await device.close();
  }
}

function observationOf(report: AppReport, { timeMs, warnings, warningCodes }: Report): Observation {
  const prefix = `${report.app}: `;
  const defects = warnings
    .filter((text, at) => warningCodes[at] === "firmware-defect" && text.startsWith(prefix))
    .map((text) => text.slice(prefix.length));
  const { outcome, calls, denied, memory, trap } = report;
  return {
    outcome,
    timeMs,
    calls,
    denied,
    peakMemory: memory.peak,
    trap: trap?.cause,
    ...(defects.length > 0 && { defects }),
  };
}
