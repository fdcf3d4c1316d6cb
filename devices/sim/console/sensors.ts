import type { Part, PeripheralContext } from "../../context.ts";
import type { Sensors } from "../../interfaces.ts";
import { parseSensorValue, sensorNamed } from "../../sensor-catalogue.ts";
import { type Curve, curveOf, type Quantity, type Signal } from "./signal.ts";

/** Null makes the sensor stop answering. */
export type SensorValue = Quantity | Signal | null;

/** Setting a sensor that the board lacks attaches one. */
export interface SensorInput {
  readonly name: string;
  readonly value: SensorValue;
}

/** Present values, in each sensor's own unit; null for one that has stopped answering. */
export type SensorsState = Record<string, number | null>;

export class SimulatedSensors implements Sensors, Part<SensorInput, SensorsState> {
  /** Those that an app has read, itself or through a chip. */
  readonly consulted = new Set<string>();
  private readonly curves = new Map<string, Curve>();

  constructor(private readonly context: PeripheralContext) {
    for (const [name, value] of Object.entries(context.hardware.sensors)) {
      this.accept({ name, value });
    }
  }

  read(name: string): number | undefined {
    this.consulted.add(name);
    return this.present(name);
  }

  accept({ name: written, value }: SensorInput): void {
    const name = sensorNamed(written);
    if (typeof value === "object" && value !== null) {
      const { clock, random } = this.context;
      const start = clock.micros;
      const { seed } = random.fork(`sensors.${name}.${start}`);
      const curve = curveOf(value, { name, present: this.present(name), seed });
      this.curves.set(name, (micros) => curve(micros - start));
    } else {
      const constant = value === null ? undefined : parseSensorValue(name, value);
      this.curves.set(name, () => constant);
    }
  }

  state(): SensorsState {
    return Object.fromEntries(
      [...this.curves.keys()].map((name) => [name, this.present(name) ?? null]),
    );
  }

  private present(name: string): number | undefined {
    return this.curves.get(name)?.(this.context.clock.micros);
  }
}
