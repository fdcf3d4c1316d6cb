/** The `monitor` commands: the board, as seen from a debugger. */

import { parseSensorValue, sensorNamed } from "../devices/sensor-catalogue.ts";
import { buttonNamed } from "../devices/sim/console/buttons.ts";
import type { Device } from "../runtime/device.ts";
import { describeCall, formatTime } from "../runtime/explain.ts";
import { delay } from "../support/delay.ts";
import { AkiraError, messageOf } from "../support/errors.ts";
import { suggest } from "../support/nearest.ts";
import { counted, printable, printableLines, shortened } from "../support/text.ts";
import type { Debugger } from "./debugger.ts";

const CALLS_SHOWN = 10;
const MAX_REPLY_LENGTH = 64 * 1024;
/** A read waits behind any change that the viewer has asked for, and LLDB gives up after 5 s. */
const PATIENCE_MILLIS = 2000;

interface Context {
  readonly device: Device;
  readonly session: Debugger;
}

interface Command {
  /** One word for each argument. */
  readonly takes?: string;
  readonly does: string;
  run(context: Context, ...args: string[]): string | Promise<string>;
}

const COMMANDS: Record<string, Command> = {
  time: {
    does: "show the app time and the frames so far",
    run: ({ device: { clock, display } }) =>
      `${formatTime(clock.micros)} of app time, ${counted(display.frames, "frame")}`,
  },
  calls: {
    takes: "[COUNT]",
    does: "show the last host calls",
    async run({ device }, count = `${CALLS_SHOWN}`) {
      if (!/^[1-9]\d*$/.test(count)) throw new AkiraError(`'${count}' is not a count`);
      const calls = await device.monitor.lastCalls(Number(count));
      const lines = calls.map(
        (call) => `${formatTime(call.micros)}  ${printable(call.app)}: ${describeCall(call)}`,
      );
      return lines.join("\n") || "No host call has been made yet.";
    },
  },
  inspect: {
    takes: "PART",
    does: "show a peripheral's state, such as gpio, sensors or display",
    run: async ({ device }, part) => JSON.stringify(await device.inspectByName(part), asJson, 2),
  },
  press: {
    takes: "BUTTON",
    does: "hold a button down until the app has seen it",
    run: (context, name) =>
      setButton(context, name, { pressed: true }, { pressed: false, latch: true }),
  },
  hold: {
    takes: "BUTTON",
    does: "hold a button down",
    run: (context, name) => setButton(context, name, { pressed: true }),
  },
  release: {
    takes: "BUTTON",
    does: "let go of a button",
    run: (context, name) => setButton(context, name, { pressed: false }),
  },
  sensor: {
    takes: "NAME VALUE",
    does: "set a sensor, such as temperature 21.5",
    run(context, name, value) {
      parseSensorValue(sensorNamed(name), value);
      return sendLater(context, "sensors", [{ name, value }]);
    },
  },
  denials: {
    takes: "stop|pass",
    does: "choose whether a denied host call stops the app",
    run({ session }, choice) {
      if (choice !== "stop" && choice !== "pass") throw new AkiraError("Write stop or pass");
      session.stopsAtDenials = choice === "stop";
      return `A denial will ${session.stopsAtDenials ? "" : "not "}stop the app.`;
    },
  },
  help: {
    does: "show this list",
    run: () =>
      Object.entries(COMMANDS)
        .map(([name, { takes = "", does }]) => `${`${name} ${takes}`.padEnd(20)}${does}`)
        .join("\n"),
  },
};

/** Carries out one command line. Returns what to print, which may be an error. */
export async function monitor(context: Context, line: string): Promise<string> {
  const late = delay(PATIENCE_MILLIS).then(() => {
    return "error: The board is waiting to make a change. Let the app run on first.";
  });
  const reply = await Promise.race([carryOut(context, line).catch(describeError), late]);
  return printableLines(shortened(reply, MAX_REPLY_LENGTH));
}

async function carryOut(context: Context, line: string): Promise<string> {
  const [name = "help", ...args] = line.split(/\s+/).filter(Boolean);
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    throw new AkiraError(`There is no command '${name}'`, suggest(name, Object.keys(COMMANDS)));
  }
  const words = command.takes?.split(" ") ?? [];
  const needed = words.filter((word) => !word.startsWith("["));
  if (args.length < needed.length || args.length > words.length) {
    throw new AkiraError(`Write: monitor ${[name, ...words].join(" ")}`);
  }
  return command.run(context, ...args);
}

function describeError(error: unknown): string {
  const remedy = error instanceof AkiraError && error.remedy ? `\n${error.remedy}` : "";
  return `error: ${messageOf(error)}${remedy}`;
}

function asJson(_: string, value: unknown): unknown {
  return value instanceof Uint8Array ? [...value].join(" ") : value;
}

function setButton(context: Context, name: string, ...changes: object[]): string {
  const button = buttonNamed(context.device.hardware, name);
  return sendLater(
    context,
    "buttons",
    changes.map((change) => ({ button, ...change })),
  );
}

/** An input lands between instants, as every other does, so that a recording of the run repeats it. */
function sendLater({ device, session }: Context, part: string, inputs: readonly object[]): string {
  if (!device.lifetime.isOpen) throw new AkiraError("The run is over");
  session.hasBeenSteered = true;
  for (const input of inputs) {
    // It has been checked, so a refusal is a failure of the device's.
    device.sendByName(part, input).catch((error) => device.lifetime.end(error));
  }
  return "The app will see that after its next wait.";
}
