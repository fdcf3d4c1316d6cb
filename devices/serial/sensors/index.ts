import { viewOf } from "../../../support/bytes.ts";
import type { Warn } from "../../../support/warnings.ts";
import { DeviceError } from "../../errno.ts";
import type { I2cDriver } from "../driver.ts";
import { bme280 } from "./bme280.ts";
import type { Chip, Measure, Registers } from "./chip.ts";
import { lsm6ds3 } from "./lsm6ds3.ts";

/** The drivers, keyed by the `driver` that a board's `serial.map.sensors` names. */
export const CHIP_DRIVERS: ReadonlyMap<string, Chip> = new Map(Object.entries({ bme280, lsm6ds3 }));

export interface ChipAddress {
  readonly driver: string;
  readonly address: number;
}

export function describeChip({ driver, address }: ChipAddress): string {
  return `${driver} at 0x${address.toString(16)}`;
}

/** The chips on bus 0. Each is set up on first use, and again after it has failed. */
export class Chips {
  private readonly started = new Map<number, Measure>();

  constructor(
    private readonly bus: I2cDriver,
    private readonly warn: Warn,
  ) {}

  async read(where: ChipAddress, name: string): Promise<number | undefined> {
    const { driver, address } = where;
    let measure = this.started.get(address);
    this.started.delete(address);
    try {
      measure ??= await CHIP_DRIVERS.get(driver)?.start(this.registersAt(address));
      const value = await measure?.(name);
      if (measure && value !== undefined) this.started.set(address, measure);
      if (measure) return value;
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
    }
    this.warn(
      "sensor-silent",
      `No ${describeChip(where)} answers, so its sensors read as absent`,
      "Check SDA, SCL and its power, and the address in hardware.serial.map.sensors.",
    );
    return undefined;
  }

  private registersAt(address: number): Registers {
    const { bus } = this;
    return {
      read: async (register, length) => viewOf(await bus.read(0, address, register, length)),
      write: (register, value) => bus.write(0, address, register, Uint8Array.of(value)),
    };
  }
}
