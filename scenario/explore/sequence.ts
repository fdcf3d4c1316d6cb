/** How a sequence of moves becomes the steps of a run, and back. */

import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../support/json.ts";
import type { WrittenStep } from "../format/write.ts";
import type { Layout } from "./observer.ts";
import type { Steps } from "./results.ts";

/** How long the app has to start, and to react to the last move. */
const LEAD_IN = { wait: "1s" };
const LEAD_OUT = { wait: "2s" };
export const LEAD_SECONDS = 3;

/** Returns the name of a step that the search has made, whose first key that is. */
export function kindOf(step: WrittenStep): string {
  return isRecord(step) ? (Object.keys(step)[0] ?? "") : String(step);
}

/** Returns the moves that are not waits, each with its index, the last first. */
export function inputsOf(moves: Steps): [index: number, move: WrittenStep][] {
  return [...moves.entries()].filter(([, move]) => kindOf(move) !== "wait").reverse();
}

/** Faults and sensor values at the head of a sequence come before the app starts, to reach its set-up. */
function earlyCount(moves: Steps): number {
  const first = moves.findIndex((move) => !["fault", "sensor"].includes(kindOf(move)));
  return first < 0 ? moves.length : first;
}

/** A wait of under a second takes the lead-in's place, for an app that soon gives up on a peer. */
function leadInFor(moves: Steps): Steps {
  const next = moves[earlyCount(moves)];
  return typeof next === "object" && /^\d{1,3}ms$/.test(`${next.wait}`) ? [] : [LEAD_IN];
}

export function stepsOf(before: Steps, moves: Steps): Steps {
  return [...before, ...moves.toSpliced(earlyCount(moves), 0, ...leadInFor(moves)), LEAD_OUT];
}

export function layoutOf(before: Steps, moves: Steps): Layout {
  const early = earlyCount(moves);
  const own = [...moves.keys()].toSpliced(early, 0, ...leadInFor(moves).map(() => early - 1));
  return { start: before.length, moveAt: [...before.map(() => -1), ...own, moves.length - 1] };
}

/** The inverse of `stepsOf`. Steps that it did not make are all taken as moves. */
export function movesIn(before: Steps, steps: Steps): Steps {
  const hasStart = isDeepStrictEqual(steps.slice(0, before.length), before);
  const own = hasStart ? steps.slice(before.length) : steps;
  const inner = own.slice(0, -1);
  const guesses = [inner.toSpliced(earlyCount(inner), 1), inner];
  return guesses.find((moves) => isDeepStrictEqual(stepsOf([], moves), own)) ?? own;
}
