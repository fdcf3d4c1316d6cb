/** What passes between the main thread and the kernel's. */
import type { MessagePort } from "node:worker_threads";
import type { DeviceEvent } from "../events.ts";
import type { RunSetup } from "../setup.ts";
import type { SentError } from "./errors.ts";
import type { AppMeterData, BoardMeterData } from "./meters.ts";

/** Positions in the `signals` array. The kernel is often blocked, and sees no messages then. */
export const SIGNAL = {
  /** Requests posted so far. The kernel sleeps on it. */
  doorbell: 0,
  /** Set to end the run at the next host call. */
  close: 1,
  /** Events posted and not yet handled. */
  unread: 2,
  /** Changes whenever the kernel, rather than a guest, has the thread. */
  heartbeat: 3,
  /** Set while a guest is on the kernel's stack, and the kernel is not asleep. */
  inGuest: 4,
  /** Service calls answered so far. */
  answers: 5,
} as const;

/** Past this the kernel waits for the main thread, so a flood of events takes no memory. */
export const MAX_UNREAD_EVENTS = 512;

export function createSignals(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Object.keys(SIGNAL).length));
}

/** Starts a run in an idle kernel. */
export interface Opening {
  readonly setup: RunSetup;
  readonly meters: readonly BoardMeterData[];
  readonly signals: Int32Array;
  readonly port: MessagePort;
  /** Answers have a port of their own, so they never queue behind requests. */
  readonly answers: MessagePort;
}

/** The id that the reply to an `Opening` has. */
export const OPENING_ID = 0;

export interface Request {
  readonly id: number;
  readonly board: number;
  readonly command: string;
  readonly args: readonly unknown[];
}

export interface Answer {
  readonly value?: unknown;
  readonly error?: SentError;
}

export interface ServiceCall {
  readonly board: number;
  readonly service: string;
  readonly method: string;
  readonly args: readonly unknown[];
}

export type FromKernel =
  | ({ kind: "reply"; id: number } & Answer)
  | { kind: "event"; board: number; event: DeviceEvent }
  | { kind: "meter"; board: number; meter: AppMeterData }
  | ({ kind: "service" } & ServiceCall)
  | { kind: "closed"; error?: SentError };
