import { isRecord } from "../../../support/json.ts";
import { either, fields, orNull, text, type ValueOf } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { pick } from "../../draw.ts";
import type { Sensors } from "../../interfaces.ts";
import { definePeripheral, type Move } from "../../peripheral.ts";
import { findSensor, parseSensorValue, SENSORS, sensorNamed } from "../../sensor-catalogue.ts";
import { type Curve, curveOf, type Quantity, quantity, type Signal, signal } from "./signal.ts";

/** Null makes the sensor stop answering. */
export type SensorValue = Quantity | Signal | null;

/** Setting a sensor that the board lacks attaches one. */
const readSensorInput = fields(
  { name: text, value: orNull(either(signal, quantity)) },
  "name",
  "value",
);

export type SensorInput = ValueOf<typeof readSensorInput>;

/** Present values, in each sensor's own unit; null for one that has stopped answering. */
export type SensorsState = Record<string, number | null>;

export class SimulatedSensors implements Sensors, Part<SensorInput, SensorsState> {
  /** The sensors that an app has read, itself or through a chip. */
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

const extreme: Move["draw"] = (random, hardware) => {
  const name = findSensor(pick(random, Object.keys(hardware.sensors)) ?? "");
  if (!name) return undefined;
  const { min, max } = SENSORS[name];
  const value = pick(random, [min, max, 0, 0, Math.round(min + random.next() * (max - min)), null]);
  return { sensor: { [name]: value } };
};

const FREE_FALL = { sensor: { accel_x: 0, accel_y: 0, accel_z: 0 } };

export const sensors = definePeripheral({
  name: "sensors",
  doc: "Sets a sensor, or unplugs it.",
  usedBy: /^(sensor_read|i2c_read)/,
  input: readSensorInput,
  create: (context: PeripheralContext) => new SimulatedSensors(context),
  step: "own",
  recordAs: ({ name, value }) => (isRecord(value) ? undefined : { sensor: { [name]: value } }),
  moves: [
    { weight: 12, draw: extreme },
    { weight: 1, draw: () => FREE_FALL },
  ],
  panel: "own",
});
