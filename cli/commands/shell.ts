import type { Command } from "commander";
import { type ExitCode, withExamples } from "../command.ts";
import { declareShellFlags, type ShellFlags } from "../shell/flags.ts";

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
  const { launch } = await import("../../project/launch.ts");
  const { serve } = await import("../shell/serve.ts");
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
    return await serve(device, flags);
  } finally {
    await device.close();
  }
}
