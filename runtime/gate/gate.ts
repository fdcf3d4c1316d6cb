/** The one way from a guest into the host. Each import is bound to its body or to its refusal once. */

import { allows, type Need } from "../../capabilities/grant.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import { Trap } from "../../host-bindings/memory.ts";
import type { ValueType } from "../../wasm/types.ts";
import type { ResolvedImport } from "../load/link.ts";
import wrappers from "./?wrappers";
import { describeAbortCall } from "./aborts.ts";
import { chargeFor } from "./call-charge.ts";
import type { Body, GuestImport, Wrapper } from "./call-path.ts";
import type { Caller } from "./caller.ts";
import { keepText } from "./history.ts";
import { wrapperKeyOf } from "./wrapper-key.ts";

const ZEROS: Partial<Record<ValueType, unknown>> = { i32: 0, i64: 0n, f32: 0, f64: 0 };

export function gate(caller: Caller, resolved: ResolvedImport, position: number): GuestImport {
  const { binding, module, name, type } = resolved;
  if (binding) {
    const { host, params } = binding;
    // The build makes a wrapper for every form in the table.
    const wrap = wrappers[wrapperKeyOf(host, params)] as Wrapper;
    const body = onTime(caller, host, watched(caller, host, bodyFor(caller, host, position)));
    const path = { caller, resolved, position, charge: chargeFor(host), body, keepText, resultOf };
    return wrap(path, ...Object.values(params));
  }
  const zeros = type.results.map((result) => ZEROS[result] ?? null);
  return (...args) => {
    const abort = describeAbortCall(resolved, args, caller.memory);
    const cause = `failed to call unlinked import function (${module}, ${name})`;
    caller.fail(new Trap(abort ? `${cause}: ${abort}` : cause));
    return zeros.length === 1 ? zeros[0] : zeros;
  };
}

/**
 * Under device time a call waits for the work that came before it, so that it sees the right clock and
 * inputs. A brief call sees neither.
 */
function onTime({ deviceTime }: Caller, host: HostFunction, run: HostFunction["run"]): Body {
  if (!deviceTime || host.brief) return run;
  return (context, args) => {
    const micros = deviceTime.charge();
    return micros > 0 ? { micros, call: () => run(context, args) } : run(context, args);
  };
}

function watched(
  { probes }: Caller,
  host: HostFunction,
  run: HostFunction["run"],
): HostFunction["run"] {
  const watchers = probes.flatMap((probe) => probe.watchCalls?.(host) ?? []);
  if (watchers.length === 0) return run;
  return (context, args) => {
    for (const watcher of watchers) watcher(context, args);
    return run(context, args);
  };
}

function bodyFor(caller: Caller, host: HostFunction, position: number): HostFunction["run"] {
  const own = caller.callFaults.around(host);
  const bodyGiven = (need: Need, run = own): HostFunction["run"] => {
    if (!allows(caller.grant, need)) return () => caller.refuse(host, position, need);
    if (!caller.hasStartUp || need.length === 0) return run;
    return (context, args) =>
      caller.isStartingUp && context.app.hitsDefect("start-up-ungranted", host.name)
        ? caller.refuse(host, position, need, true)
        : run(context, args);
  };
  const { needs, needsInstead } = host;
  if (!needsInstead) return bodyGiven(needs);
  const usual = bodyGiven(needs);
  const other = bodyGiven([needsInstead.capability], (context, args) => {
    caller.callsInstead[position] = (caller.callsInstead[position] ?? 0) + 1;
    return own(context, args);
  });
  return (context, args) =>
    (needsInstead.when(Number(args[needsInstead.param])) ? other : usual)(context, args);
}

/** Returns a `DeviceError`'s code as the call's result, and rethrows any other error. */
export function resultOf(error: unknown): number {
  if (error instanceof DeviceError) return error.result;
  throw error;
}

/** Makes a call, and returns a `DeviceError`'s code in place of its result. */
export function orErrorCode<Result>(call: () => Result): Result | number {
  try {
    return call();
  } catch (error) {
    return resultOf(error);
  }
}
