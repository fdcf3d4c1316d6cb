import type { Warn } from "../../../support/warnings.ts";
import {
  type AdcDriver,
  isOutput,
  type PinDriver,
  type PinSetting,
  type PwmDriver,
} from "../driver.ts";
import { COMMAND, fromPairs, MODE, NONE, SYSEX, sysex, toPairs } from "./codec.ts";
import type { FirmataLink } from "./link.ts";

/** For each pin, the resolution in bits of each of its modes. */
export type Capabilities = readonly ReadonlyMap<number, number>[];

/** A plain report names its channel in four bits. ConfigurableFirmata has a sysex for the rest. */
const LAST_PLAIN_CHANNEL = 15;
/** The counts of pins and analog inputs of the 5 V boards: the Uno, Nano, Leonardo and Mega. */
const AVR_SHAPES = ["20 6", "22 8", "30 12", "70 16"];

export function pinsWith(capabilities: Capabilities, mode: number): number[] {
  return capabilities.flatMap((modes, pin) => (modes.has(mode) ? pin : []));
}

function fullScale(capabilities: Capabilities, pin: number, mode: number): number {
  return 2 ** (capabilities[pin]?.get(mode) || 1) - 1;
}

export function dutyCommand(pin: number, value: number): number[] {
  const upper = value >> 14 ? [value >> 14] : [];
  return sysex(SYSEX.extendedAnalog, pin, ...toPairs(value), ...upper);
}

export function firmataPins(link: FirmataLink, capabilities: Capabilities, warn: Warn): PinDriver {
  // Eight pins are written at once, since the command for one came only with Firmata 2.5.
  const ports = new Uint8Array(16);

  async function set(pin: number, setting: PinSetting): Promise<void> {
    if (setting === "pulldown") {
      warn(
        "board-limit",
        "Firmata has no pull-down, so such inputs float",
        "Fit 10 kΩ from each to ground.",
      );
    }
    const hasPullup = setting === "pullup" && capabilities[pin]?.has(MODE.pullup);
    const mode = isOutput(setting) ? MODE.output : hasPullup ? MODE.pullup : MODE.input;
    // Before the pull-up mode, writing 1 to an input did the same.
    const isSet = setting === "high" || (setting === "pullup" && !hasPullup);
    const [port, bit] = [pin >> 3, 1 << (pin & 7)];
    const levels = ((ports[port] ?? 0) & ~bit) | (isSet ? bit : 0);
    ports[port] = levels;
    await link.tell([
      ...(link.modes.get(pin) === MODE.pwm ? dutyCommand(pin, 0) : []),
      ...link.entering(pin, mode),
      COMMAND.digital | port,
      ...toPairs(levels),
    ]);
  }

  async function read(pin: number, setting: PinSetting): Promise<0 | 1> {
    if (isOutput(setting)) {
      const { data } = await link.ask(sysex(SYSEX.pinStateQuery, pin), SYSEX.pinState);
      return data[2] ? 1 : 0;
    }
    const mode = link.modes.get(pin);
    if (mode !== MODE.input && mode !== MODE.pullup) await set(pin, setting);
    // Turning reports on sends the present value.
    const report = COMMAND.reportDigital | (pin >> 3);
    const { data } = await link.ask([report, 1, report, 0], COMMAND.digital | (pin >> 3));
    return ((fromPairs(data)[0] ?? 0) >> (pin & 7)) & 1 ? 1 : 0;
  }

  return { numbers: pinsWith(capabilities, MODE.output), set, read };
}

export function firmataPwm(link: FirmataLink, capabilities: Capabilities, warn: Warn): PwmDriver {
  return {
    numbers: pinsWith(capabilities, MODE.pwm),
    async set(pin, _hertz, dutyPercent) {
      warn("board-limit", "Firmata sets only the duty of PWM. The frequency is the board's own");
      const value = Math.round((fullScale(capabilities, pin, MODE.pwm) * dutyPercent) / 100);
      await link.tell([...link.entering(pin, MODE.pwm), ...dutyCommand(pin, value)]);
    },
    async stop(pin) {
      await link.tell(dutyCommand(pin, 0));
    },
  };
}

/** `channels` holds each pin's analog channel. */
export function firmataAdc(
  link: FirmataLink,
  capabilities: Capabilities,
  channels: readonly number[],
): AdcDriver {
  const pins = pinsWith(capabilities, MODE.analog);
  return {
    numbers: pins.map((pin) => channels[pin] ?? NONE).filter((each) => each !== NONE),
    reference: AVR_SHAPES.includes(`${capabilities.length} ${pins.length}`) ? 5000 : 3300,
    async read(channel) {
      const [pin, isPlain] = [channels.indexOf(channel), channel <= LAST_PLAIN_CHANNEL];
      const report = (on: number): number[] =>
        isPlain
          ? [COMMAND.reportAnalog | channel, on]
          : sysex(SYSEX.extendedReportAnalog, channel, on);
      const entering = link.entering(pin, MODE.analog);
      // The mode turns reports on too.
      if (entering.length > 0) await link.tell([...entering, ...report(0)]);
      const reply = isPlain ? COMMAND.analog | channel : SYSEX.extendedAnalog;
      const { data } = await link.ask([...report(1), ...report(0)], reply);
      return (
        (fromPairs(data.slice(isPlain ? 0 : 1))[0] ?? 0) / fullScale(capabilities, pin, MODE.analog)
      );
    },
  };
}
