import type { ChipPins } from "../../../interfaces.ts";
import type { Level, SimulatedGpio } from "../../console/gpio.ts";

/** The wires between one chip and the board's pins. */
export class ChipWiring implements ChipPins {
  private wires = new Map<string, number>();
  /** What the chip puts on each of its pins, wired or not. */
  private readonly driven = new Map<string, Level | null>();

  constructor(private readonly gpio: SimulatedGpio) {}

  /** Replaces every wire. */
  connect(wires: Iterable<readonly [name: string, pin: number]>): void {
    for (const [name, pin] of this.wires) if (this.driven.has(name)) this.gpio.drive(pin, null);
    this.wires = new Map(wires);
    for (const [name, level] of this.driven) this.drive(name, level);
  }

  drive(name: string, level: Level | null): void {
    this.driven.set(name, level);
    const pin = this.wires.get(name);
    if (pin !== undefined) this.gpio.drive(pin, level);
  }

  level(name: string): Level | undefined {
    const pin = this.wires.get(name);
    return pin === undefined ? undefined : this.gpio.level(pin);
  }
}
