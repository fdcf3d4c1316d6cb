import { AkiraError } from "../../../support/errors.ts";
import { Random } from "../../../support/random.ts";
import {
  between,
  type Check,
  described,
  either,
  fields,
  finite,
  refuse,
  text,
  variants,
} from "../../../support/shape.ts";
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
  /** By default the seed is drawn from the run's. */
  readonly seed?: number;
}

/** Each value holds until the next row; null is no answer. The present value holds until the first. */
export interface Series {
  readonly kind: "series";
  readonly rows: readonly (readonly [micros: number, value: number | null])[];
}

/** A long series, in the form that is cheap to hold and to send. NaN is no answer. */
export interface Samples {
  readonly kind: "samples";
  readonly micros: Float64Array;
  readonly values: Float64Array;
}

/** A value that changes with time, which counts from when the signal is set. */
export type Signal = Ramp | Noise | Series | Samples;

export const quantity = either(text, finite);

const column = described<Float64Array>({}, (value, where) =>
  value instanceof Float64Array ? value : refuse(where, value, "a Float64Array"),
);

/** There can be millions, so `series` checks each as it converts it. */
const rows = described<Series["rows"]>({ type: "array" }, (value, where) =>
  Array.isArray(value) ? value : refuse(where, value, "a list of [microseconds, value] rows"),
);

export const signal: Check<Signal, Signal> = variants("kind", {
  ramp: fields(
    { from: quantity, to: quantity, micros: between(0, Number.MAX_SAFE_INTEGER) },
    "to",
    "micros",
  ),
  noise: fields({ around: quantity, amplitude: finite, seed: finite }, "amplitude"),
  series: fields({ rows }, "rows"),
  samples: fields({ micros: column, values: column }, "micros", "values"),
});

/** A pure function of the microseconds elapsed, so that looking at a sensor never changes it. */
export type Curve = (micros: number) => number | undefined;

export interface Origin {
  readonly name: SensorName;
  readonly present: number | undefined;
  readonly seed: number;
}

function ramp({ from, to, micros }: Ramp, { name, present }: Origin): Curve {
  const end = parseSensorValue(name, to);
  const start = from === undefined ? (present ?? end) : parseSensorValue(name, from);
  return (elapsed) => (elapsed >= micros ? end : start + ((end - start) * elapsed) / micros);
}

function noise({ around, amplitude, seed }: Noise, origin: Origin): Curve {
  const { name, present = 0 } = origin;
  const centre = around === undefined ? present : parseSensorValue(name, around);
  const stream = new Random(seed ?? origin.seed);
  return (elapsed) => centre + amplitude * (2 * stream.fork(`${elapsed}`).next() - 1);
}

function series({ rows }: Series, origin: Origin): Curve {
  // Whatever is not a row of numbers becomes a value that `samples` refuses.
  const micros = Float64Array.from(rows, (row) =>
    Number.isFinite(row?.[0]) ? row[0] : Number.NaN,
  );
  const values = Float64Array.from(rows, (row) => {
    if (row?.[1] === null) return Number.NaN;
    return Number.isFinite(row?.[1]) ? row[1] : Number.POSITIVE_INFINITY;
  });
  return samples({ kind: "samples", micros, values }, origin);
}

function samples({ micros, values }: Samples, { name, present }: Origin): Curve {
  const faulty = micros.findIndex(
    (time, index) =>
      !(time >= (micros[index - 1] ?? 0)) ||
      Math.abs(values[index] ?? 0) === Number.POSITIVE_INFINITY,
  );
  if (faulty >= 0) {
    throw new AkiraError(
      `Row ${faulty + 1} of the series for ${name} is out of order or not a number`,
      "Give [microseconds, value] rows, earliest first.",
    );
  }
  return (elapsed) => {
    let begun = 0;
    for (let limit = micros.length; begun < limit; ) {
      const middle = (begun + limit) >>> 1;
      if ((micros[middle] ?? 0) <= elapsed) begun = middle + 1;
      else limit = middle;
    }
    const value = begun === 0 ? present : values[begun - 1];
    return Number.isNaN(value) ? undefined : value;
  };
}

export function curveOf(signal: Signal, origin: Origin): Curve {
  if (signal.kind === "ramp") return ramp(signal, origin);
  if (signal.kind === "noise") return noise(signal, origin);
  return signal.kind === "series" ? series(signal, origin) : samples(signal, origin);
}
