/** The one way from a guest into the host. Each import is bound to its body or to its refusal once. */
import { allows, type Need } from "../../capabilities/grant.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { HostFunction, Params } from "../../host-bindings/define.ts";
import { Trap } from "../../host-bindings/memory.ts";
import { scoped } from "../../support/scoped.ts";
import type { ValueType } from "../../wasm/types.ts";
import type { ResolvedImport } from "../load/link.ts";
import { costOf } from "./call-cost.ts";
import type { Caller } from "./caller.ts";
import { excerptOf } from "./history.ts";

/** It never throws, since a guest could catch that. */
export type GuestImport = (...args: number[]) => unknown;

type Body = HostFunction["run"];

type ImportFactory = (
  caller: Caller,
  resolved: ResolvedImport,
  position: number,
  body: Body,
) => GuestImport;

const ZEROS: Partial<Record<ValueType, unknown>> = { i32: 0, i64: 0n, f32: 0, f64: 0 };

export function gate(caller: Caller, resolved: ResolvedImport, position: number): GuestImport {
  const { binding, module, name, type } = resolved;
  if (binding) {
    const create = factoryFor(binding.host)(binding.params);
    return create(caller, resolved, position, bodyFor(caller, binding.host, position));
  }
  const zeros = type.results.map((result) => ZEROS[result] ?? null);
  return () => {
    caller.fail(new Trap(`failed to call unlinked import function (${module}, ${name})`));
    return zeros.length === 1 ? zeros[0] : zeros;
  };
}

function bodyFor(caller: Caller, host: HostFunction, position: number): Body {
  const bodyGiven = (need: Need, run = host.run): Body =>
    allows(caller.grant, need) ? run : () => caller.refuse(host, position, need);
  const { needs, needsInstead } = host;
  if (!needsInstead) return bodyGiven(needs);
  const usual = bodyGiven(needs);
  const other = bodyGiven([needsInstead.capability], (context, args) => {
    caller.callsInstead[position] = (caller.callsInstead[position] ?? 0) + 1;
    return host.run(context, args);
  });
  return (context, args) =>
    (needsInstead.when(Number(args[needsInstead.param])) ? other : usual)(context, args);
}

/**
 * Each host function's path is compiled for it alone. Apps make millions of calls, and one closure for
 * all of them would cost several times as much as drawing a pixel. Only the table's names enter it.
 */
const factoryFor = scoped((host: HostFunction) =>
  scoped((params: Params): ImportFactory => {
    const inputs: string[] = [];
    const decoders = Object.values(params).map(({ signature, kind }, index) => {
      const raw = [...signature].map((letter) => {
        const input = `raw${inputs.length}`;
        inputs.push(input);
        return letter === "I" ? `Number(${input})` : input;
      });
      const kept = kind === "string" ? `excerptOf(arg${index})` : `arg${index}`;
      return `const arg${index} = param${index}.decode(memory, ${raw}); values[${index}] = ${kept};`;
    });
    const names = Object.keys(params);
    const source = `return (caller, resolved, position, body) => {
      const { calls, history, memory, context } = caller;
      return (${inputs}) => {
        let result = 0;
        try {
          calls[position]++;
          ${host.brief ? "" : "caller.beforeCall();"}
          const entry = history.add(caller, resolved);
          const { values } = entry;
          ${decoders.join("\n")}
          entry.isDecoded = true;
          let outcome;
          try {
            outcome = body(context, { ${names.map((name, at) => `${JSON.stringify(name)}: arg${at}`)} });
          } catch (error) {
            outcome = resultOf(error);
          }
          result = caller.afterCall(entry, cost, outcome);
        } catch (error) {
          caller.fail(error);
        }
        return ${host.result === "i64" ? "BigInt(result)" : "result"};
      };
    }`;
    const scope = ["cost", "excerptOf", "resultOf", ...names.map((_, index) => `param${index}`)];
    return new Function(...scope, source)(
      costOf(host),
      excerptOf,
      resultOf,
      ...Object.values(params),
    );
  }),
);

/** A `DeviceError` is a call's result. Anything else is thrown on. */
export function resultOf(error: unknown): number {
  if (error instanceof DeviceError) return error.result;
  throw error;
}
