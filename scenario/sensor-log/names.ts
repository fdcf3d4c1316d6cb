/** The names that phones and loggers give to sensors. */
import { findSensor, type SensorName } from "../../devices/sensor-catalogue.ts";

const SHORT_NAMES: Readonly<Record<string, SensorName>> = {
  temp: "temperature",
  hum: "humidity",
  rh: "humidity",
  press: "pressure",
};

/** Matched without spaces. Linear and user acceleration are left out: they lack gravity. */
const EXPORTED_NAMES: Readonly<Record<string, RegExp>> = {
  accel: /^(a|acc|accel|acceleration|accelerometer(acceleration)?)$/,
  gyro: /^(gyr|gyro(rotation)?|gyroscope|angular(velocity|rate)|rotationrate)$/,
  mag: /^(b|mag|magn|magnetic(field)?|magnetometer)$/,
  temperature: /^(air|ambient)temp(erature)?$/,
  humidity: /^rel(ative)?humidity$/,
  pressure: /^((air|atmospheric|barometric)pressure|barometer)$/,
};

/** `name` is in lower case, with single spaces between its words. */
export function ownSensorName(name: string): SensorName | undefined {
  return (
    findSensor(name.replace(/^(accel|gyro|mag)([xyz])$/, "$1 $2")) ??
    (Object.hasOwn(SHORT_NAMES, name) ? SHORT_NAMES[name] : undefined)
  );
}

/**
 * Recognises names such as `acceleration x`, `x-axis acceleration`, `gyrorotationz` and `relative
 * humidity`.
 */
export function exportedSensorName(name: string): SensorName | undefined {
  const joined = name.replace(/axis|[ .]/g, "");
  const axisLast = joined.replace(/^([xyz])(.+)$/, "$2$1");
  const [, quantity = joined, axis] = /^(.+)([xyz])$/.exec(axisLast) ?? [];
  for (const [sensor, pattern] of Object.entries(EXPORTED_NAMES)) {
    if (pattern.test(joined)) return findSensor(sensor);
    if (pattern.test(quantity)) return findSensor(`${sensor}_${axis}`);
  }
  return undefined;
}
