/**
 * The devices that a serial board or a provider can stand in for. A method that fails as hardware
 * does throws `DeviceError`.
 */

import type { RfChip, Tuning } from "./sim/radios/tuning.ts";

export interface PinMode {
  readonly direction: "input" | "output";
  readonly pull?: "up" | "down";
  /** Inverts reads and writes, which are logical. */
  readonly activeLow?: boolean;
  /** The electrical level that an output starts at. */
  readonly initial?: 0 | 1;
}

export interface Gpio {
  configure(pin: number, mode: PinMode): void;
  read(pin: number): 0 | 1;
  write(pin: number, value: 0 | 1): void;
}

export interface Sensors {
  /**
   * Reads a sensor by the name and in the unit that users give, such as `pressure` in hPa. Undefined
   * if it is absent.
   */
  read(name: string): number | undefined;
}

export interface Adc {
  /** Returns a reading from 0 to 4095. */
  read(channel: number): number;
  readMillivolts(channel: number): number;
}

export interface Pwm {
  set(channel: number, hertz: number, dutyPercent: number): void;
  /** Holds the output low. */
  disable(channel: number): void;
}

export interface I2c {
  read(bus: number, address: number, register: number, length: number): Uint8Array;
  write(bus: number, address: number, register: number, data: Uint8Array): void;
}

/** One chip on a simulated bus. */
export interface I2cDevice {
  read(register: number, length: number): Uint8Array;
  write(register: number, data: Uint8Array): void;
}

/** A chip's own pins, such as an interrupt line, by the names in its `pins`. Levels are electrical. */
export interface ChipPins {
  /** Drives a pin. Null stops driving it. A pin that is not wired drives nothing. */
  drive(name: string, level: 0 | 1 | null): void;
  /** Returns undefined if the pin is not wired. */
  level(name: string): 0 | 1 | undefined;
}

export interface Uart {
  open(port: number, baud: number): void;
  /** Returns what has arrived, without waiting. */
  read(port: number, maxBytes: number): Uint8Array;
  write(port: number, data: Uint8Array): void;
  close(port: number): void;
}

/** A packet radio. Until it has a chip, all but `select` and `reset` fail with ENODEV. */
export interface Radio {
  readonly chip: RfChip | null;
  /** While false, sends fail. */
  readonly connected: boolean;
  /** The packets received, oldest first. A reader removes what it takes. */
  readonly packets: Uint8Array[];
  /** As `packets`, for bursts of one-bit samples. */
  readonly bursts: Uint8Array[];
  /** Another chip starts with its own default tuning. */
  select(chip: RfChip | null): void;
  tune(change: Partial<Tuning>): void;
  /** Returns the packet's microseconds on air. */
  send(data: Uint8Array): number;
  /** Sends one-bit samples, which have arrived after this long. Nothing waits for it, nor for `reset`. */
  sendRaw(samples: Uint8Array, micros: number): void;
  /** In dBm. */
  rssi(): number;
  /** Goes back to the chip that the user chose, with nothing waiting. */
  reset(): void;
}
