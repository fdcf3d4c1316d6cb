import type { DeviceEvent } from "../events.ts";

export type Listener = (event: DeviceEvent) => void;

/** Past either, the running app pauses until the events have been delivered. */
const MAX_EVENTS = 256;
const MAX_BYTES = 2 ** 20;

interface Letter {
  readonly event: DeviceEvent;
  readonly listeners: ReadonlySet<Listener>;
}

/** Events on their way to listeners, which must never run inside a guest's call. */
export class Outbox {
  private letters: Letter[] = [];
  private delivered = 0;
  private bytes = 0;

  get isEmpty(): boolean {
    return this.letters.length === 0;
  }

  get isFull(): boolean {
    return this.letters.length >= MAX_EVENTS || this.bytes >= MAX_BYTES;
  }

  /** Listeners get a copy of what an event refers to, since a part or an app may change that. */
  add(event: DeviceEvent, listeners: ReadonlySet<Listener>): void {
    let isFlat = true;
    for (const value of Object.values(event)) {
      if (typeof value === "string") this.bytes += value.length;
      else if (typeof value === "object") {
        isFlat = false;
        if (ArrayBuffer.isView(value)) this.bytes += value.byteLength;
      }
    }
    this.letters.push({ event: isFlat ? event : structuredClone(event), listeners });
  }

  /** Delivers the oldest events, a bounded number at a time. */
  deliver(): void {
    const batch = this.letters.slice(this.delivered, this.delivered + MAX_EVENTS);
    this.delivered += batch.length;
    if (this.delivered === this.letters.length) {
      this.letters = [];
      this.delivered = this.bytes = 0;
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
