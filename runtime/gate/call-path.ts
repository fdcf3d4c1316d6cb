import type { HostFunction } from "../../host-bindings/define.ts";
import type { Param } from "../../host-bindings/params.ts";
import type { ResolvedImport } from "../load/link.ts";
import type { CallCharge } from "./call-charge.ts";
import type { Caller, Outcome } from "./caller.ts";

/** The function that a guest imports. It never throws, since the guest could catch the exception. */
export type GuestImport = (...args: number[]) => unknown;

export type Body = (...args: Parameters<HostFunction["run"]>) => Outcome;

/** All that the calls of one import by one app go through. Host calls never nest. */
export interface CallPath {
  readonly caller: Caller;
  readonly resolved: ResolvedImport;
  readonly position: number;
  readonly charge: CallCharge;
  readonly body: Body;
  /** Puts the start of a string among the history's arguments, and returns the whole. */
  keepText(values: unknown[], index: number, text: unknown): unknown;
  /** Returns the call's result for an error of the body, or throws it on to end the app. */
  resultOf(error: unknown): number;
}

/**
 * Generated at build time for each list of parameters. Its import counts the call, adds it to the
 * history, decodes the arguments, runs the body, and returns through `afterCall`.
 */
export type Wrapper = (path: CallPath, ...params: Param[]) => GuestImport;
