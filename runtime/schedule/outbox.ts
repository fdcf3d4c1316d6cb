import type { DeviceEvent } from "../events.ts";

export type Listener = (event: DeviceEvent) => void;

/** One call can cause thousands, and the event loop must get its turn among them. */
const EVENTS_AT_A_TIME = 256;

interface Letter {
  readonly event: DeviceEvent;
  readonly listeners: ReadonlySet<Listener>;
}

/**
 * Events on their way to listeners, which must never run inside a guest's call. The guest
 * pauses while any are waiting, so few pile up, and what a listener sees never depends on load.
 */
export class Outbox {
  private letters: Letter[] = [];
  private delivered = 0;

  get isEmpty(): boolean {
    return this.letters.length === 0;
  }

  /** Listeners get a copy of what an event refers to, since a part or an app may change that. */
  add(event: DeviceEvent, listeners: ReadonlySet<Listener>): void {
    const isFlat = Object.values(event).every((value) => typeof value !== "object");
    this.letters.push({ event: isFlat ? event : structuredClone(event), listeners });
  }

  /** Delivers the oldest events, a bounded number at a time. */
  deliver(): void {
    const batch = this.letters.slice(this.delivered, this.delivered + EVENTS_AT_A_TIME);
    this.delivered += batch.length;
    if (this.delivered === this.letters.length) {
      this.letters = [];
      this.delivered = 0;
    }
    for (const { event, listeners } of batch) {
      for (const listener of listeners) tell(listener, event);
    }
  }

  deliverAll(): void {
    while (!this.isEmpty) this.deliver();
  }
}

/** A listener's fault is its program's, as with any event emitter, and not the run's. */
function tell(listener: Listener, event: DeviceEvent): void {
  try {
    listener(event);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
