import type { PinMode } from "../../devices/interfaces.ts";
import { type Call, type Command, entryOf, Failure, orFail } from "../command.ts";
import { decimal } from "../numbers.ts";

const MODES = {
  input: { direction: "input" },
  input_pullup: { direction: "input", pull: "up" },
  input_pulldown: { direction: "input", pull: "down" },
  output: { direction: "output", initial: 0 },
  output_high: { direction: "output", initial: 1 },
} as const satisfies Record<string, PinMode>;

const MODE_HELP: Readonly<Record<keyof typeof MODES, string>> = {
  input: "Input without pull resistor",
  input_pullup: "Input with pull-up",
  input_pulldown: "Input with pull-down",
  output: "Output (init low)",
  output_high: "Output (init high)",
};

function setMode({ device }: Call, pin: number, mode: PinMode): Promise<void> {
  return orFail(
    device.os.configurePin(pin, mode),
    (code) => `Failed to configure GPIO ${pin}: error ${code}`,
  );
}

/** Reads a pin. As on the device, this undoes whatever mode the pin had. */
async function read(call: Call, number: string): Promise<void> {
  const pin = decimal(call, number) >>> 0;
  await setMode(call, pin, MODES.input_pulldown);
  const level = await orFail(
    call.device.os.readPin(pin),
    (code) => `Failed to read GPIO ${pin}: error ${code}`,
  );
  call.print(`GPIO ${pin}: ${level}`);
}

async function configure(call: Call, number: string, name: string): Promise<void> {
  const [pin, mode] = [decimal(call, number) >>> 0, entryOf<PinMode>(MODES, name)];
  if (!mode) throw new Failure(`Unknown mode: ${name}`);
  await setMode(call, pin, mode);
  call.print(`GPIO ${pin} configured as ${name}`);
}

export const gpio: Command = {
  help: "GPIO control commands",
  subcommands: {
    read: { help: "Read GPIO pin state", usage: "gpio read <pin_number>", takes: [1], run: read },
    configure: {
      help: `Configure GPIO pin <pin> <${Object.keys(MODES).join("|")}>`,
      stockHelp: "Configure GPIO pin",
      usage: "gpio configure <pin_number> <mode>",
      usageNotes: [
        "Modes:",
        ...Object.entries(MODE_HELP).map(([name, does]) => `  ${name.padEnd(14)} - ${does}`),
      ],
      takes: [2],
      run: configure,
    },
  },
};
