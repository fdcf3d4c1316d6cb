/** Zephyr's driver shells. Each is there only if its `CONFIG_*_SHELL` is on. */

import type { Warn } from "../../../support/warnings.ts";
import {
  type AdcDriver,
  checkTransfer,
  type Driver,
  type I2cDriver,
  isOutput,
  type PinDriver,
  type PinSetting,
  type PwmDriver,
  upTo,
} from "../driver.ts";
import { asLines, failureIn, type ShellLine, type Word } from "./line.ts";
import type { ProbedShell } from "./probe.ts";
import { bytesIn } from "./transcript.ts";
import { zephyrSensors } from "./zephyr-sensors.ts";

/** `device list` shows no kinds, so devices are recognised by the devicetree's usual names. */
const NAMES = {
  gpio: /^gpio[_\d]*[a-k]?(@|$)/i,
  i2c: /^(i2c|twim?)[_\d]*(@|$)/i,
  adc: /^(sa|lp)?adc[_\d]*(@|$)/i,
  pwm: /^(pwm|ledc)[_\d]*(@|$)/i,
} as const;

const FLAGS: Readonly<Record<PinSetting, string>> = {
  input: "i",
  pullup: "iu",
  pulldown: "id",
  low: "o0",
  high: "o1",
};

const PINS_PER_CONTROLLER = 32;
const CHANNELS = 8;
const ADC_BITS = 12;
const MAX_TRANSFER_BYTES = 16;
/** The words before the data are `i2c write`, the device, the address and the register. */
const WORDS_BEFORE_DATA = 5;

function pinCommand(devices: readonly string[], verb: string, pin: number): Word[] {
  const device = devices[Math.floor(pin / PINS_PER_CONTROLLER)] ?? "";
  return ["gpio", verb, device, pin % PINS_PER_CONTROLLER];
}

function pwmCommand(device: string, channel: number, hertz = 1000, dutyPercent = 0): Word[] {
  const period = Math.round(1e9 / hertz);
  return ["pwm", "nsec", device, channel, period, Math.round((period * dutyPercent) / 100)];
}

function pins(line: ShellLine, devices: readonly string[]): PinDriver {
  return {
    numbers: upTo(devices.length * PINS_PER_CONTROLLER),
    set: (pin, setting, before) =>
      isOutput(setting) && isOutput(before)
        ? line.tell([...pinCommand(devices, "set", pin), setting === "high" ? 1 : 0])
        : line.tell([...pinCommand(devices, "conf", pin), FLAGS[setting]]),
    async read(pin, setting) {
      // Many chips disconnect the input of an output pin, and read it as 0.
      if (isOutput(setting)) return setting === "high" ? 1 : 0;
      const level = await line.expect(pinCommand(devices, "get", pin), /^(?:Value )?([01])$/);
      return level === "1" ? 1 : 0;
    },
  };
}

function pwm(line: ShellLine, device: string): PwmDriver {
  return {
    numbers: upTo(CHANNELS),
    set: (channel, hertz, duty) => line.tell(pwmCommand(device, channel, hertz, duty)),
    stop: (channel) => line.tell(pwmCommand(device, channel)),
  };
}

function adc(line: ShellLine, device: string): AdcDriver {
  let chosen: number | undefined;
  return {
    numbers: upTo(CHANNELS),
    reference: 3300,
    async read(channel) {
      if (chosen === undefined) await line.tell(["adc", device, "resolution", ADC_BITS]);
      if (chosen !== channel) await line.tell(["adc", device, "channel", "id", channel]);
      chosen = channel;
      const raw = await line.expect(["adc", device, "read", channel], /^read: (-?\d+)/);
      return Number(raw) / (2 ** ADC_BITS - 1);
    },
  };
}

function i2c(line: ShellLine, devices: readonly string[], warn: Warn): I2cDriver {
  // Every number is hexadecimal, the count too, and the register's digits give its width.
  const command = (verb: string, bus: number, numbers: number[]): Word[] => [
    ...["i2c", verb, devices[bus] ?? ""],
    ...numbers.map((number) => number.toString(16).padStart(2, "0")),
  ];
  return {
    numbers: upTo(devices.length),
    async read(bus, address, register, length) {
      checkTransfer("read", length, MAX_TRANSFER_BYTES, warn);
      const reply = await line.ask(command("read", bus, [address, register, length]));
      const bytes = bytesIn(reply, length);
      if (!bytes) throw failureIn(reply);
      return bytes;
    },
    async write(bus, address, register, data) {
      checkTransfer("write", data.length, line.limits.words - WORDS_BEFORE_DATA, warn);
      await line.tell(command("write", bus, [address, register, ...data]));
    },
  };
}

/** `named` are devices that the board definition says are sensors. */
export async function zephyrDriver(
  { line, commands, firmware }: ProbedShell,
  named: readonly string[],
  warn: Warn,
): Promise<Driver> {
  const rows = commands.has("device") ? await line.ask(["device", "list"]) : [];
  if (rows.length === 0) {
    warn(
      "board-limit",
      "The board's shell lists no devices",
      "Build it with CONFIG_DEVICE_SHELL=y.",
    );
  }
  const ready = rows.flatMap((row) => /^- (\S+) \((?!DISABLED)/.exec(row)?.[1] ?? []);
  const devicesOf = (kind: keyof typeof NAMES): string[] =>
    commands.has(kind) ? ready.filter((name) => NAMES[kind].test(name)).sort() : [];
  const [controllers, [timer], [converter]] = [
    devicesOf("gpio"),
    devicesOf("pwm"),
    devicesOf("adc"),
  ];
  return {
    firmware,
    pins: pins(line, controllers),
    pwm: timer === undefined ? undefined : pwm(line, timer),
    adc: converter === undefined ? undefined : adc(line, converter),
    i2c: i2c(line, devicesOf("i2c"), warn),
    sensors: commands.has("sensor") ? await zephyrSensors(line, ready, named) : undefined,
    ping: () => line.ping(),
    releaseOutputs: (outputs, channels) =>
      asLines([
        ...channels.map((channel) => pwmCommand(timer ?? "", channel)),
        ...outputs.map((pin) => [...pinCommand(controllers, "conf", pin), FLAGS.input]),
      ]),
  };
}
