/**
 * The devices that a serial board or a provider can stand in for. A method that fails as hardware
 * does throws `DeviceError`.
 */

export interface PinMode {
  readonly direction: "input" | "output";
  readonly pull?: "up" | "down";
  /** Reads and writes are logical, so this inverts them. */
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
  /** By the name and in the unit that users give, such as `pressure` in hPa. Undefined if absent. */
  read(name: string): number | undefined;
}

export interface Adc {
  /** 0 to 4095. */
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

export interface Uart {
  open(port: number, baud: number): void;
  /** What has arrived, without waiting. */
  read(port: number, maxBytes: number): Uint8Array;
  write(port: number, data: Uint8Array): void;
  close(port: number): void;
}
