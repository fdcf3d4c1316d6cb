import { DeviceError } from "../../devices/errno.ts";
import type { Context } from "../../host-bindings/context.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import type { GuestMemory } from "../../host-bindings/memory.ts";
import type { Param } from "../../host-bindings/params.ts";
import type { ResolvedImport } from "../load/link.ts";
import { type CallCharge, chargeFor } from "./call-charge.ts";
import type { Caller, Outcome } from "./caller.ts";
import { type CallEntry, excerptOf } from "./history.ts";

/** The function that a guest imports. It never throws, since the guest could catch the exception. */
export type GuestImport = (...args: number[]) => unknown;

export type Body = (...args: Parameters<HostFunction["run"]>) => Outcome;

/**
 * Generated at build time for each list of parameters. Its import calls `begin`, decodes the arguments,
 * calls `decoded` and the body, and returns through `end`, or through `recover` if anything throws.
 */
export type Wrapper = (
  path: CallPath,
  body: Body,
  memory: GuestMemory,
  ...params: Param[]
) => GuestImport;

/** What happens around each call of one import by one app. Host calls never nest. */
export class CallPath {
  private readonly charge: CallCharge;
  private readonly isBrief: boolean;
  private entry!: CallEntry;
  private isInBody = false;

  constructor(
    private readonly caller: Caller,
    private readonly resolved: ResolvedImport,
    private readonly position: number,
    host: HostFunction,
  ) {
    this.charge = chargeFor(host);
    this.isBrief = host.brief === true;
  }

  /** Counts the call, and returns the array in which the history keeps its arguments. */
  begin(): unknown[] {
    const { caller } = this;
    (caller.calls[this.position] as number)++;
    if (!this.isBrief) caller.beforeCall();
    this.entry = caller.history.add(caller, this.resolved);
    return this.entry.values;
  }

  keepText(values: unknown[], index: number, text: unknown): unknown {
    values[index] = excerptOf(text);
    return text;
  }

  decoded(): Context {
    this.entry.isDecoded = true;
    this.isInBody = true;
    return this.caller.context;
  }

  end(outcome: Outcome): number {
    this.isInBody = false;
    return this.caller.afterCall(this.entry, this.charge, outcome);
  }

  /** A `DeviceError` from the body is the call's result. Any other error ends the app. */
  recover(error: unknown): number {
    const isResult = this.isInBody && error instanceof DeviceError;
    this.isInBody = false;
    try {
      if (isResult) return this.end(error.result);
      throw error;
    } catch (fault) {
      this.caller.fail(fault);
      return 0;
    }
  }
}
