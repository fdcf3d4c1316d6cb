/** The bytes that events carry, and the streams that some of them belong to. */
import { EVENT_KINDS } from "../../devices/board.ts";
import type { DeviceEvent } from "../../runtime/events.ts";
import { fromHex } from "../../support/bytes.ts";
import { includes } from "../includes.ts";

/** Returns the number of the event's stream, such as a UART's port or a TCP socket, if it has one. */
export function streamOf(event: DeviceEvent): number | undefined {
  const stream = EVENT_KINDS.get(event.type)?.stream;
  return stream && includes(event, stream.when ?? {}) ? Reflect.get(event, stream.key) : undefined;
}

export function bytesOf(event: object): Uint8Array | undefined {
  if ("data" in event && event.data instanceof Uint8Array) return event.data;
  return "hex" in event && typeof event.hex === "string" ? fromHex(event.hex) : undefined;
}
