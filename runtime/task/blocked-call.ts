import type { Wait } from "../../host-bindings/wait.ts";
import { orErrorCode } from "../gate/gate.ts";
import type { CallEntry } from "../gate/history.ts";

/** What an app waits for between its turns. */
export class BlockedCall {
  /** When the app is due. It starts as a double, or V8 would recompile its users at 2^31 µs. */
  until = Number.NEGATIVE_INFINITY;
  /** The result of the host call that the app is suspended in. */
  result = 0;
  /** When the wait began, if the app asked for it. Infinity for a wait that pays for the app's work. */
  restingSince = Number.POSITIVE_INFINITY;
  private poll: Wait["poll"];
  /** The call whose result `poll` will return. */
  private pending: CallEntry | undefined;

  constructor(private readonly onResult: (entry: CallEntry, result: number) => void) {}

  begin({ until, otherwise, poll }: Wait, restingSince: number, entry?: CallEntry): void {
    this.until = until;
    this.result = otherwise;
    this.poll = poll;
    this.restingSince = restingSince;
    // The entry is copied, since other apps' calls may reuse it during the wait.
    if (poll) this.pending = entry?.copy();
    else if (entry) this.onResult(entry, otherwise);
  }

  /** Ends the wait if its time is up, or if its poll has a result. Returns whether the wait is over. */
  isOverAt(now: number): boolean {
    const answer = this.poll && orErrorCode(this.poll);
    if (answer === undefined && this.until > now) return false;
    this.result = answer ?? this.result;
    this.until = Math.min(this.until, now);
    this.poll = undefined;
    if (this.pending) this.onResult(this.pending, this.result);
    this.pending = undefined;
    return true;
  }
}
