import type { Device } from "../../runtime/device.ts";
import type { DeviceEvent, EventOf, EventType } from "../../runtime/events.ts";
import { type Pattern, withSearchLimit } from "../format/pattern.ts";

/** Starting the timer for a search costs far more than most searches, so events go in batches. */
const MAX_BATCH = { events: 256, characters: 2 ** 20 };
/** The timer starts afresh this often, so that its limit is on one search and not on a batch. */
const SLICE_MILLIS = 50;

/**
 * Matches events as they arrive, for steps that may be far ahead, and so keeps no backlog. Every step
 * must be added before the board first runs.
 */
export abstract class Watcher<Type extends EventType> {
  private isBatching = false;
  private batch: EventOf<Type>[] = [];
  private characters = 0;
  private failure?: { readonly error: unknown };

  constructor(device: Device, types: readonly Type[]) {
    for (const type of types) device.on(type, (event) => this.receive(event));
  }

  protected abstract take(event: EventOf<Type>): void;

  /** Finishes any work that `take` has put off in case more events came in the same instant. */
  protected settle(): void {}

  /** Call it for each pattern that `take` searches with. */
  protected willSearch(wanted?: Pattern): void {
    this.isBatching ||= wanted?.source instanceof RegExp;
  }

  /** Call it before reading a result. It throws if a search took too long. */
  protected catchUp(): void {
    if (this.isBatching) this.takeBatch(true);
    else this.settle();
    if (this.failure) throw this.failure.error;
  }

  private receive(event: EventOf<Type>): void {
    if (this.isBatching) {
      this.characters += sizeOf(event);
      const count = this.batch.push(event);
      if (count >= MAX_BATCH.events || this.characters >= MAX_BATCH.characters) this.takeBatch();
    } else this.take(event);
  }

  private takeBatch(isLast = false): void {
    const events = this.batch.reverse();
    [this.batch, this.characters] = [[], 0];
    try {
      while (events.length > 0 && !this.failure) {
        withSearchLimit(() => {
          this.takeSlice(events);
          if (isLast && events.length === 0) this.settle();
        });
      }
      if (isLast && !this.failure) this.settle();
    } catch (error) {
      // A listener must not throw into the device.
      this.failure = { error };
    }
  }

  private takeSlice(newestFirst: EventOf<Type>[]): void {
    const deadline = performance.now() + SLICE_MILLIS;
    do this.take(newestFirst.pop() as EventOf<Type>);
    while (newestFirst.length > 0 && performance.now() < deadline);
  }
}

function sizeOf(event: DeviceEvent): number {
  const lengthOf = (key: string): number => Reflect.get(event, key)?.length ?? 0;
  return lengthOf("data") + lengthOf("text") + lengthOf("hex");
}
