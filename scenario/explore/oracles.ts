/** The ways in which a run can be wrong. Each turns a sequence of moves into a scenario that fails. */

import { authorsFrameIn } from "../../runtime/load/source-path.ts";
import type { Report } from "../../runtime/report.ts";
import { isRecord } from "../../support/json.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { Steps } from "./results.ts";
import type { Oracle } from "./trial.ts";

const trap: Oracle = ({ report: { trap }, steps }) => {
  const frame = authorsFrameIn(trap?.stack ?? []);
  const place = frame ? ` in ${frame.name}${frame.source ? ` at ${frame.source}` : ""}` : "";
  return trap && { kind: "trap", summary: `${withoutValues(trap.cause)}${place}`, steps };
};

/** One fault has one summary, whatever values led to it. A panic or an abort is known by its place. */
function withoutValues(cause: string): string {
  const [, verb, place] = /^(panicked|aborted) at (?:'.*', )?(\S+:\d+:\d+)/.exec(cause) ?? [];
  return verb ? `${verb} at ${place}` : cause.replace(/:.*/, "");
}

export function hasHung({ apps }: Report): boolean {
  return apps.some(({ outcome }) => outcome === "hung");
}

/** Where there is a second app or a shell, `akira test` pre-empts an endless loop, and only warns of it. */
const stuck: Oracle = ({ report, steps }) => {
  if (!hasHung(report)) return undefined;
  const isPreempted = report.apps.length > 1 || steps.some((step) => "shell" in Object(step));
  return {
    kind: "hang",
    summary: "it loops without making any host call",
    steps: isPreempted ? [...steps, { "expect-no-warning": { code: "never-waits" } }] : steps,
  };
};

export const WAITING_CALLS = ["delay", "sleep_ms"];
/** An app that waits makes fewer calls than this in a short run. */
const BUSY_CALLS = 20_000;

export function callsIn({ calls }: Report): number {
  return Object.values(calls).reduce((sum, count) => sum + count, 0);
}

/**
 * Finds an app that used to wait in its loop and now only polls, as for a sensor that will never
 * answer.
 */
const busy: Oracle = async ({ report, calm, steps, play }) => {
  const waiter = WAITING_CALLS.find((name) => (calm.calls[name] ?? 0) > 1);
  if (!waiter || report.outcome !== "running" || callsIn(report) < BUSY_CALLS) return undefined;
  const checked = [...steps, { "expect-call": waiter }];
  const { passed, report: after } = await play(checked);
  if (passed || after.outcome !== "running" || callsIn(after) - callsIn(report) < BUSY_CALLS) {
    return undefined;
  }
  return {
    kind: "hang",
    summary: `it polls for ever, and no longer calls ${waiter}`,
    steps: checked,
  };
};

const EXHAUSTIONS: Partial<Record<WarningCode, string>> = {
  "out-of-handles": "it ran out of handles",
  "quota-exceeded": "it went over its memory quota",
};

/** An app rightly holds something for each peer that is connected, and a crowd of them can use up anything. */
function isHeldByPeers(steps: Steps): boolean {
  let open = 0;
  for (const step of steps) {
    const { event } = typeof step === "object" && isRecord(step.net) ? step.net : { event: "" };
    if (event === "accepted" && ++open > 1) return true;
    if (event === "closed") open = 0;
  }
  return open > 0;
}

const exhausted: Oracle = ({ report, steps }) => {
  for (const code of report.warningCodes) {
    const summary = EXHAUSTIONS[code];
    if (summary && !isHeldByPeers(steps))
      return { kind: "leak", summary, steps: [...steps, { "expect-no-warning": { code } }] };
  }
  return undefined;
};

const ROUNDS = 4;

/** A cache fills and stays. A leak grows each time the same things are done. */
function growing(resource: "handles" | "memory"): Oracle {
  const usage = ({ apps }: Report, name: string): number => {
    const app = apps.find((each) => each.app === name);
    return (resource === "handles" ? app?.handles : app?.memory.used) ?? 0;
  };
  return async ({ report, steps, play }) => {
    if (isHeldByPeers(steps)) return undefined;
    let suspects = report.apps.map(({ app }) => app).filter((app) => usage(report, app) > 0);
    let [rounds, last] = [steps, report];
    for (let round = 1; round < ROUNDS && suspects.length > 0; round++) {
      rounds = [...rounds, ...steps];
      const { passed, report: after } = await play(rounds);
      suspects = suspects.filter((app) => passed && usage(after, app) > usage(last, app));
      last = after;
    }
    const [app] = suspects;
    if (app === undefined) return undefined;
    const isAlone = report.apps.length === 1;
    const what = resource === "handles" ? "open handles grow" : "memory grows";
    const limit = { "expect-usage": { [resource]: usage(report, app) }, ...(!isAlone && { app }) };
    return {
      kind: "leak",
      summary: `${isAlone ? "its" : `${app}'s`} ${what} each time the same is done`,
      steps: [...steps, ...steps, limit],
    };
  };
}

const denial: Oracle = ({ report, steps }) => {
  const [name] = Object.keys(report.denied);
  return name === undefined
    ? undefined
    : { kind: "denial", summary: `${name} is denied`, steps: [...steps, "expect-no-denials"] };
};

/** Those that do not repeat the steps, as a cut or a wrap comes only once. */
export const ONE_PASS_ORACLES: readonly Oracle[] = [trap, stuck, busy, exhausted, denial];

/** The gravest first. */
export const ORACLES: readonly Oracle[] = [
  trap,
  stuck,
  busy,
  growing("handles"),
  growing("memory"),
  exhausted,
  denial,
];
