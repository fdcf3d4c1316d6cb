import { allows, type Need } from "../../capabilities/grant.ts";
import { DeviceError } from "../../devices/errno.ts";
import { Trap } from "../../host-bindings/memory.ts";
import type { Wait } from "../../host-bindings/wait.ts";
import type { Binding, Link } from "../load/link.ts";
import { type Decoded, type Decoder, decoderOf } from "./decoder.ts";
import { refuse } from "./refusal.ts";
import type { Task } from "./task.ts";

/** One import of one running app, bound to its body or to its refusal. */
export interface Gate {
  readonly link: Link;
  /** Among the module's imported functions. */
  readonly position: number;
  /** Allowed, and sure to return 0 at once. */
  readonly deferrable: boolean;
  call(args: readonly number[]): number | Wait;
}

export function gatesFor(task: Task): Gate[] {
  return task.program.links.map((link, position) =>
    link.binding ? gateFor(task, link, link.binding, position) : unlinked(link, position),
  );
}

function unlinked(link: Link, position: number): Gate {
  const call = (): never => {
    throw new Trap(`failed to call unlinked import function (${link.module}, ${link.name})`);
  };
  return { link, position, deferrable: false, call };
}

function gateFor(task: Task, link: Link, { host, params }: Binding, position: number): Gate {
  const { context, meter, memory, machine } = task;
  let decode: Decoder | undefined;
  const unmet = (need: Need): Need | undefined => (allows(task.grant, need) ? undefined : need);
  const usuallyLacks = unmet(host.needs);
  const { needsInstead } = host;
  const otherwiseLacks = needsInstead && unmet([needsInstead.capability]);

  function attempt(args: Decoded): number | Wait {
    try {
      return host.run(context, args) ?? 0;
    } catch (error) {
      if (error instanceof DeviceError) return error.result;
      throw error;
    }
  }

  function call(raw: readonly number[]): number | Wait {
    meter.calls[position] = (meter.calls[position] ?? 0) + 1;
    task.beforeCall();
    const entry = machine.history.add(task, link);
    decode ??= decoderOf(params);
    const args = decode(memory, raw);
    entry.args = args;
    const lacks = needsInstead?.when(Number(args[needsInstead.param]))
      ? otherwiseLacks
      : usuallyLacks;
    entry.denied = lacks !== undefined;
    return task.afterCall(
      entry,
      host.effort,
      lacks ? refuse(task, host, position, lacks) : attempt(args),
    );
  }

  return { link, position, call, deferrable: host.deferrable === true && !usuallyLacks };
}
