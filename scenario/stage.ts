import { DEFAULT_WAIT, type Device } from "../runtime/device.ts";
import type { DeviceEvent, EventOf, EventType } from "../runtime/events.ts";
import { formatDuration, toMicros } from "../support/units.ts";

const MAX_KEPT_EVENTS = 20_000;
const EVENTS_SHOWN = 3;
/** However long the wait. */
const MAX_LOOKS = 2000;

/** An expectation that did not hold. */
export class Unmet extends Error {
  constructor(
    readonly expected: string,
    readonly seen: string,
    readonly remedy?: string,
  ) {
    super(`expected ${expected}, but saw ${seen}`);
  }
}

export interface Expectation {
  /** The events that could make it hold, or else how often to look, in microseconds. */
  readonly after: readonly EventType[] | { readonly stride: number };
  /** Microseconds. */
  readonly within?: number;
  holds(): boolean | Promise<boolean>;
  readonly expected: string;
  seen(): string | Promise<string>;
}

/** What the boards of one run share. */
export interface Referee {
  /** Throws `Unmet` if an app has trapped, and no later step expects that. */
  checkTraps(): void;
  /** Whether this image may be written, in place of failing. Asking uses the permission up. */
  mayUpdate(image: string): boolean;
}

/** One board while a scenario runs, and what it has done that no step has yet claimed. */
export class Stage {
  private readonly queues = new Map<EventType, DeviceEvent[]>();

  constructor(
    readonly device: Device,
    readonly referee: Referee,
    heard: Iterable<EventType>,
  ) {
    for (const type of heard) {
      const queue: DeviceEvent[] = [];
      this.queues.set(type, queue);
      device.on(type, (event) => {
        if (queue.push(event) > 2 * MAX_KEPT_EVENTS) queue.splice(0, MAX_KEPT_EVENTS);
      });
    }
  }

  /** Oldest first. A step that matches one removes it and those before it. */
  unclaimed<Type extends EventType>(type: Type): EventOf<Type>[] {
    return (this.queues.get(type) ?? []) as EventOf<Type>[];
  }

  /** Lets time pass, but not beyond a trap. */
  async wait(micros: number): Promise<void> {
    await this.eventually([], () => false, micros);
  }

  /** Lets all that is due now happen, then time pass until `holds` does. */
  async eventually(
    after: Expectation["after"],
    holds: Expectation["holds"],
    within: number,
  ): Promise<boolean> {
    const { link } = this.device;
    const deadline = link.micros + within;
    const breakOn: EventType[] = "stride" in after ? ["app"] : ["app", ...after];
    const stride =
      "stride" in after ? Math.max(after.stride, Math.ceil(within / MAX_LOOKS)) : within;
    for (let until = link.micros; ; until = Math.min(deadline, link.micros + stride)) {
      await link.run({ until, breakOn });
      const held = await holds();
      this.referee.checkTraps();
      if (held || link.micros >= deadline) return held;
    }
  }

  async expect({
    after,
    within = toMicros(DEFAULT_WAIT),
    holds,
    expected,
    seen,
  }: Expectation): Promise<void> {
    if (await this.eventually(after, holds, within)) return;
    throw new Unmet(
      within > 0 ? `${expected} within ${formatDuration(within / 1000)}` : expected,
      await seen(),
    );
  }

  /** Expects an event that no earlier step has claimed. `find` gives its position, or -1. */
  async expectEvent<Type extends EventType>(
    type: Type,
    { within, expected, find, show }: EventExpectation<EventOf<Type>>,
  ): Promise<void> {
    const queue = this.unclaimed(type);
    let passedOver: EventOf<Type>[] = [];
    const holds = (): boolean => {
      const index = find(queue);
      const taken = queue.splice(0, index < 0 ? queue.length : index + 1);
      passedOver = [...passedOver, ...taken].slice(-EVENTS_SHOWN);
      return index >= 0;
    };
    const seen = (): string => passedOver.map(show).join(", ") || "none";
    await this.expect({ after: [type], within, holds, expected, seen });
  }
}

interface EventExpectation<Event> extends Pick<Expectation, "within" | "expected"> {
  find(events: readonly Event[]): number;
  show(event: Event): string;
}
