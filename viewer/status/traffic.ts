import type { Device } from "../../runtime/device.ts";
import type { EventOf, EventType } from "../../runtime/events.ts";
import { isPlainText } from "../../scenario/wording.ts";
import { decodeLatin1, fromHex, toHex } from "../../support/bytes.ts";
import type { Feed } from "./feed.ts";

const SHOWN_BYTES = 64;

type Wording = { readonly [Type in EventType]?: (event: EventOf<Type>) => [string, string] };

/** What left the board, as its source and a line about it. */
const WORDING: Wording = {
  packet: ({ frequency, modulation, hex }) => [
    "radio",
    `${frequency / 1e6} MHz ${modulation}  ${shown(hex)}`,
  ],
  mesh: ({ to, app, hex }) => ["mesh", `to ${to ?? "all"}  ${app ? `the app ${app}` : shown(hex)}`],
  uart: ({ port, hex }) => [`uart ${port}`, shown(hex)],
  i2c: ({ bus, address, register, hex }) => [
    `i2c ${bus}`,
    `chip 0x${address.toString(16)} register 0x${register.toString(16)}  ${hex}`,
  ],
  mqtt: ({ topic, hex }) => ["mqtt", `${topic}  ${shown(hex)}`],
  nfc: ({ address, hex }) => ["nfc", `at ${address}  ${shown(hex)}`],
  ble: (event) => [
    "ble",
    event.action === "advertise"
      ? `advertising as ${event.name}`
      : `notify ${event.uuid}  ${shown(event.hex)}`,
  ],
  hid: (event) => [event.device, describeReport(event)],
  net: (event) => [`${event.protocol} ${event.socket}`, describeSocket(event)],
};

export function followTraffic(device: Device, feed: Feed): void {
  for (const type of Object.keys(WORDING) as EventType[]) {
    device.on(type, (event) => {
      const [source = "", text = ""] = WORDING[type]?.(event as never) ?? [];
      feed.add({ micros: event.micros, source, text });
    });
  }
}

function describeReport(event: EventOf<"hid">): string {
  if ("key" in event) return event.key;
  if ("hex" in event) return shown(event.hex);
  return event.device === "mouse"
    ? `buttons ${event.buttons}, by ${event.dx}, ${event.dy}, wheel ${event.wheel}`
    : `buttons ${event.buttons}, pad ${event.dpad}, axes ${event.axes.join(" ")}`;
}

function describeSocket(event: EventOf<"net">): string {
  if (event.action === "send") return `send  ${shown(event.data)}`;
  if (event.action === "connect") return `connect to ${event.host}:${event.port}`;
  return event.action === "listen" ? `listen on ${event.port}` : "close";
}

/** As text where it is text, and in hex elsewhere. */
function shown(data: string | Uint8Array): string {
  const all = typeof data === "string" ? fromHex(data.replace(/ /g, "")) : data;
  const bytes = all.subarray(0, SHOWN_BYTES);
  const start = isPlainText(bytes)
    ? JSON.stringify(decodeLatin1(bytes))
    : toHex(bytes).replace(/..(?!$)/g, "$& ");
  return all.length > SHOWN_BYTES ? `${start} … (${all.length} bytes)` : start;
}
