/** A turn that has lasted this long by the wall clock may never end, so a change does not wait for it. */
const STUCK_MILLIS = 100;

/**
 * When a request may be served in the middle of an instant, if the wall clock timed it anyway. A `read`
 * always may. A `change` may once an app is stuck, so that the app can be stopped. An `input` never may.
 */
export type RequestKind = "read" | "change" | "input";

export interface Request {
  readonly kind: RequestKind;
  /** The request came from the event loop, and not in reply to an event or to an earlier request. */
  readonly isWallTimed: boolean;
  serve(): void;
}

/** Returns the requests to serve now. A read stays behind a waiting change, whose effect it must see. */
export function urgentAmong(
  requests: readonly Request[],
  { isRealTime, turnMillis }: { isRealTime: boolean; turnMillis: number },
): Request[] {
  const candidates = requests.filter(({ kind, isWallTimed }) => isWallTimed && kind !== "input");
  if (isRealTime || turnMillis > STUCK_MILLIS) return candidates;
  const firstChange = candidates.findIndex(({ kind }) => kind === "change");
  return firstChange < 0 ? candidates : candidates.slice(0, firstChange);
}
