/** The shell of stock AkiraOS. It has no command for a sensor, the ADC, PWM or I2C. */

import type { Warn } from "../../../support/warnings.ts";
import { DeviceError } from "../../errno.ts";
import { LAST_PIN } from "../../sim/console/gpio.ts";
import {
  type DisplayDriver,
  type Driver,
  isOutput,
  type PinDriver,
  type PinSetting,
  type RadioDriver,
  upTo,
} from "../driver.ts";
import { asLines, type ShellLine, type Word } from "./line.ts";
import type { ProbedShell } from "./probe.ts";
import { bytesIn } from "./transcript.ts";

const MODES: Readonly<Record<PinSetting, string>> = {
  input: "input",
  pullup: "input_pullup",
  pulldown: "input_pulldown",
  low: "output",
  high: "output_high",
};

/** Listening occupies the line for this long, so other calls wait for it. */
const LISTEN_MILLIS = 20;
/** A slow LoRa packet is on the air for seconds. */
const SEND_MILLIS = 10_000;
/** From the start of a line, or "Failed to read RSSI: -19" would be a reading. */
const RSSI = /^RSSI: (-?\d+)/m;

function configuring(pin: number, setting: PinSetting): Word[] {
  return ["gpio", "configure", pin, MODES[setting]];
}

function pins(line: ShellLine, warn: Warn): PinDriver {
  async function set(pin: number, setting: PinSetting): Promise<void> {
    await line.expect(configuring(pin, setting), /configured as/);
  }
  return {
    numbers: upTo(LAST_PIN + 1),
    set,
    // `gpio read` first makes the pin a pulled-down input.
    async read(pin, setting) {
      if (isOutput(setting)) return setting === "high" ? 1 : 0;
      const level = await line.expect(["gpio", "read", pin], /^GPIO \d+: ([01])/);
      if (setting === "pullup") {
        warn(
          "board-limit",
          "AkiraOS's shell pulls a pin down to read it",
          "Fit a pull-up resistor of 10 kΩ.",
        );
      }
      if (setting !== "pulldown") await set(pin, setting);
      return level === "1" ? 1 : 0;
    },
  };
}

function display(line: ShellLine): DisplayDriver {
  return {
    fill: ([x, y, width, height, colour]) =>
      line.tell(["display", "fill", x, y, width, height, `0x${colour.toString(16)}`]),
    flush: () => line.tell(["display", "flush"]),
  };
}

function radio(line: ShellLine, isActive: boolean, warn: Warn): RadioDriver {
  const command = async (words: Word[], millis?: number): Promise<void> =>
    void (await line.expect(["rf", ...words], /successfully|deinitialized/, millis));
  return {
    isActive,
    select: (chip) => command(chip === 0 ? ["deinit"] : ["init", chip]),
    setFrequency: (hertz) => command(["freq", hertz]),
    setPower: (dBm) => command(["power", dBm]),
    async send(data) {
      try {
        if (data.includes(0)) throw new DeviceError("EMSGSIZE");
        await command(["send", data], SEND_MILLIS);
      } catch (error) {
        if (error instanceof DeviceError && error.errno === "EMSGSIZE") {
          warn(
            "board-limit",
            "A packet was not sent, as it does not fit a line of the board's shell",
            "Send short text with no zero byte, or put the app on the board with `akira deploy`.",
          );
        }
        throw error;
      }
    },
    async receive() {
      const reply = await line.ask(["rf", "recv", LISTEN_MILLIS]);
      const [, count] = /^Received (\d+) bytes/m.exec(reply.join("\n")) ?? [];
      return count === undefined ? undefined : bytesIn(reply, Number(count));
    },
    rssi: async () => Number(await line.expect(["rf", "rssi"], RSSI)),
  };
}

export async function akiraOsDriver(shell: ProbedShell, warn: Warn): Promise<Driver> {
  const { line, commands, firmware } = shell;
  const says = async (command: string, subcommand: string, pattern: RegExp): Promise<boolean> =>
    commands.has(command) && pattern.test((await line.ask([command, subcommand])).join("\n"));
  const hasDisplay = await says("display", "info", /Resolution: [1-9]/);
  const hasRadio = await says("rf", "status", /Framework: Enabled/);
  return {
    firmware,
    pins: commands.has("gpio") ? pins(line, warn) : undefined,
    display: hasDisplay ? display(line) : undefined,
    radio: hasRadio ? radio(line, await says("rf", "rssi", RSSI), warn) : undefined,
    ping: () => line.ping(),
    releaseOutputs: (outputs) => asLines(outputs.map((pin) => configuring(pin, "input"))),
  };
}
