/**
 * The interface of every serial protocol. Numbers are the board's own, and a failed call throws
 * `DeviceError`.
 */

import type { Warn } from "../../support/warnings.ts";
import { DeviceError } from "../errno.ts";
import type { SerialSpec } from "../hardware.ts";

export type Protocol = NonNullable<SerialSpec["protocol"]>;

export const PROTOCOLS: readonly Protocol[] = ["firmata", "zephyr", "akiraos"];

/** A pin's electrical setting. The last two are outputs. */
export type PinSetting = "input" | "pullup" | "pulldown" | "low" | "high";

export function isOutput(setting: PinSetting | undefined): boolean {
  return setting === "low" || setting === "high";
}

export interface PinDriver {
  readonly numbers: readonly number[];
  /** Returns the firmware's own name for a pin, where that is more than its number. */
  nameOf?(pin: number): string;
  set(pin: number, setting: PinSetting, before?: PinSetting): Promise<void>;
  read(pin: number, setting: PinSetting): Promise<0 | 1>;
}

export interface PwmDriver {
  readonly numbers: readonly number[];
  /** The output that an app's channel 0 is, unless a map says otherwise. Default 0. */
  readonly first?: number;
  set(output: number, hertz: number, dutyPercent: number): Promise<void>;
  stop(output: number): Promise<void>;
}

export interface AdcDriver {
  readonly numbers: readonly number[];
  /** Millivolts at full scale. Unless it is known, it is that of most such boards. */
  readonly reference: number;
  readonly isReferenceKnown?: boolean;
  /** Returns a reading from 0 to 1. */
  read(channel: number): Promise<number>;
}

export interface I2cDriver {
  readonly numbers: readonly number[];
  read(bus: number, address: number, register: number, length: number): Promise<Uint8Array>;
  write(bus: number, address: number, register: number, data: Uint8Array): Promise<void>;
}

/** Sensors that the board's firmware has drivers for. */
export interface SensorDriver {
  /** For each sensor, the firmware's name for the device that supplies it. */
  readonly devices: ReadonlyMap<string, string>;
  read(name: string): Promise<number | undefined>;
}

export type Fill = readonly [x: number, y: number, width: number, height: number, rgb565: number];

export interface DisplayDriver {
  fill(fill: Fill): Promise<void>;
  flush(): Promise<void>;
}

export interface RadioDriver {
  /** A chip was chosen on the board itself. */
  readonly isActive: boolean;
  /** Selects a chip by the firmware's number. 0 is none. */
  select(chip: number): Promise<void>;
  setFrequency(hertz: number): Promise<void>;
  setPower(dBm: number): Promise<void>;
  send(data: Uint8Array): Promise<void>;
  receive(): Promise<Uint8Array | undefined>;
  rssi(): Promise<number>;
}

/** Takes one call at a time. A device that the board lacks is left out. */
export interface Driver {
  /** Such as `StandardFirmata 2.5`. */
  readonly firmware: string;
  readonly pins?: PinDriver;
  readonly pwm?: PwmDriver;
  readonly adc?: AdcDriver;
  readonly i2c?: I2cDriver;
  readonly sensors?: SensorDriver;
  readonly display?: DisplayDriver;
  readonly radio?: RadioDriver;
  /** The board's devices that akira has no use for, or did not recognise. */
  readonly passedOver?: readonly string[];
  /** A request that changes nothing. */
  ping(): Promise<unknown>;
  /** Returns bytes that release these outputs, for when there is no time to wait for answers. */
  releaseOutputs(pins: readonly number[], pwm: readonly number[]): Uint8Array;
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** A long transfer is not split, since not every chip counts its registers up. */
export function checkTransfer(verb: string, length: number, most: number, warn: Warn): void {
  if (length <= most) return;
  warn(
    "board-limit",
    `This board can ${verb} at most ${most} bytes at once over I2C`,
    "Use shorter transfers.",
  );
  throw new DeviceError("EMSGSIZE");
}
