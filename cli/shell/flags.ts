import { type Command, Option } from "commander";
import {
  deviceTimeOption,
  firmwareOption,
  lenientOption,
  repeated,
  uptimeOption,
  wholeNumber,
} from "../command.ts";
import { sensorSetting } from "../run/flags.ts";

export interface ShellFlags {
  readonly data?: string;
  readonly apps?: string;
  readonly fast?: boolean;
  readonly deviceTime?: boolean;
  readonly uptime?: number;
  readonly seed?: number;
  readonly board?: string;
  readonly firmware?: string;
  readonly lenient?: boolean;
  readonly deny?: string[];
  readonly sensor?: Record<string, string>;
  readonly allowNet?: string[];
  readonly mqtt?: string;
  /** The path of a link to make to the port, if one was given. */
  readonly pty?: string | true;
  readonly tcp?: number;
  readonly http?: number;
  readonly token?: string;
  readonly view?: boolean;
  readonly open?: boolean;
}

const port = wholeNumber(0, 65_535);

export function declareShellFlags(command: Command): void {
  command
    .optionsGroup("The device:")
    .option("--data <folder>", "keep installed apps, their files and settings here")
    .option("--apps <folder>", "show this folder as /apps, and on the SD card")
    .option("--fast", "virtual time, which passes only in commands such as `kernel sleep`")
    .option(
      "--seed <number>",
      "seed of all that is random in virtual time",
      wholeNumber(0, 2 ** 32 - 1),
    )
    .addOption(deviceTimeOption())
    .addOption(uptimeOption())
    .option("--board <name>", "a built-in board, an npm package, or PLATFORM:PATH")
    .addOption(firmwareOption())
    .addOption(lenientOption())
    .option("--deny <capability>", "take a capability from every app (repeatable)", repeated)
    .option("--sensor <name=value>", "a sensor's value at boot (repeatable)", sensorSetting)
    .option("--allow-net <host[:port]>", "let apps reach this host (repeatable)", repeated)
    .option("--mqtt <url>", "use this broker instead of the simulated one")
    .optionsGroup("In a browser:")
    .option("--view", "serve the viewer: the screen, the buttons and what the apps touch")
    .option("--open", "serve the viewer, and open it")
    .optionsGroup("For other tools:")
    .option("--pty [link]", "offer the shell as a serial port, and make a link to it")
    .option("--tcp <port>", "offer the shell on this loopback port; 0 takes any", port)
    .option("--http <port>", "serve the device's routes on this loopback port; 0 takes any", port)
    .addOption(
      new Option("--token <text>", "the bearer token that uploads must carry").env("AKIRA_TOKEN"),
    );
}
