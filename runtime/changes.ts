/** Everything that the outside can do to a board, as plain data. */
import type { PinMode } from "../devices/interfaces.ts";
import type { Tuning } from "../devices/sim/radios/tuning.ts";
import type { App } from "../manifest/types.ts";

export type Rectangle = readonly [x: number, y: number, width: number, height: number, rgb: number];
export type Segment = readonly [x0: number, y0: number, x1: number, y1: number, rgb: number];

export const STORAGE_AREAS = ["apps", "lfs", "sd", "uploads"] as const;

/** A path under one of the top folders of the board's storage. */
export interface Place {
  readonly area: (typeof STORAGE_AREAS)[number];
  readonly path: string;
}

type None = Record<never, never>;

/** The arguments of each change, by its action. */
export interface ChangeArguments {
  send: { part: string; input: unknown };
  "fail-allocations": { on: boolean };
  /** `fails` is true for every call, a number for only the call that many from now, or false. */
  "fail-call": { name: string; fails: boolean | number };
  reboot: None;
  "power-cut": None;
  /** `after` counts the apps' changes to files and settings. 0 calls the cut off. */
  "arm-power-cut": { after: number };

  install: { app: App; name?: string; replace?: boolean };
  "run-once": { app: App; name: string };
  uninstall: { name: string };
  start: { name: string };
  stop: { name: string };
  restart: { name: string };
  "auto-restart": { name: string; enabled: boolean };
  "write-memory": { name: string; address: number; data: Uint8Array };

  fill: { rectangles: readonly Rectangle[] };
  line: { segment: Segment };
  brightness: { percent: number };
  blank: { blanked: boolean };

  "configure-pin": { pin: number; mode: PinMode };
  /** Reading a button's pin uses up a press that was latched for an app. */
  "read-pin": { pin: number };
  "set-setting": { key: string; value: string };
  "delete-setting": { key: string };
  "tune-radio": { tuning: Partial<Tuning> };
  "send-packet": { data: Uint8Array };
  "receive-packet": None;
  "upload-firmware": { version: string; delayMillis: number };
  "confirm-firmware": None;
  "roll-back-firmware": None;

  "replace-file": Place & { data: Uint8Array };
  "write-file": Place & { data: Uint8Array; offset?: number };
  "truncate-file": Place & { length: number };
  "make-folder": Place;
  "remove-file": Place;
}

export type ChangeAction = keyof ChangeArguments;

export type Change = {
  [Action in ChangeAction]: Readonly<{ action: Action } & ChangeArguments[Action]>;
}[ChangeAction];

/** How far the apps had got within an instant of app time. */
export type Position =
  /** Every app that was due had run. */
  | { readonly kind: "settled" }
  /** Nothing had run since the change before, or since the launch. */
  | { readonly kind: "immediate" }
  /** A run had stopped at this frame of this board. */
  | { readonly kind: "frame"; readonly board: number; readonly count: number }
  /** The wall clock chose the point, so no replay can find it again. */
  | { readonly kind: "wall-clock" };

/** A shell may serve uploads and sockets for days, so the input log has a limit. */
export const MAX_LOG_BYTES = 32 * 2 ** 20;

/** One entry of the input log. */
export interface LoggedChange {
  readonly micros: number;
  readonly position: Position;
  /** The board's index among those that were launched together. */
  readonly board: number;
  readonly change: Change;
  /**
   * A refused change is logged too, since it may have been carried out in part. `handed-on`: a real
   * board or a provider had yet to answer.
   */
  readonly result: "done" | "refused" | "handed-on";
}
