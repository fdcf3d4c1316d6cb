import type { Firmware } from "../../capabilities/firmware.ts";
import type { CommandSet } from "../command.ts";
import { akira } from "./akira.ts";
import { app } from "./app.ts";
import { date } from "./date.ts";
import { display } from "./display.ts";
import { fs } from "./fs.ts";
import { gpio } from "./gpio.ts";
import { kernel } from "./kernel.ts";
import { log } from "./log.ts";
import { rf } from "./rf.ts";
import { settings } from "./settings.ts";
import { sim } from "./sim.ts";
import { sys } from "./sys.ts";
import { clear, help, history, retval, shell } from "./terminal.ts";
import { wasm } from "./wasm.ts";

/** The commands, in the order that `help` lists them. */
const COMMANDS: CommandSet = {
  akira,
  app,
  clear,
  date,
  display,
  fs,
  gpio,
  help,
  history,
  kernel,
  log,
  retval,
  rf,
  settings,
  shell,
  sim,
  sys,
  wasm,
};

/** Returns the commands that this firmware has, with its words for them. */
export function commandsOf(firmware: Firmware, all = COMMANDS): CommandSet {
  const isStock = firmware.features.includes("stock-shell");
  const entries = Object.entries(all)
    .filter(([, { only }]) => !only || firmware.generations.includes(only))
    .map(([name, command]) => {
      const help = (isStock && command.stockHelp) || command.help;
      const subcommands = command.subcommands && commandsOf(firmware, command.subcommands);
      return [name, { ...command, help, subcommands }];
    });
  return Object.fromEntries(entries);
}
