import { AkiraError } from "../../../support/errors.ts";
import { Random } from "../../../support/random.ts";
import { parseSensorValue, type SensorName } from "../../sensor-catalogue.ts";

/** A number in the sensor's own unit, or text with a unit. */
export type Quantity = number | string;

/** Moves evenly over `micros`, then stays. It starts from the present value unless told. */
export interface Ramp {
  readonly kind: "ramp";
  readonly from?: Quantity;
  readonly to: Quantity;
  readonly micros: number;
}

/** Uniform within `amplitude` of `around`, which defaults to the present value. */
export interface Noise {
  readonly kind: "noise";
  readonly around?: Quantity;
  readonly amplitude: number;
  /** Defaults to one drawn from the run's. */
  readonly seed?: number;
}

/** Each value holds until the next row; null is no answer. The present value holds until the first. */
export interface Series {
  readonly kind: "series";
  readonly rows: readonly (readonly [micros: number, value: number | null])[];
}

/** A value that changes with time, which counts from when the signal is set. */
export type Signal = Ramp | Noise | Series;

/** A pure function of the microseconds elapsed, so that looking at a sensor never changes it. */
export type Curve = (micros: number) => number | undefined;

export interface Origin {
  readonly name: SensorName;
  readonly present: number | undefined;
  readonly seed: number;
}

function ramp({ from, to, micros }: Ramp, { name, present }: Origin): Curve {
  if (!(micros >= 0)) throw new AkiraError(`The ramp of ${name} has no duration`, "Give one.");
  const end = parseSensorValue(name, to);
  const start = from === undefined ? (present ?? end) : parseSensorValue(name, from);
  return (elapsed) => (elapsed >= micros ? end : start + ((end - start) * elapsed) / micros);
}

function noise({ around, amplitude, seed }: Noise, origin: Origin): Curve {
  const { name, present = 0 } = origin;
  if (!Number.isFinite(amplitude)) {
    throw new AkiraError(`The noise on ${name} has no amplitude`, "Give a number.");
  }
  const centre = around === undefined ? present : parseSensorValue(name, around);
  const stream = new Random(seed ?? origin.seed);
  return (elapsed) => centre + amplitude * (2 * stream.fork(`${elapsed}`).next() - 1);
}

function series({ rows }: Series, { name, present }: Origin): Curve {
  const faulty = rows.findIndex(
    ([micros, value], index) =>
      !(micros >= (rows[index - 1]?.[0] ?? 0)) || (value !== null && !Number.isFinite(value)),
  );
  if (faulty >= 0) {
    throw new AkiraError(
      `Row ${faulty + 1} of the series for ${name} is out of order or not a number`,
      "Give [microseconds, value] rows, earliest first.",
    );
  }
  return (elapsed) => {
    let begun = 0;
    for (let limit = rows.length; begun < limit; ) {
      const middle = (begun + limit) >>> 1;
      if ((rows[middle]?.[0] ?? 0) <= elapsed) begun = middle + 1;
      else limit = middle;
    }
    return begun === 0 ? present : (rows[begun - 1]?.[1] ?? undefined);
  };
}

export function curveOf(signal: Signal, origin: Origin): Curve {
  if (signal.kind === "ramp") return ramp(signal, origin);
  if (signal.kind === "noise") return noise(signal, origin);
  if (signal.kind === "series" && Array.isArray(signal.rows)) return series(signal, origin);
  throw new AkiraError(
    `The value for ${origin.name} is neither a number nor a signal`,
    'Give a number, or an object whose kind is "ramp", "noise" or "series".',
  );
}
