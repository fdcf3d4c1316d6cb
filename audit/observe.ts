import type { App } from "../manifest/types.ts";
import { launch } from "../project/launch.ts";
import type { AppReport } from "../runtime/report.ts";
import type { Observation } from "./types.ts";

/** Long enough for start-up and many turns of a main loop, and short for a fleet. */
const LIMITS = { for: "30s", frames: 300 } as const;
const HANG_AFTER = "3s";

/** Runs an app with no input, in virtual time, with no network and with files that do not last. */
export async function observe(app: App, firmware?: string): Promise<Observation> {
  const device = await launch(app, { firmware, offline: true, hangAfter: HANG_AFTER });
  try {
    await device.run(LIMITS).catch(async (error) => {
      if ((await device.report()).outcome !== "hung") throw error;
    });
    const report = await device.report();
    return observationOf(report, report.timeMs);
  } finally {
    await device.close();
  }
}

function observationOf(report: AppReport, timeMs: number): Observation {
  const { outcome, calls, denied, memory, trap } = report;
  return { outcome, timeMs, calls, denied, peakMemory: memory.peak, trap: trap?.cause };
}
