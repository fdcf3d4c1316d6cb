import type { GuestImport } from "../guest/run-guest.ts";
import { workUnitsOf } from "./effort.ts";
import type { Gate } from "./gate.ts";
import type { Task } from "./task.ts";

/**
 * The gate's work for an allowed, deferrable call, compiled for that one function. Apps make millions
 * of these, and a closure that all of them shared would cost several times the drawing itself.
 * Only the table's parameter names enter the source, and nothing from the app.
 */
export function directImport(task: Task, gate: Gate, countWork: (units: number) => 0): GuestImport {
  const { binding } = gate.link;
  const names = Object.keys(binding?.params ?? {});
  const inputs = names.map((_, index) => `a${index}`);
  const fields = names.map((name, index) => `${JSON.stringify(name)}: ${inputs[index]}`);
  const source = `return (${inputs}) => {
    calls[${gate.position}]++;
    const entry = history.add(task, link);
    entry.result = 0;
    ${inputs.map((input, index) => `entry.numbers[${index}] = ${input};`).join(" ")}
    run(context, { ${fields} });
    return countWork(${workUnitsOf(binding?.host.effort ?? "work")});
  }`;
  const scope = {
    task,
    countWork,
    link: gate.link,
    run: binding?.host.run,
    context: task.context,
    calls: task.meter.calls,
    history: task.machine.history,
  };
  return new Function(...Object.keys(scope), source)(...Object.values(scope));
}
