/** The kernel's side of serial hardware. Outputs also reach the simulated parts, whose events show them. */
import type { BoardEvent, Parts, Replaceable } from "../../devices/board.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { Adc, Gpio, I2c, PinMode, Pwm, Sensors, Uart } from "../../devices/interfaces.ts";
import type { PinSetting } from "../../devices/serial/driver.ts";
import type { Routes } from "../../devices/serial/routes.ts";
import { ADC_FULL_SCALE } from "../../devices/sim/console/adc.ts";
import { hexOf } from "../../devices/sim/payload.ts";
import type { Blocking, Part, Wiring } from "../../devices/wiring.ts";
import type { BoardService } from "./board-service.ts";
import type { UartService } from "./uart-service.ts";

export interface Bench {
  readonly remote: Blocking<BoardService>;
  readonly routes: Routes;
  readonly parts: Parts;
  readonly wiring: Wiring<BoardEvent>;
}

const NOUNS = { pins: "Pin", pwm: "PWM channel", adc: "ADC channel", i2c: "I2C bus" } as const;

/** The board's number for one of the app's, or undefined if that stays simulated. */
function routed(
  { routes, wiring }: Bench,
  kind: keyof typeof NOUNS,
  own: number,
): number | undefined {
  const theirs = routes[kind].get(own);
  if (theirs !== undefined) return theirs;
  const isButton =
    kind === "pins" && Object.values(wiring.hardware.buttons).some(({ pin }) => pin === own);
  if (!isButton) {
    const remedy = kind === "i2c" ? undefined : `Give it a place in hardware.serial.map.${kind}.`;
    wiring.warn(`${NOUNS[kind]} ${own} is not on the board, so it is simulated`, remedy);
  }
  return undefined;
}

export class SerialGpio implements Gpio, Part {
  private readonly modes = new Map<number, PinMode>();
  /** Electrical. As on a chip, a write to an input counts once it is an output. */
  private readonly latches = new Map<number, number>();

  constructor(private readonly bench: Bench) {}

  configure(pin: number, mode: PinMode): void {
    this.apply(
      pin,
      mode,
      (mode.direction === "output" ? mode.initial : undefined) ?? this.latches.get(pin) ?? 0,
    );
    this.bench.parts.gpio.configure(pin, mode);
  }

  write(pin: number, value: 0 | 1): void {
    const mode = this.modes.get(pin);
    const level = value ^ Number(mode?.activeLow ?? false);
    if (mode?.direction === "output") this.apply(pin, mode, level);
    else if (this.bench.routes.pins.has(pin)) this.latches.set(pin, level);
    this.bench.parts.gpio.write(pin, value);
  }

  read(pin: number): 0 | 1 {
    const { remote, parts } = this.bench;
    const theirs = routed(this.bench, "pins", pin);
    if (theirs === undefined) return parts.gpio.read(pin);
    const level = remote.readPin(theirs);
    parts.gpio.accept({ pin, level });
    return level ^ Number(this.modes.get(pin)?.activeLow ?? false) ? 1 : 0;
  }

  reset(): void {
    this.modes.clear();
    this.latches.clear();
  }

  private apply(pin: number, mode: PinMode, level: number): void {
    const theirs = routed(this.bench, "pins", pin);
    if (theirs === undefined) return;
    const asInput: PinSetting = mode.pull ? `pull${mode.pull}` : "input";
    const asOutput: PinSetting = level ? "high" : "low";
    this.bench.remote.setPin(
      theirs,
      mode.direction === "output" ? asOutput : asInput,
      mode.activeLow,
    );
    this.modes.set(pin, mode);
    this.latches.set(pin, level);
  }
}

function pwm(bench: Bench): Pwm {
  const { remote, routes, parts } = bench;
  return {
    set(channel, hertz, dutyPercent) {
      const theirs = routed(bench, "pwm", channel);
      if (theirs !== undefined) remote.setPwm(theirs, hertz, dutyPercent);
      parts.pwm.set(channel, hertz, dutyPercent);
    },
    disable(channel) {
      const theirs = routes.pwm.get(channel);
      // An app's end calls this too, and has nobody to give an error to.
      if (theirs !== undefined) unlessFailing(() => remote.stopPwm(theirs));
      parts.pwm.disable(channel);
    },
  };
}

function adc(bench: Bench): Adc {
  const scaled = (channel: number, fullScale: number): number | undefined => {
    const theirs = routed(bench, "adc", channel);
    return theirs === undefined ? undefined : Math.round(bench.remote.readAdc(theirs) * fullScale);
  };
  const { routes, parts } = bench;
  return {
    read: (channel) => scaled(channel, ADC_FULL_SCALE) ?? parts.adc.read(channel),
    readMillivolts: (channel) =>
      scaled(channel, routes.adcReference) ?? parts.adc.readMillivolts(channel),
  };
}

function i2c(bench: Bench): I2c {
  const { remote, parts, wiring } = bench;
  return {
    read: (bus, ...rest) =>
      routed(bench, "i2c", bus) === undefined
        ? parts.i2c.read(bus, ...rest)
        : remote.readI2c(bus, ...rest),
    write(bus, address, register, data) {
      if (routed(bench, "i2c", bus) === undefined) {
        return parts.i2c.write(bus, address, register, data);
      }
      // A copy, or all of the app's memory would cross to the other thread.
      remote.writeI2c(bus, address, register, Uint8Array.from(data));
      wiring.emit({ type: "i2c", bus, address, register, hex: hexOf(data) });
    },
  };
}

function sensors({ remote, routes, parts }: Bench): Sensors {
  return {
    read(name) {
      const route = routes.sensors.get(name);
      return route ? unlessFailing(() => remote.readSensor(name, route)) : parts.sensors.read(name);
    },
  };
}

export function unlessFailing<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof DeviceError) return undefined;
    throw error;
  }
}

/** For each kind that the board has any of. */
export function boardStandIns(bench: Bench, gpio: Gpio): Partial<Replaceable> {
  const { routes } = bench;
  return {
    ...(routes.pins.size > 0 && { gpio }),
    ...(routes.pwm.size > 0 && { pwm: pwm(bench) }),
    ...(routes.adc.size > 0 && { adc: adc(bench) }),
    ...(routes.i2c.size > 0 && { i2c: i2c(bench) }),
    ...(routes.sensors.size > 0 && { sensors: sensors(bench) }),
  };
}

export function tiedUart(
  paths: Readonly<Record<string, string>>,
  remote: Blocking<UartService>,
  simulated: Uart,
): Uart {
  return {
    open(port, baud) {
      if (paths[port]) remote.open(paths[port], baud);
      simulated.open(port, baud);
    },
    read: (port, maxBytes) =>
      paths[port] ? remote.read(paths[port], maxBytes) : simulated.read(port, maxBytes),
    write(port, data) {
      if (paths[port]) remote.write(paths[port], Uint8Array.from(data));
      simulated.write(port, data);
    },
    close(port) {
      if (paths[port]) remote.close(paths[port]);
      simulated.close(port);
    },
  };
}
