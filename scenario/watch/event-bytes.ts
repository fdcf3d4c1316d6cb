import type { DeviceEvent } from "../../runtime/events.ts";
import { fromHex } from "../../support/bytes.ts";

/** The UART's port or the TCP socket's number, for an event of a stream. */
export function streamOf(event: DeviceEvent): number | undefined {
  if (event.type === "uart") return event.port;
  return event.type === "net" && event.protocol === "tcp" ? event.socket : undefined;
}

export function bytesOf(event: DeviceEvent): Uint8Array | undefined {
  if ("data" in event) return new Uint8Array(event.data);
  return "hex" in event ? fromHex(event.hex) : undefined;
}
