import type { Dialect } from "../capabilities/catalogue.ts";
import type { Defect } from "../capabilities/defects.ts";
import type { Firmware } from "../capabilities/firmware.ts";
import type { Board } from "../devices/board.ts";
import type { Clock } from "../devices/clock.ts";
import type { Workload } from "../devices/workload.ts";
import type { Manifest } from "../manifest/types.ts";
import type { WarningCode } from "../support/warnings.ts";
import type { AfterGuestCall, GuestCall } from "./guest-call.ts";
import type { GuestMemory } from "./memory.ts";
import type { Wait } from "./wait.ts";

/** All that a host function can reach. */
export interface Context {
  readonly app: CallingApp;
  /** The same object for every app on a device, so it can own `scoped` state that they share. */
  readonly board: Board;
  readonly clock: Clock;
  readonly firmware: Firmware;
  readonly apps: AppControl;
  /** For work that the firmware does itself, and no part knows of. */
  readonly workload: Workload;
  /** Microseconds since the board last booted. */
  uptime(): number;
}

export type LogLevel = "debug" | "info" | "error";

export type ExitReason = "returned" | "stopped" | "trapped";

/** One run of one app. It can own `scoped` state. */
export interface CallingApp {
  /** The name that the app is installed under. It may be any text, so never use it in a path as it is. */
  readonly name: string;
  readonly manifest: Manifest;
  readonly dialect: Dialect;
  readonly memory: GuestMemory;
  readonly heap: Heap;
  /** Logs one line. Returns 0, or -EAGAIN after a short wait when the app is over its rate. */
  log(text: string, level?: LogLevel): number | Wait;
  /** Emits a warning, once for each distinct message. */
  warn(code: WarningCode, message: string, remedy?: string): void;
  /**
   * Whether the firmware has this defect. Ask only when the app has just run into it, since either
   * answer may warn. A defect that would end the app throws its trap instead.
   */
  hitsDefect(defect: Defect, detail?: string): boolean;
  /** For harm that shows only later. Returns a function that warns of it, naming the line that runs now. */
  suspectsDefect(defect: Defect, detail?: string): () => void;
  /** Counts a resource, such as "timer", as held until the result is called or the app ends. */
  hold(kind: string, release: (ending: ExitReason) => void): () => void;
  onExit(callback: (ending: ExitReason) => void): void;
}

/** `mem_alloc` always counts against the quota; libc's calls only under a documented manifest. */
export type Allocator = "mem_alloc" | "libc";

export interface Heap {
  /** Returns an address aligned to 8, or 0, or else what `next` makes of that. */
  allocate(size: number, allocator: Allocator, next?: AfterGuestCall): number | GuestCall;
  /** As C's `realloc`, but a size of 0 keeps the block. */
  reallocate(address: number, size: number): number;
  /** An address that is neither 0 nor a live block's is a fault of the app's, and frees nothing. */
  free(address: number): number | GuestCall;
}

/** The app states, in the order of the firmware's numbers. */
export const APP_STATES = ["NEW", "INSTALLED", "RUNNING", "STOPPED", "ERROR", "FAILED"] as const;

export type AppState = (typeof APP_STATES)[number];

export interface AppSummary {
  readonly id: number;
  readonly name: string;
  readonly version: string;
  readonly state: AppState;
  /** The module's size in bytes. */
  readonly size: number;
  readonly crashes: number;
  readonly autoRestart: boolean;
}

/** The app manager as apps reach it. Failures are `DeviceError`s. */
export interface AppControl {
  list(): AppSummary[];
  start(name: string): void;
  stop(name: string): void;
  /** Starts an app shortly, when the caller has had time to return. The last request wins. */
  switchTo(name: string): void;
  /** Installs a module or a package, replacing any app of that name, and returns its id. */
  installBytes(name: string, bytes: Uint8Array, sidecar?: Uint8Array): number;
  /** Starts an app without installing it. It is forgotten when it ends. */
  runBytes(name: string, bytes: Uint8Array, sidecar?: Uint8Array): void;
  uninstall(name: string): void;
  /** Adds a listener for each start, stop and crash. */
  onChange(listener: (name: string, state: AppState) => void): void;
}
