import { AkiraError } from "../support/errors.ts";
import { suggest } from "../support/nearest.ts";
import { listed } from "../support/text.ts";

type Conversion = (amount: number) => number;

export interface SensorInfo {
  /** The unit of a bare number. */
  readonly unit: string;
  /** What a typical part measures, for sliders and extremes. Values beyond it are allowed. */
  readonly min: number;
  readonly max: number;
  /** Each unit that users may write, and its conversion to `unit`. */
  readonly units: Readonly<Record<string, Conversion>>;
}

function times(factor: number): Conversion {
  return (amount) => amount * factor;
}

function measured(unit: string, min: number, max: number, others: SensorInfo["units"]): SensorInfo {
  return { unit, min, max, units: { [unit]: times(1), ...others } };
}

const ACCELERATION = measured("m/s²", -156, 156, { g: times(9.80665), mg: times(0.00980665) });
const ROTATION = measured("°/s", -2000, 2000, {
  dps: times(1),
  "rad/s": times(180 / Math.PI),
  rpm: times(6),
});
const MAGNETISM = measured("µT", -4900, 4900, {
  nT: times(0.001),
  mT: times(1000),
  G: times(100),
  gauss: times(100),
  mG: times(0.1),
});

export const SENSORS = {
  temperature: measured("°C", -40, 85, {
    "°F": (fahrenheit) => (fahrenheit - 32) / 1.8,
    K: (kelvin) => kelvin - 273.15,
  }),
  humidity: measured("%", 0, 100, { "%RH": times(1) }),
  pressure: measured("hPa", 300, 1100, {
    Pa: times(0.01),
    kPa: times(10),
    mbar: times(1),
    bar: times(1000),
    atm: times(1013.25),
    psi: times(68.94757),
    inHg: times(33.86389),
    mmHg: times(1.333224),
  }),
  altitude: measured("m", -500, 9000, { km: times(1000), ft: times(0.3048) }),
  accel_x: ACCELERATION,
  accel_y: ACCELERATION,
  accel_z: ACCELERATION,
  gyro_x: ROTATION,
  gyro_y: ROTATION,
  gyro_z: ROTATION,
  mag_x: MAGNETISM,
  mag_y: MAGNETISM,
  mag_z: MAGNETISM,
  voltage: measured("V", 0, 26, { mV: times(0.001) }),
  current: measured("A", -3.2, 3.2, { mA: times(0.001), µA: times(1e-6) }),
  power: measured("W", 0, 80, { mW: times(0.001) }),
} as const;

export type SensorName = keyof typeof SENSORS;

export const SENSOR_NAMES = Object.keys(SENSORS) as readonly SensorName[];

/** Takes any letter case, and a hyphen, dot or space for the underscore. */
export function findSensor(written: string): SensorName | undefined {
  const name = String(written).trim().toLowerCase().replace(/[-. ]/g, "_");
  return SENSOR_NAMES.find((known) => known === name);
}

export function sensorNamed(written: string): SensorName {
  const name = findSensor(written);
  if (name) return name;
  throw new AkiraError(`Unknown sensor '${written}'`, suggest(String(written), SENSOR_NAMES));
}

/** Normalises a unit, so that `m/s^2`, `uT`, `degF` and `f` are all found. */
function plainSpelling(unit: string): string {
  return unit
    .replace(/º/g, "°")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/μ/g, "u")
    .replace(/deg(rees?)?/, "°")
    .replace(/[\s^]|°(?=[cfk])/g, "");
}

/** Returns the conversion from a unit, as written, to the sensor's own. */
export function unitConversion(name: SensorName, written: string): Conversion {
  const { units } = SENSORS[name];
  const wanted = plainSpelling(written);
  const match = Object.entries(units).find(([unit]) => plainSpelling(unit) === wanted);
  if (match) return match[1];
  const choices = listed(Object.keys(units), "or");
  throw new AkiraError(`'${written}' is not a unit of ${name}`, `Use ${choices}.`);
}

const QUANTITY = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)([^\d.,].*)?$/i;

/** Converts a number, or text such as `70F` or `101.3 kPa`, to the sensor's own unit. */
export function parseSensorValue(name: SensorName, value: number | string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const [, amount, unit] = QUANTITY.exec(String(value).trim().replace("−", "-")) ?? [];
  const number = Number(amount);
  const converted = unit === undefined ? number : unitConversion(name, unit.trim())(number);
  if (Number.isFinite(converted)) return converted;
  throw new AkiraError(
    `'${value}' is not a value for ${name}`,
    `Write a number in ${SENSORS[name].unit}, or a number and its unit. Decimals take a point.`,
  );
}
