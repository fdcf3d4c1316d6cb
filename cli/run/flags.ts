import { type Command, InvalidArgumentError, Option } from "commander";
import { RF_CHIPS, type RfChip } from "../../devices/sim/radios/tuning.ts";
import type { LaunchOptions } from "../../project/launch.ts";
import type { SerialOptions } from "../../runtime/outside/serial-options.ts";
import { AkiraError } from "../../support/errors.ts";
import {
  deviceTimeOption,
  duration,
  firmwareOption,
  lenientOption,
  profileOption,
  repeated,
  sanitizeOption,
  uptimeOption,
  wholeNumber,
} from "../command.ts";
import { configOption, modeOption } from "../project-options.ts";
import { declareSerialFlags } from "../serial-flags.ts";

/** The flags of `akira run`. Durations are in milliseconds. */
export interface RunFlags extends SerialOptions {
  readonly fast?: boolean;
  readonly deviceTime?: boolean;
  readonly for?: number;
  readonly frames?: number;
  readonly timeout?: number;
  readonly uptime?: number;
  readonly seed?: number;
  readonly exitCode?: boolean;
  readonly manifest?: string;
  readonly deny?: string[];
  readonly lenient?: boolean;
  readonly sanitize?: boolean;
  readonly firmware?: string;
  readonly install?: string[];
  readonly board?: string;
  readonly sensor?: Record<string, string>;
  readonly sensors?: string;
  readonly radio?: RfChip;
  readonly data?: string;
  readonly allowNet?: string[];
  readonly mqtt?: string;
  readonly screenshot?: string;
  readonly gif?: string;
  readonly vcd?: string;
  readonly record?: string;
  readonly report?: string;
  readonly profile?: string;
  readonly trace?: boolean;
  readonly view?: boolean;
  readonly open?: boolean;
  readonly headless?: boolean;
  readonly watch?: boolean;
}

export function declareRunFlags(command: Command): void {
  command
    .optionsGroup("Time:")
    .option("--fast", "virtual time: never sleep, and give the same output on every run")
    .addOption(deviceTimeOption())
    .option("--for <duration>", "stop after this much app time, such as 5s", duration)
    .option("--frames <count>", "stop after this many flushes of the display", wholeNumber(1))
    .option("--timeout <duration>", "fail after this much wall-clock time", duration)
    .option(
      "--seed <number>",
      "seed of all that is random in virtual time",
      wholeNumber(0, 2 ** 32 - 1),
    )
    .addOption(uptimeOption())
    .optionsGroup("The app:")
    .option("--manifest <file>", "use this manifest instead of the app's own")
    .option("--deny <capability>", "take a capability away (repeatable)", repeated)
    .addOption(sanitizeOption())
    .addOption(modeOption())
    .addOption(configOption())
    .addOption(lenientOption())
    .addOption(firmwareOption())
    .option("--install <app>", "install an app for the others to start (repeatable)", repeated)
    .option("--exit-code", "exit 1 when the entry function returns non-zero")
    .optionsGroup("The board:")
    .option("--board <name>", "a built-in board, an npm package, or PLATFORM:PATH")
    .option(
      "--sensor <name=value>",
      "hold a sensor at a value, such as temperature=21.5 (repeatable)",
      sensorSetting,
    )
    .option("--sensors <file.csv>", "play a recording: a time column, and one for each sensor")
    .addOption(
      new Option("--radio <chip>", "choose the radio's chip, for an app that does not").choices(
        RF_CHIPS,
      ),
    )
    .option("--data <folder>", "keep app files and settings here")
    .option(
      "--allow-net <host[:port]>",
      "let apps reach this host, beyond loopback (repeatable)",
      repeated,
    )
    .option("--mqtt <url>", "use this broker instead of the simulated one");
  declareSerialFlags(command);
  command
    .optionsGroup("Output:")
    .option("--screenshot <file.png>", "save the screen when the run ends")
    .option("--gif <file.gif>", "save the run as an animation")
    .option("--vcd <file.vcd>", "save pins and PWM for GTKWave or PulseView")
    .option("--record <file.yaml>", "save the run as a scenario that akira test repeats")
    .option("--report <file.json>", "save the outcome, the calls and the memory used")
    .addOption(profileOption().conflicts("sanitize"))
    .option("--trace", "show each host call on standard error")
    .optionsGroup("While you work:")
    .option("--view", "serve the viewer; the default on a terminal, for an app that draws")
    .option("--open", "serve the viewer, and open it in a browser")
    .addOption(new Option("--headless", "never start the viewer").conflicts(["view", "open"]))
    .option("--watch", "build and start the app again whenever its files change");
}

export function sensorSetting(
  text: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name && value) return { ...earlier, [name.trim()]: value };
  throw new InvalidArgumentError("Write NAME=VALUE, such as temperature=21.5.");
}

export function launchOptionsFor(
  apps: readonly string[],
  flags: RunFlags,
  viewed = false,
): LaunchOptions {
  if (flags.manifest !== undefined && apps.length > 1) {
    throw new AkiraError(
      "--manifest is for one app",
      "Embed a manifest in each, or put one beside each.",
    );
  }
  const { fast, sensor, timeout } = flags;
  // With no limit set, or with --timeout, a long computation is the user's own business.
  const expectsAnEnd = timeout === undefined && (flags.for ?? flags.frames) !== undefined;
  // Only a run in which the app's own work takes no time can be repeated.
  const time = fast
    ? "virtual"
    : viewed || flags.deviceTime || (flags.record ?? flags.profile) !== undefined
      ? "paced"
      : "real";
  return {
    ...flags,
    sensors: sensor,
    analyses: flags.profile === undefined ? undefined : ["profile"],
    time,
    hangAfter: time !== "real" && expectsAnEnd ? undefined : null,
    keepLogLines: 100,
  };
}
