import type { Capability } from "../capabilities/catalogue.ts";
import type { BoardEvent } from "../devices/board.ts";
import type { FlashChange } from "../devices/power-supply.ts";
import type { AppState, ExitReason, LogLevel } from "../host-bindings/context.ts";
import type { Warning } from "../support/warnings.ts";
import type { LoggedChange } from "./changes.ts";
import type { FaultKind } from "./heap/memory-fault.ts";

/** One host call, as the trace and a trap's report show it. */
export interface CallRecord {
  readonly micros: number;
  readonly app: string;
  readonly name: string;
  /** The arguments, decoded and shortened, such as `path="a.txt", mode=1`. */
  readonly args: string;
  /** Absent for a function that returns nothing, and for a call that has not returned. */
  readonly result?: number;
  readonly verdict: "allowed" | "denied";
}

export interface StackFrame {
  /** The function's name in the module, or else `func[index]`. */
  readonly name: string;
  /** The instruction's offset, in bytes from the start of the module. */
  readonly offset: number;
  /** `file:line`, where the module has debug information. */
  readonly source?: string;
}

export interface TrapReport {
  readonly cause: string;
  readonly remedy?: string;
  readonly micros: number;
  /** Innermost first. */
  readonly stack: readonly StackFrame[];
  /** Oldest first. */
  readonly lastCalls: readonly CallRecord[];
  /** Given if the sanitizer has stopped the app. */
  readonly sanitizer?: SanitizerReport;
}

export interface BlockEvent {
  readonly micros: number;
  readonly stack: readonly StackFrame[];
}

export interface SanitizerReport {
  readonly kind: FaultKind;
  /** The heap block that the fault is in, or beside. */
  readonly block?: {
    readonly address: number;
    readonly size: number;
    readonly allocated?: BlockEvent;
    readonly freed?: BlockEvent;
  };
}

/** The blocks from one place that nothing pointed to when the app ended. */
export interface Leak {
  readonly blocks: number;
  readonly bytes: number;
  /** Of the first of them. */
  readonly allocated: BlockEvent;
}

export interface AppExit {
  readonly ending: ExitReason;
  /** What the entry function returned, or passed to `exit`. */
  readonly value?: number;
  readonly trap?: TrapReport;
  /** Only the sanitizer looks for these. */
  readonly leaks?: readonly Leak[];
  /** How many resources of each kind the app had not closed. */
  readonly held: Readonly<Record<string, number>>;
}

export type KernelEvent =
  | { type: "log"; app: string; text: string; level: LogLevel }
  /** A line was dropped for the log rate, or the next `log` event lacks the end of a long one. */
  | { type: "log-lost"; app: string; cause: "rate" | "length" }
  | ({ type: "warning" } & Warning)
  | { type: "denied"; app: string; name: string; capability: Capability }
  | ({ type: "call" } & Omit<CallRecord, "micros">)
  | { type: "app"; app: string; state: AppState; end?: AppExit }
  | { type: "input"; part: string; input: unknown }
  | ({ type: "change" } & Omit<LoggedChange, "micros">)
  | { type: "frame"; count: number }
  /** The screen in RGB565, at most 25 times a second of app time. */
  | { type: "picture"; pixels: Uint16Array }
  | ({ type: "flash" } & FlashChange)
  | { type: "reboot"; reason: string };

/** Any event of a device, stamped with the microseconds since the run began. */
export type DeviceEvent = (KernelEvent | BoardEvent) & { readonly micros: number };

export type EventType = DeviceEvent["type"];

export type EventOf<Type extends EventType> = Extract<DeviceEvent, { type: Type }>;
