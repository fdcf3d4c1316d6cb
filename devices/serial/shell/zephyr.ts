/** Zephyr's driver shells. Each is there only if its `CONFIG_*_SHELL` is on. */

import { printable } from "../../../support/text.ts";
import type { Warn } from "../../../support/warnings.ts";
import type { NamedDevices, SerialMap } from "../../hardware.ts";
import { checkTransfer, type Driver, type I2cDriver, type PwmDriver, upTo } from "../driver.ts";
import { asLines, failureIn, type ShellLine, type Word } from "./line.ts";
import type { ProbedShell } from "./probe.ts";
import { bytesIn } from "./transcript.ts";
import { zephyrAdc } from "./zephyr-adc.ts";
import { devicesOf, parseDevices } from "./zephyr-devices.ts";
import { zephyrPins } from "./zephyr-pins.ts";
import { zephyrSensors } from "./zephyr-sensors.ts";

/** Only an STM32 has this clock controller. Its timers' channels start at 1. */
const STM32_DEVICE = /^rcc@/;

const PWM_CHANNELS = 8;
const MAX_TRANSFER_BYTES = 16;
/** The words before the data are `i2c write`, the device, the address and the register. */
const WORDS_BEFORE_DATA = 5;

type Devices = readonly (string | undefined)[];

function pwmCommand(device: string, channel: number, hertz = 1000, dutyPercent = 0): Word[] {
  const period = Math.round(1e9 / hertz);
  return ["pwm", "nsec", device, channel, period, Math.round((period * dutyPercent) / 100)];
}

function pwm(line: ShellLine, device: string, first: number): PwmDriver {
  return {
    numbers: upTo(PWM_CHANNELS).map((channel) => first + channel),
    first,
    set: (channel, hertz, duty) => line.tell(pwmCommand(device, channel, hertz, duty)),
    stop: (channel) => line.tell(pwmCommand(device, channel)),
  };
}

function i2c(line: ShellLine, devices: Devices, warn: Warn): I2cDriver {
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

export async function zephyrDriver(
  shell: ProbedShell,
  map: SerialMap,
  warn: Warn,
): Promise<Driver> {
  const { line, commands, firmware } = shell;
  const rows = commands.has("device") ? await line.ask(["device", "list"]) : [];
  if (rows.length === 0) {
    warn(
      "board-limit",
      "The board's shell lists no devices",
      "Build it with CONFIG_DEVICE_SHELL=y.",
    );
  }
  const listed = parseDevices(rows);
  const ready = listed.map(({ name }) => name);
  const find = (kind: keyof NamedDevices): Devices =>
    commands.has(kind) ? devicesOf(kind, listed, map.devices ?? {}, warn) : [];
  const [controllers, buses, [timer], [converter]] = [
    find("gpio"),
    find("i2c"),
    find("pwm"),
    find("adc"),
  ];
  const pins = await zephyrPins(line, controllers);
  const named = Object.values(map.sensors ?? {}).flatMap((source) =>
    "driver" in source ? source.driver : [],
  );
  const sensors = commands.has("sensor") ? await zephyrSensors(line, ready, named) : undefined;
  const used = [...controllers, ...buses, timer, converter, ...(sensors?.devices.values() ?? [])];
  return {
    firmware,
    pins,
    pwm:
      timer === undefined
        ? undefined
        : pwm(line, timer, Number(ready.some((name) => STM32_DEVICE.test(name)))),
    adc:
      converter === undefined ? undefined : zephyrAdc(shell, converter, map.adcSetup ?? {}, warn),
    i2c: i2c(line, buses, warn),
    sensors,
    passedOver: ready.filter((name) => !used.includes(name)).map(printable),
    ping: () => line.ping(),
    releaseOutputs: (outputs, channels) =>
      asLines([
        ...channels.map((channel) => pwmCommand(timer ?? "", channel)),
        ...outputs.map(pins.releasing),
      ]),
  };
}
