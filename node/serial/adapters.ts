/** A board's devices, on serial hardware. Outputs also reach the simulated parts, whose events show them. */

import type { Board, BoardEvent, Parts } from "../../devices/board.ts";
import type { Part, PeripheralContext } from "../../devices/context.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { Adc, Gpio, I2c, PinMode, Pwm, Sensors, Uart } from "../../devices/interfaces.ts";
import type { PinSetting } from "../../devices/serial/driver.ts";
import type { Routes } from "../../devices/serial/routes.ts";
import { ADC_FULL_SCALE } from "../../devices/sim/console/adc.ts";
import { toHex } from "../../support/bytes.ts";
import { andThen, type Eventual, type Eventually } from "../../support/eventually.ts";
import type { BoardService } from "./board-service.ts";
import type { UartService } from "./uart-service.ts";

export interface SerialContext {
  readonly remote: BoardService;
  readonly routes: Routes;
  readonly parts: Parts;
  readonly peripherals: PeripheralContext<BoardEvent>;
}

const NOUNS = { pins: "Pin", pwm: "PWM channel", adc: "ADC channel", i2c: "I2C bus" } as const;

/** Returns the board's number for one of the app's, or undefined if that stays simulated. */
function routed(
  { routes, peripherals }: SerialContext,
  kind: keyof typeof NOUNS,
  own: number,
): number | undefined {
  const theirs = routes[kind].get(own);
  if (theirs !== undefined) return theirs;
  const isButton =
    kind === "pins" && Object.values(peripherals.hardware.buttons).some(({ pin }) => pin === own);
  if (!isButton) {
    const remedy = kind === "i2c" ? undefined : `Give it a place in hardware.serial.map.${kind}.`;
    peripherals.warn(
      "part-simulated",
      `${NOUNS[kind]} ${own} is not on the board, so it is simulated`,
      remedy,
    );
  }
  return undefined;
}

export class SerialGpio implements Eventual<Gpio>, Part {
  private readonly modes = new Map<number, PinMode>();
  /**
   * Each pin's electrical output level. As on a chip, a write to an input counts once it is an
   * output.
   */
  private readonly latches = new Map<number, number>();

  constructor(private readonly context: SerialContext) {}

  configure(pin: number, mode: PinMode): Eventually<void> {
    const initial = mode.direction === "output" ? mode.initial : undefined;
    const applied = this.apply(pin, mode, initial ?? this.latches.get(pin) ?? 0);
    return andThen(applied, () => this.context.parts.gpio.configure(pin, mode));
  }

  write(pin: number, value: 0 | 1): Eventually<void> {
    const { routes, parts } = this.context;
    const mode = this.modes.get(pin);
    const level = value ^ Number(mode?.activeLow ?? false);
    const applied = mode?.direction === "output" ? this.apply(pin, mode, level) : undefined;
    if (!applied && routes.pins.has(pin)) this.latches.set(pin, level);
    return andThen(applied, () => parts.gpio.write(pin, value));
  }

  read(pin: number): Eventually<0 | 1> {
    const { remote, parts } = this.context;
    const theirs = routed(this.context, "pins", pin);
    if (theirs === undefined) return parts.gpio.read(pin);
    return remote.readPin(theirs).then((level) => {
      parts.gpio.accept({ pin, level });
      return level ^ Number(this.modes.get(pin)?.activeLow ?? false) ? 1 : 0;
    });
  }

  reset(): void {
    this.modes.clear();
    this.latches.clear();
  }

  private apply(pin: number, mode: PinMode, level: number): Promise<void> | undefined {
    const theirs = routed(this.context, "pins", pin);
    if (theirs === undefined) return undefined;
    const asInput: PinSetting = mode.pull ? `pull${mode.pull}` : "input";
    const asOutput: PinSetting = level ? "high" : "low";
    const setting = mode.direction === "output" ? asOutput : asInput;
    return this.context.remote.setPin(theirs, setting, mode.activeLow).then(() => {
      this.modes.set(pin, mode);
      this.latches.set(pin, level);
    });
  }
}

function pwm(context: SerialContext): Eventual<Pwm> {
  const { remote, routes, parts } = context;
  return {
    set(channel, hertz, dutyPercent) {
      const theirs = routed(context, "pwm", channel);
      const sent = theirs === undefined ? undefined : remote.setPwm(theirs, hertz, dutyPercent);
      return andThen(sent, () => parts.pwm.set(channel, hertz, dutyPercent));
    },
    disable(channel) {
      const theirs = routes.pwm.get(channel);
      parts.pwm.disable(channel);
      return theirs === undefined ? undefined : remote.inBackground(remote.stopPwm(theirs));
    },
  };
}

function warnIfGuessed({ routes, peripherals }: SerialContext): void {
  if (!routes.isReferenceGuessed) return;
  peripherals.warn(
    "board-limit",
    `Millivolts from this board rest on a guess, that full scale is ${routes.adcReference} mV`,
    "Choose its definition with --board, or set hardware.serial.map.adcReference.",
  );
}

function adc(context: SerialContext): Eventual<Adc> {
  const { remote, routes, parts } = context;
  const scaled = (channel: number, fullScale: number): Promise<number> | undefined => {
    const theirs = routed(context, "adc", channel);
    if (theirs === undefined) return undefined;
    return remote.readAdc(theirs).then((fraction) => Math.round(fraction * fullScale));
  };
  return {
    read: (channel) => scaled(channel, ADC_FULL_SCALE) ?? parts.adc.read(channel),
    readMillivolts(channel) {
      if (routes.adc.has(channel)) warnIfGuessed(context);
      return scaled(channel, routes.adcReference) ?? parts.adc.readMillivolts(channel);
    },
  };
}

function i2c(context: SerialContext): Eventual<I2c> {
  const { remote, parts, peripherals } = context;
  return {
    read: (bus, ...rest) =>
      routed(context, "i2c", bus) === undefined
        ? parts.i2c.read(bus, ...rest)
        : remote.readI2c(bus, ...rest),
    write(bus, address, register, data) {
      if (routed(context, "i2c", bus) === undefined) {
        return parts.i2c.write(bus, address, register, data);
      }
      return remote.writeI2c(bus, address, register, data).then(() => {
        peripherals.emit({ type: "i2c", bus, address, register, hex: toHex(data) });
      });
    },
  };
}

function sensors(context: SerialContext): Eventual<Sensors> {
  const { remote, routes, parts } = context;
  const absent = (error: unknown): undefined => {
    if (!(error instanceof DeviceError)) throw error;
  };
  return {
    read(name) {
      const route = routes.sensors.get(name);
      if (route && "adc" in route) warnIfGuessed(context);
      return route ? remote.readSensor(name, route).catch(absent) : parts.sensors.read(name);
    },
  };
}

/** Returns an adapter for each kind of device that the board has. */
export function boardAdapters(context: SerialContext, gpio: SerialGpio): Partial<Board> {
  const { routes } = context;
  return {
    ...(routes.pins.size > 0 && { gpio }),
    ...(routes.pwm.size > 0 && { pwm: pwm(context) }),
    ...(routes.adc.size > 0 && { adc: adc(context) }),
    ...(routes.i2c.size > 0 && { i2c: i2c(context) }),
    ...(routes.sensors.size > 0 && { sensors: sensors(context) }),
  };
}

export function tiedUart(
  paths: Readonly<Record<string, string>>,
  remote: UartService,
  simulated: Uart,
): Eventual<Uart> {
  return {
    open: (port, baud) =>
      andThen(paths[port] ? remote.open(paths[port], baud) : undefined, () =>
        simulated.open(port, baud),
      ),
    read: (port, maxBytes) =>
      paths[port] ? remote.read(paths[port], maxBytes) : simulated.read(port, maxBytes),
    write: (port, data) =>
      andThen(paths[port] ? remote.write(paths[port], data) : undefined, () =>
        simulated.write(port, data),
      ),
    close(port) {
      simulated.close(port);
      return paths[port] ? remote.close(paths[port]) : undefined;
    },
  };
}
