import { keepRecent } from "../../devices/sim/recent.ts";
import type { EventOf } from "../../runtime/events.ts";
import type { Pattern } from "../format/pattern.ts";
import type { StepContext } from "../step-context.ts";
import { EVENTS_SHOWN } from "../wording.ts";
import { Watcher } from "./watcher.ts";

export type Ended = EventOf<"app">;

/** Watches apps end. They do so in no fixed order, so each end goes to the first step that it fits. */
export class EndWatcher extends Watcher<"app"> {
  /** The last few ends that no step claims. */
  readonly unclaimed: Ended[] = [];
  private readonly waiting = new Set<{ fits(event: Ended): boolean }>();
  private firstTrap?: Ended;

  static of(context: StepContext): EndWatcher {
    return context.shared(EndWatcher, () => new EndWatcher(context.device, ["app"]));
  }

  /** Returns a function that tells whether such an end has come. `fits` may search with `pattern`. */
  want(fits: (event: Ended) => boolean, pattern?: Pattern): () => boolean {
    const claim = { fits };
    this.willSearch(pattern);
    this.waiting.add(claim);
    return () => {
      this.catchUp();
      return !this.waiting.has(claim);
    };
  }

  unclaimedTrap(): Ended | undefined {
    this.catchUp();
    return this.firstTrap;
  }

  protected take(event: Ended): void {
    if (!event.end) return;
    for (const claim of this.waiting) {
      if (claim.fits(event) && this.waiting.delete(claim)) return;
    }
    keepRecent(this.unclaimed, event, EVENTS_SHOWN);
    if (event.end.trap) this.firstTrap ??= event;
  }
}
