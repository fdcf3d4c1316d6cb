import type { Part } from "../../devices/context.ts";
import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import type { Machine } from "./machine.ts";

export function sendInput(machine: Machine, part: string, input: unknown): unknown {
  const reply = partNamed(machine, part, "accept").accept?.(input as never);
  machine.emit({ type: "input", part, input });
  return reply;
}

export function inspectPart(machine: Machine, part: string): unknown {
  return partNamed(machine, part, "state").state?.();
}

function partNamed(machine: Machine, name: string, method: "accept" | "state"): Part {
  const { parts } = machine;
  const part: Part | undefined = Object.hasOwn(parts, name)
    ? parts[name as keyof typeof parts]
    : undefined;
  if (part?.[method]) return part;
  const able = Object.entries<Part>({ ...parts })
    .filter(([, each]) => each[method])
    .map(([each]) => each);
  const what = method === "accept" ? "takes input" : "can be inspected";
  throw new AkiraError(`The board has no part '${name}' that ${what}`, suggest(name, able));
}
