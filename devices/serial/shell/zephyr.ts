/** Zephyr's driver shells. Each is there only if its `CONFIG_*_SHELL` is on. */

import { printable } from "../../../support/text.ts";
import type { Warn } from "../../../support/warnings.ts";
import type { AdcSetup, NamedDevices, SerialMap } from "../../hardware.ts";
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
import { devicesOf, parseDevices } from "./zephyr-devices.ts";
import { zephyrSensors } from "./zephyr-sensors.ts";

const FLAGS: Readonly<Record<PinSetting, string>> = {
  input: "i",
  pullup: "iu",
  pulldown: "id",
  low: "o0",
  high: "o1",
};

/** Before release 3.5 these were the only words, and any other was accepted in silence. */
const OLD_FLAGS: Readonly<Record<PinSetting, string>> = {
  input: "in",
  pullup: "inu",
  pulldown: "ind",
  low: "out",
  high: "out",
};

/** Only an STM32 has this clock controller. Its timers' channels start at 1. */
const STM32_DEVICE = /^rcc@/;

const PINS_PER_CONTROLLER = 32;
const CHANNELS = 8;
const ADC_BITS = 12;
const MAX_TRANSFER_BYTES = 16;
/** The words before the data are `i2c write`, the device, the address and the register. */
const WORDS_BEFORE_DATA = 5;

type Devices = readonly (string | undefined)[];

function pinCommand(devices: Devices, verb: string, pin: number): Word[] {
  const device = devices[Math.floor(pin / PINS_PER_CONTROLLER)] ?? "";
  return ["gpio", verb, device, pin % PINS_PER_CONTROLLER];
}

function pwmCommand(device: string, channel: number, hertz = 1000, dutyPercent = 0): Word[] {
  const period = Math.round(1e9 / hertz);
  return ["pwm", "nsec", device, channel, period, Math.round((period * dutyPercent) / 100)];
}

function pins(line: ShellLine, devices: Devices, flags: typeof FLAGS): PinDriver {
  return {
    numbers: upTo(devices.length * PINS_PER_CONTROLLER).filter(
      (pin) => devices[Math.floor(pin / PINS_PER_CONTROLLER)] !== undefined,
    ),
    async set(pin, setting, before) {
      const staysOutput = isOutput(setting) && isOutput(before);
      if (!staysOutput) await line.tell([...pinCommand(devices, "conf", pin), flags[setting]]);
      if (staysOutput || (isOutput(setting) && flags === OLD_FLAGS))
        await line.tell([...pinCommand(devices, "set", pin), setting === "high" ? 1 : 0]);
    },
    async read(pin, setting) {
      // Many chips disconnect the input of an output pin, and read it as 0.
      if (isOutput(setting)) return setting === "high" ? 1 : 0;
      const level = await line.expect(pinCommand(devices, "get", pin), /^(?:Value )?([01])$/);
      return level === "1" ? 1 : 0;
    },
  };
}

function pwm(line: ShellLine, device: string, first: number): PwmDriver {
  return {
    numbers: upTo(CHANNELS).map((channel) => first + channel),
    first,
    set: (channel, hertz, duty) => line.tell(pwmCommand(device, channel, hertz, duty)),
    stop: (channel) => line.tell(pwmCommand(device, channel)),
  };
}

function adc(line: ShellLine, device: string, setup: AdcSetup = {}): AdcDriver {
  const { fullScale, gain, reference, firstInput } = setup;
  const tell = (...words: Word[]): Promise<void> => line.tell(["adc", device, ...words]);
  let chosen: number | undefined;
  return {
    numbers: upTo(CHANNELS),
    reference: fullScale ?? 3300,
    isReferenceKnown: fullScale !== undefined,
    async read(channel) {
      if (chosen === undefined) {
        await tell("resolution", ADC_BITS);
        if (gain) await tell("gain", gain);
        if (reference) await tell("reference", reference);
      }
      if (chosen !== channel) {
        await tell("channel", "id", channel);
        if (firstInput !== undefined) await tell("channel", "positive", firstInput + channel);
      }
      chosen = channel;
      const raw = await line.expect(["adc", device, "read", channel], /^read: (-?\d+)/);
      return Number(raw) / (2 ** ADC_BITS - 1);
    },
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

/** Returns how a release configures a pin, or undefined where that is not known. */
function flagsOf(firmware: string, warn: Warn): typeof FLAGS | undefined {
  if (/ ([12]\.|3\.[0-4]\.)/.test(firmware)) return OLD_FLAGS;
  if (!/ 3\.5\./.test(firmware)) return FLAGS;
  warn(
    "board-limit",
    `The words of \`gpio conf\` changed around ${firmware}, so no pin is driven`,
    "Use 3.6 or later.",
  );
  return undefined;
}

export async function zephyrDriver(
  { line, commands, firmware }: ProbedShell,
  map: SerialMap,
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
  const listed = parseDevices(rows);
  const ready = listed.map(({ name }) => name);
  const find = (kind: keyof NamedDevices): Devices =>
    commands.has(kind) ? devicesOf(kind, listed, map.devices ?? {}, warn) : [];
  const flags = flagsOf(firmware, warn);
  const [controllers, buses, [timer], [converter]] = [
    flags ? find("gpio") : [],
    find("i2c"),
    find("pwm"),
    find("adc"),
  ];
  const named = Object.values(map.sensors ?? {}).flatMap((source) =>
    "driver" in source ? source.driver : [],
  );
  const sensors = commands.has("sensor") ? await zephyrSensors(line, ready, named) : undefined;
  const used = [...controllers, ...buses, timer, converter, ...(sensors?.devices.values() ?? [])];
  return {
    firmware,
    pins: flags && pins(line, controllers, flags),
    pwm:
      timer === undefined
        ? undefined
        : pwm(line, timer, Number(ready.some((name) => STM32_DEVICE.test(name)))),
    adc: converter === undefined ? undefined : adc(line, converter, map.adcSetup),
    i2c: i2c(line, buses, warn),
    sensors,
    passedOver: ready.filter((name) => !used.includes(name)).map(printable),
    ping: () => line.ping(),
    releaseOutputs: (outputs, channels) =>
      asLines([
        ...channels.map((channel) => pwmCommand(timer ?? "", channel)),
        ...outputs.map((pin) => [...pinCommand(controllers, "conf", pin), (flags ?? FLAGS).input]),
      ]),
  };
}
