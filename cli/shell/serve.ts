import type { Device } from "../../runtime/device.ts";
import { runningPace, steppedPace } from "../../shell/pace.ts";
import { Shell } from "../../shell/shell.ts";
import { outputBacklog } from "../backlog.ts";
import { EXIT, type ExitCode } from "../command.ts";
import { interruption } from "../run/interruption.ts";
import { attach, explain } from "./console.ts";
import type { Endpoint } from "./endpoint.ts";
import type { ShellFlags } from "./flags.ts";
import { openEndpoints } from "./offers.ts";

/** Connects a device to the terminal and to the endpoints, until the input ends or the user quits. */
export async function serve(device: Device, flags: ShellFlags): Promise<ExitCode> {
  const { lifetime } = device;
  device.clock.throttleBy(outputBacklog);
  const pace = flags.fast ? steppedPace(device) : runningPace(device);
  const shell = new Shell(device, { ...flags, pace });
  const interrupted = interruption();
  const endpoints: Endpoint[] = [];
  try {
    for await (const endpoint of openEndpoints(shell.system, flags)) endpoints.push(endpoint);
    const transport = await attach(shell, flags);
    explain(device, transport);
    shell.system.log.noteBoot();
    pace.begin();
    const losses = endpoints.flatMap(({ lost }) => lost ?? []);
    const ending = await Promise.race([transport.finished, interrupted, lifetime.ended, ...losses]);
    if (lifetime.failure) throw lifetime.failure;
    return ending === "ended" ? EXIT.ok : EXIT.interrupted;
  } finally {
    await Promise.all(endpoints.map((endpoint) => endpoint.close()));
  }
}
