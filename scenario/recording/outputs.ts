/** What a board does that a recording pins, in the form of the steps that a recording holds. */

import { EVENT_KINDS, PERIPHERAL_EVENTS } from "../../devices/board.ts";
import type { Step } from "../../devices/peripheral.ts";
import { expectedBytes, payload } from "../../devices/sim/payload.ts";
import type { Device } from "../../runtime/device.ts";
import type { DeviceEvent, EventOf } from "../../runtime/events.ts";
import { fromHex } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { includes } from "../includes.ts";
import { bytesOf, streamOf } from "../watch/event-bytes.ts";

export type { Step };

/** The events that are outputs. A recording can `ignore` any of them. */
export const OUTPUT_KINDS = ["log", ...PERIPHERAL_EVENTS, "reboot", "denied", "app"] as const;

export type OutputKind = (typeof OUTPUT_KINDS)[number];

export interface Output {
  readonly kind: OutputKind;
  readonly micros: number;
  /** The output as a step. For a stream it names the port or the socket, and has no data. */
  readonly step: Step;
  /** A stream's data. Each byte is an output by itself, so it does not matter how writes split them. */
  readonly bytes?: Uint8Array;
}

/** Frames would crowd out all else, so they are a sequence of their own. */
export const LANES = ["other", "screen"] as const;

export type Lane = (typeof LANES)[number];

export function laneOf({ kind }: Pick<Output, "kind">): Lane {
  return kind === "screen" ? "screen" : "other";
}

export function sizeOf({ bytes }: Output): number {
  return bytes?.length ?? 1;
}

/** A recording of nothing else shows only that the app set up its pins. */
export function isSetUp({ kind }: Output): boolean {
  return kind === "direction";
}

export function isTrap({ step }: Output): boolean {
  return "expect-trap" in step;
}

/** Returns a string that is equal for equal steps, in whatever order their keys are. */
export function identityOf(step: Step): string {
  return JSON.stringify(step, (_, value) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/**
 * Calls `listener` with each output from now on. A frame counts only if it changed, and a denial
 * only once for each function.
 */
export function listenForOutputs(device: Device, listener: (output: Output) => void): void {
  const { apps, installed } = device.setup;
  const loneApp = apps.length + installed.length === 1 ? apps[0]?.manifest.name : undefined;
  const denied = new Set<string>();
  let shown: string | undefined;
  const isNews = (event: EventOf<OutputKind>): boolean => {
    if (event.type === "denied") return denied.size < denied.add(event.name).size;
    if (event.type === "app") return event.end !== undefined;
    // A requested reboot is an input.
    if (event.type === "reboot") return event.reason !== "requested";
    if (event.type !== "screen") return true;
    const before = shown;
    shown = event.checksum;
    return shown !== before;
  };
  for (const kind of OUTPUT_KINDS) {
    device.on(kind, (event) => {
      if (!isNews(event)) return;
      const bytes = streamOf(event) === undefined ? undefined : bytesOf(event);
      if (bytes?.length === 0) return;
      listener({ kind, micros: event.micros, step: stepOf(event, loneApp), bytes });
    });
  }
}

function stepOf(event: EventOf<OutputKind>, loneApp?: string): Step {
  const app = "app" in event && event.app !== loneApp ? event.app : undefined;
  switch (event.type) {
    case "log": {
      const { text, level } = event;
      const line = text.startsWith("/") ? { text } : text;
      return { "expect-log": line, app, level: level === "info" ? undefined : level };
    }
    case "denied":
      return { "expect-denied": event.name };
    case "app":
      if (event.end?.trap) return { "expect-trap": event.end.trap.cause, app };
      if (event.end?.ending === "returned") return { "expect-exit": event.end.value ?? 0, app };
      return { "expect-event": { type: "app", app: event.app, state: event.state } };
  }
  const kind = EVENT_KINDS.get(event.type);
  const own = kind?.recordAs?.(event);
  if (own) return own;
  return kind?.hasOwnStep
    ? { [`expect-${event.type}`]: { ...fieldsOf(event), type: undefined } }
    : { "expect-event": fieldsOf(event) };
}

/** Returns an event's own fields, with any bytes stated once. */
function fieldsOf(event: DeviceEvent): Step {
  const { micros: _, ...all }: Step = { ...event };
  const { hex, text, ...others } = all;
  const isShown = typeof hex === "string" && typeof text === "string";
  return isShown ? { ...others, ...expectedBytes(fromHex(hex)) } : all;
}

/** Returns an output's step as it is written in a file, but for its time. */
export function writtenStepOf({ kind, step, bytes }: Output): Step {
  const name = `expect-${kind}`;
  return bytes ? { [name]: { ...(step[name] as Step), ...expectedBytes(bytes) } } : step;
}

const streamBytes = payload(1, 2 ** 20);

/** The reverse of `writtenStepOf`. `name` is the step's kind. */
export function readOutput(name: string, step: Step, micros: number): Output {
  const value = step[name];
  const ofEvent = name === "expect-event" && isRecord(value) ? value.type : undefined;
  const named = /^expect-(exit|trap)$/.test(name) ? "app" : name.replace("expect-", "");
  const kind = OUTPUT_KINDS.find((each) => each === (ofEvent ?? named));
  if (!kind || name === "expect-screen" || name === "expect-file" || !name.startsWith("expect-")) {
    throw new AkiraError(`${name} cannot be 'recorded'`, "Give it 'at' instead.");
  }
  if (kind === "log" && typeof value === "string" && value.startsWith("/")) {
    throw new AkiraError(
      "a recorded line is compared whole, so it cannot be a pattern",
      "Add log to the recording's ignore, and take 'recorded' off the step.",
    );
  }
  const declared = name === `expect-${kind}` ? EVENT_KINDS.get(kind)?.stream : undefined;
  if (!declared || (declared.when && !includes(value, declared.when)))
    return { kind, micros, step };
  const written: Step = isRecord(value) ? value : { [declared.key]: 0, text: value };
  const { text, hex, ...stream } = written;
  const bytes = streamBytes(hex === undefined ? text : { hex }, name);
  return { kind, micros, step: { ...step, [name]: stream }, bytes };
}

export function haveAppsEnded(device: Device): boolean {
  return device
    .reportNow()
    .apps.every(({ outcome }) => /^(returned|trapped|installed)$/.test(outcome));
}
