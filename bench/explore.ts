/** How many runs a second `explore` makes of a small app, and whether its memory grows with them. */
import { packagePath } from "../node/package.ts";
import { AKIRA, type Row, runNode, type Suite, usageOf } from "./measure.ts";

const RUNS = { few: 5000, many: 20_000 };

function speed(): Row {
  const file = packagePath("examples/thermostat/thermostat.wat");
  const argsFor = (runs: number): string[] => [AKIRA, "explore", file, "--runs", `${runs}`];
  const [few, many] = [RUNS.few, RUNS.many].map((runs) => usageOf(argsFor(runs)));
  const { millis, stdout } = runNode(argsFor(RUNS.few));
  const [, amount = "", unit = "s"] = /\((\d+)(s|m|h) of app time/.exec(stdout) ?? [];
  const seconds = Number(amount) * ({ m: 60, h: 3600 }[unit] ?? 1);
  return {
    name: `explore, the thermostat for ${(seconds / RUNS.few).toFixed(1)} s a run, on one job`,
    measured: `${((1000 * RUNS.few) / millis).toFixed(0)} runs a second; ${((1000 * RUNS.many) / (many?.cpuMillis ?? 0)).toFixed(0)} a second of CPU time`,
    target: "500, for 10 s",
    peakMemory: `${few?.peakMegabytes.toFixed(0)} MB after ${RUNS.few} runs, ${many?.peakMegabytes.toFixed(0)} MB after ${RUNS.many}`,
  };
}

export const suite: Suite = speed;
