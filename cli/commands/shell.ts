import type { Command } from "commander";
import { launch } from "../../project/launch.ts";
import type { Device } from "../../runtime/device.ts";
import { type Pace, runningPace, steppedPace } from "../../shell/pace.ts";
import { Shell } from "../../shell/shell.ts";
import { EXIT, type ExitCode, withExamples } from "../command.ts";
import { interruption } from "../run/interruption.ts";
import { attach, explain } from "../shell/console.ts";
import { declareShellFlags, type ShellFlags } from "../shell/flags.ts";
import { type Offer, openOffers } from "../shell/offers.ts";

export function configure(command: Command): void {
  declareShellFlags(command);
  withExamples(
    command,
    "akira shell --apps build --data .akira",
    "akira shell --apps build --fast < commands.txt",
    "akira shell --pty /tmp/board --http 8080",
  );
}

export async function run(flags: ShellFlags): Promise<ExitCode> {
  const { apps, fast, sensor, ...options } = flags;
  const time = fast ? "virtual" : "real";
  const device = await launch([], {
    ...options,
    time,
    sensors: sensor,
    hangAfter: null,
    keepLogLines: 100,
  });
  try {
    return await serve(device, fast ? steppedPace(device) : runningPace(device), flags);
  } finally {
    await device.close();
  }
}

async function serve(device: Device, pace: Pace, flags: ShellFlags): Promise<ExitCode> {
  const { client } = device.link;
  const shell = new Shell(device, { ...flags, pace });
  const interrupted = interruption();
  const offers: Offer[] = [];
  try {
    for await (const offer of openOffers(shell.system, flags)) offers.push(offer);
    const face = await attach(shell, flags);
    explain(device, face);
    pace.begin();
    const losses = offers.flatMap(({ lost }) => lost ?? []);
    const ending = await Promise.race([face.finished, interrupted, client.closed, ...losses]);
    if (client.failure) throw client.failure;
    return ending === "ended" ? EXIT.ok : EXIT.interrupted;
  } finally {
    for (const offer of offers) offer.close();
  }
}
