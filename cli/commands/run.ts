import type { Command } from "commander";
import { planBoard } from "../../project/launch.ts";
import { boot } from "../../runtime/boot.ts";
import type { Device } from "../../runtime/device.ts";
import { warmUpKernel } from "../../runtime/threads/kernel-pool.ts";
import { type ExitCode, withExamples } from "../command.ts";
import { declareRunFlags, launchOptionsFor, type RunFlags } from "../run/flags.ts";
import { interruption } from "../run/interruption.ts";
import { narrate } from "../run/narrate.ts";
import { playSensorLog } from "../run/sensor-log.ts";
import { supervise } from "../run/supervise.ts";
import { warnAbout } from "../terminal.ts";

export function configure(command: Command): void {
  command.argument("<app...>", "a .wasm, .wat, .akpkg or project folder; several share one device");
  declareRunFlags(command);
  withExamples(
    command,
    "akira run app.wasm",
    "akira run app.wasm --fast --for 1h --sensor temperature=17.5",
    "akira run game.wasm --fast --frames 60 --screenshot game.png",
    "akira run app.wasm --deny storage.write --trace",
  );
}

export async function run(apps: string[], flags: RunFlags): Promise<ExitCode> {
  warmUpKernel();
  const options = launchOptionsFor(apps, flags);
  const plan = await planBoard({ ...options, apps });
  for (const app of [...plan.apps, ...(plan.installed ?? [])]) warnAbout(app.warnings);
  const [device] = (await boot([plan], options)) as [Device];
  narrate(device);
  if (flags.sensors !== undefined) await playSensorLog(device, flags.sensors);
  return supervise(device, apps, flags, interruption(flags.timeout));
}
