import type { DeviceEvent } from "../events.ts";

export type Listener = (event: DeviceEvent) => void;

/** One host call can cause thousands of events, and the event loop must get its turn among them. */
const EVENTS_AT_A_TIME = 256;

interface QueuedEvent {
  readonly event: DeviceEvent;
  readonly listeners: ReadonlySet<Listener>;
}

/**
 * Events on their way to listeners, which must never run inside a guest's call. The guest
 * pauses while any are waiting, so few pile up, and what a listener sees never depends on load.
 */
export class Outbox {
  private queue: QueuedEvent[] = [];
  private delivered = 0;

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  /** The place of the next event in the queue. It is valid until the next delivery. */
  get nextSlot(): number {
    return this.queue.length;
  }

  /** Queues a copy of the event, since a part or an app may change what it refers to. */
  add(event: DeviceEvent, listeners: ReadonlySet<Listener>, slot?: number): void {
    const isFlat = Object.values(event).every((value) => typeof value !== "object");
    const queued = { event: isFlat ? event : structuredClone(event), listeners };
    if (slot === undefined) this.queue.push(queued);
    else this.queue.splice(slot, 0, queued);
  }

  /** Delivers the oldest events, a bounded number at a time. */
  deliver(): void {
    const batch = this.queue.slice(this.delivered, this.delivered + EVENTS_AT_A_TIME);
    this.delivered += batch.length;
    if (this.delivered === this.queue.length) {
      this.queue = [];
      this.delivered = 0;
    }
    for (const { event, listeners } of batch) {
      for (const listener of listeners) notify(listener, event);
    }
  }

  deliverAll(): void {
    while (!this.isEmpty) this.deliver();
  }
}

/**
 * Calls a listener. As with any event emitter, what it throws is an uncaught error, and does not
 * fail the run.
 */
function notify(listener: Listener, event: DeviceEvent): void {
  try {
    listener(event);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
