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
import { clear, help, history, shell } from "./terminal.ts";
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
  rf,
  settings,
  shell,
  sim,
  sys,
  wasm,
};

export function commandsOf({ generations }: Firmware): CommandSet {
  return Object.fromEntries(
    Object.entries(COMMANDS).filter(([, { only }]) => !only || generations.includes(only)),
  );
}
