import { PERIPHERALS } from "../../devices/board.ts";
import type { EventKind, PartEvent } from "../../devices/peripheral.ts";
import type { Device } from "../../runtime/device.ts";
import type { EventType } from "../../runtime/events.ts";
import { showValue } from "../../scenario/wording.ts";
import type { Feed } from "./feed.ts";

/** Lists the events of every peripheral but those whose own panel shows them. */
export function followTraffic(device: Device, feed: Feed): void {
  for (const { events = {} } of PERIPHERALS.filter(({ panel }) => panel !== "own")) {
    for (const [type, kind] of Object.entries<EventKind<PartEvent>>(events)) {
      device.on(type as EventType, (event) => {
        const [source, text] = kind.describe?.(event) ?? [type, listFields(event)];
        feed.add({ micros: event.micros, source, text });
      });
    }
  }
}

/** Lists what a part replied to an input from the page. */
export function noteReply(device: Device, feed: Feed, part: string, reply: unknown): void {
  if (reply === undefined || reply === null) return;
  feed.add({ micros: device.clock.micros, source: part, text: `replied ${showValue(reply)}` });
}

function listFields(event: object): string {
  return Object.entries(event)
    .filter(([key, value]) => key !== "type" && key !== "micros" && value !== undefined)
    .map(([key, value]) => `${key} ${showValue(value)}`)
    .join(", ");
}
