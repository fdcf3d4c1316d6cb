import { SENSORS, sensorNamed } from "../../devices/sensor-catalogue.ts";
import { PRESS_MILLIS } from "../../runtime/device.ts";
import { parseJson } from "../../support/json.ts";
import { parseDuration } from "../../support/units.ts";
import { type Call, type Command, entryOf, Failure, orFail } from "../command.ts";

const LEVELS = { 0: 0, 1: 1, low: 0, high: 1, free: null } as const;

/** Takes `NAME VALUE` or, as `--sensor` does, `NAME=VALUE`. */
async function sensor({ device, print }: Call, ...words: string[]): Promise<void> {
  const [written, ...rest] = words.join(" ").split(/[= ]+/).filter(Boolean);
  const only = written === undefined ? undefined : sensorNamed(written);
  const value = rest.join(" ");
  if (only && value !== "") await device.setSensor(only, value === "off" ? null : value);
  const values = await device.inspect("sensors");
  for (const name of only ? [only] : Object.keys(values).map(sensorNamed)) {
    const now = values[name] ?? null;
    print(
      `${name} = ${now === null ? "off" : `${Number(now.toPrecision(7))} ${SENSORS[name].unit}`.trim()}`,
    );
  }
}

async function press({ device, print, wait }: Call, button: string, hold?: string): Promise<void> {
  const millis =
    hold === undefined ? PRESS_MILLIS.down : parseDuration(/^\d+$/.test(hold) ? `${hold}ms` : hold);
  await device.send("buttons", { button, pressed: true });
  print(`Pressed ${button}`);
  await wait(millis).finally(() => device.send("buttons", { button, pressed: false, latch: true }));
  await wait(PRESS_MILLIS.up);
}

function holding(help: string, done: string, pressed: boolean): Command {
  return {
    help,
    takes: [1, 1],
    async run({ device, print }, button: string) {
      await device.send("buttons", { button, pressed });
      print(`${done} ${button}`);
    },
  };
}

async function pin({ device, print }: Call, name: string, word?: string): Promise<void> {
  const level = entryOf(LEVELS, word);
  if (word !== undefined && level === undefined) {
    throw new Failure(`A level is 0, 1 or free, not '${word}'`);
  }
  if (level !== undefined) await device.setPin(name, level);
  print(`Pin ${name} = ${await device.pin(name)}`);
}

async function screenshot({ device, print }: Call, path: string): Promise<void> {
  if (!device.hardware.display) throw new Failure("This board has no display");
  // Whoever reaches the shell's port must not be able to overwrite just any file.
  if (!/\.png$/i.test(path)) throw new Failure("A screenshot's name ends in .png");
  await (await device.screen()).save(path);
  print(`Saved ${path}`);
}

async function autoRestart({ device, print }: Call, name: string, state: string): Promise<void> {
  if (state !== "on" && state !== "off") throw new Failure(`Write on or off, not '${state}'`);
  await orFail(
    device.apps.setAutoRestart(name, state === "on"),
    (code) => `Failed to change '${name}': ${code}`,
  );
  print(`Auto-restart ${state}: ${name}`);
}

async function send({ device, print }: Call, part: string, json: string): Promise<void> {
  const { value } = parseJson(Buffer.from(json), "The input");
  if (typeof value !== "object" || value === null) {
    throw new Failure("The input is a JSON object, in single quotes");
  }
  await orFail(device.sendByName(part, value), (code) => `Failed: ${code}`);
  print(`Sent to ${part}`);
}

async function show({ device, print }: Call, part: string): Promise<void> {
  const state = await orFail(device.inspectByName(part), (code) => `Failed: ${code}`);
  for (const line of JSON.stringify(state, null, 2).split("\n")) print(line);
}

export const sim: Command = {
  help: "The world around the simulated board",
  subcommands: {
    sensor: { help: "Show or set sensors [name] [value|off]", run: sensor },
    press: { help: "Press and release a button <button> [duration]", takes: [1, 2], run: press },
    hold: holding("Hold a button down <button>", "Holding", true),
    release: holding("Let go of a button <button>", "Released", false),
    pin: { help: "Probe or drive a pin <pin> [0|1|free]", takes: [1, 2], run: pin },
    screenshot: { help: "Save the screen on the host <file.png>", takes: [1, 1], run: screenshot },
    autorestart: {
      help: "Restart an app after a trap <name> <on|off>",
      takes: [2, 2],
      completes: "app",
      run: autoRestart,
    },
    send: { help: "Give any simulated part an input <part> '<json>'", takes: [2, 2], run: send },
    show: { help: "Show a simulated part's state <part>", takes: [1, 1], run: show },
  },
};
