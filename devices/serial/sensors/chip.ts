/** One chip's registers. No transfer may be longer than 16 bytes, the most that every board carries. */
export interface Registers {
  read(register: number, length: number): Promise<DataView>;
  write(register: number, value: number): Promise<void>;
}

/** Returns the reading of one of the chip's sensors in akira's unit, or undefined if it has none. */
export type Measure = (name: string) => Promise<number | undefined>;

/** A driver that runs on the host, for firmware that only passes I2C on. */
export interface Chip {
  /** The chip's address while its address pin is low. */
  readonly address: number;
  readonly sensors: readonly string[];
  /** Sets the chip up. Returns undefined if some other chip is at that address. */
  start(registers: Registers): Promise<Measure | undefined>;
}
