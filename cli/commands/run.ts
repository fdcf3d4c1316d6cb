import type { Command } from "commander";
import { type ExitCode, withExamples } from "../command.ts";
import { declareRunFlags, type RunFlags } from "../run/flags.ts";
import { interruption } from "../run/interruption.ts";
import { planRun, startRun, wantsViewer } from "../run/start.ts";
import { supervise } from "../run/supervise.ts";

export function configure(command: Command): void {
  command.argument("<app...>", "a .wasm, .wat, .akpkg or project folder; several share one device");
  declareRunFlags(command);
  withExamples(
    command,
    "akira run app.wasm",
    "akira run game.wasm --open --watch",
    "akira run app.wasm --fast --for 1h --sensor temperature=17.5",
    "akira run game.wasm --fast --frames 60 --screenshot game.png",
    "akira run app.wasm --board uno --port /dev/ttyACM0",
    "akira run app.wasm --deny storage.write --trace",
  );
}

export async function run(apps: string[], flags: RunFlags): Promise<ExitCode> {
  const planned = flags.watch ? undefined : await planRun(apps, flags);
  if (planned && !wantsViewer(planned)) {
    return supervise(await startRun(planned), apps, flags, interruption(flags.timeout));
  }
  const { runLive } = await import("../run/live.ts");
  return runLive(apps, flags, planned);
}
