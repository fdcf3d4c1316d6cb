import type { Grant, Need } from "../../capabilities/grant.ts";
import type { Context } from "../../host-bindings/context.ts";
import type { HostFunction, HostResult } from "../../host-bindings/define.ts";
import type { GuestMemory } from "../../host-bindings/memory.ts";
import type { Eventually } from "../../support/eventually.ts";
import type { Probe } from "../instrument.ts";
import type { CallCharge } from "./call-charge.ts";
import type { CallFaults } from "./call-faults.ts";
import type { CallEntry, CallHistory } from "./history.ts";

/** A call that is to be made once the app has waited for that long. */
export interface Postponed {
  readonly micros: number;
  readonly call: () => Eventually<HostResult>;
}

export type Outcome = Eventually<HostResult> | Postponed;

/** A running app, as the gate sees it. */
export interface Caller {
  readonly name: string;
  readonly context: Context;
  readonly memory: GuestMemory;
  readonly grant: Grant;
  readonly history: CallHistory;
  readonly callFaults: CallFaults;
  readonly probes: readonly Probe[];
  /** How many calls the app has made of each import, by position. */
  readonly calls: Float64Array;
  /** How many of `calls` were allowed by the function's `needsInstead`. */
  readonly callsInstead: Float64Array;
  /** Counts and explains a denied call, and returns the device's error code. */
  refuse(host: HostFunction, position: number, need: Need, isExplained?: boolean): number;
  /** Whether the app has code that runs before its entry, and whether that is running. */
  readonly hasStartUp: boolean;
  readonly isStartingUp: boolean;
  /** Under device time, `charge` returns how long the app must wait for its work so far. */
  readonly deviceTime?: { charge(): number };
  /** Not called for a brief function. */
  beforeCall(): void;
  /** Returns the result for the guest, unless it has suspended the guest. */
  afterCall(entry: CallEntry, charge: CallCharge, result: Outcome): number;
  /** Ends the app, or the whole run, with the error that a call threw. */
  fail(error: unknown): void;
}
