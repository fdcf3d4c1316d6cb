import type { Board } from "../../devices/board.ts";
import { ERRNO } from "../../devices/errno.ts";
import type { SensorName } from "../../devices/sensor-catalogue.ts";
import { viewOf } from "../../support/bytes.ts";
import { clamp } from "../../support/clamp.ts";
import { andThen, type Eventually } from "../../support/eventually.ts";
import { DOCUMENTED, family } from "../define.ts";
import { address, i32, structOut, u32 } from "../params.ts";

const env = family("sensor", { needs: "sensor.read", deniedIn: { "1.5.8": -13 } });
const akira = family("sensor", { ...DOCUMENTED, needs: "sensor.read" });

const DEGREES_PER_RADIAN = 180 / Math.PI;
const MICROTESLA_PER_GAUSS = 100;
const HECTOPASCALS_PER_KILOPASCAL = 10;

/** Zephyr's channels, each with how many of the sensor's own unit make one of Zephyr's. */
const CHANNELS: Readonly<Record<number, readonly [name: SensorName, divisor: number]>> = {
  0: ["accel_x", 1],
  1: ["accel_y", 1],
  2: ["accel_z", 1],
  4: ["gyro_x", DEGREES_PER_RADIAN],
  5: ["gyro_y", DEGREES_PER_RADIAN],
  6: ["gyro_z", DEGREES_PER_RADIAN],
  8: ["mag_x", MICROTESLA_PER_GAUSS],
  9: ["mag_y", MICROTESLA_PER_GAUSS],
  10: ["mag_z", MICROTESLA_PER_GAUSS],
  13: ["temperature", 1],
  14: ["pressure", HECTOPASCALS_PER_KILOPASCAL],
  16: ["humidity", 1],
  23: ["altitude", 1],
  33: ["voltage", 1],
  35: ["current", 1],
  36: ["power", 1],
};

/** The sensors in the order of the documents' ids. Their units are the sensors' own. */
const DOCUMENTED_SENSORS: readonly SensorName[] = [
  "temperature",
  "humidity",
  "pressure",
  "accel_x",
  "accel_y",
  "accel_z",
  "gyro_x",
  "gyro_y",
  "gyro_z",
  "mag_x",
  "mag_y",
  "mag_z",
];

const INT32_MAX = 2 ** 31 - 1;
const NO_ANSWER = -(2 ** 31);

/** Converts to thousandths in 32-bit floats, truncated, as the firmware does. */
function toMilli(value: number): number {
  const milli = Math.fround(Math.fround(value) * 1000);
  return clamp(milli, -INT32_MAX, INT32_MAX) | 0;
}

/**
 * Returns the ids, from `first` up, of the sensors that answer. A real board is asked for one at a
 * time.
 */
function answering(board: Board, first = 0): Eventually<number[]> {
  const name = DOCUMENTED_SENSORS[first];
  if (name === undefined) return [];
  return andThen(board.sensors.read(name), (value) =>
    andThen(answering(board, first + 1), (rest) => (value === undefined ? rest : [first, ...rest])),
  );
}

export const SENSOR = [
  env({
    name: "sensor_read",
    doc: "A reading × 1000, or INT32_MIN if no sensor answers. Channels: 0-2 acceleration (m/s²), 4-6 rotation (rad/s), 8-10 magnetic field (gauss), 13 °C, 14 kPa, 16 humidity (%), 23 altitude (m), 33 V, 35 A, 36 W.",
    params: { channel: i32 },
    roles: { result: "source" },
    run({ board }, { channel }) {
      const source = CHANNELS[channel];
      if (!source) return NO_ANSWER;
      return andThen(board.sensors.read(source[0]), (value) =>
        value === undefined ? NO_ANSWER : toMilli(value / source[1]),
      );
    },
  }),
  akira({
    name: "sensor_read",
    doc: "Writes a reading as a float. Ids: 0 °C, 1 humidity (%), 2 hPa, 3-5 acceleration (m/s²), 6-8 rotation (°/s), 9-11 magnetic field (µT).",
    params: { sensor_id: i32, data_out: structOut(4, "float *") },
    roles: { data_out: "source" },
    errors: { ENOENT: "no such sensor answers" },
    run({ board }, { sensor_id, data_out }) {
      const name = DOCUMENTED_SENSORS[sensor_id];
      return andThen(name && board.sensors.read(name), (value) => {
        // Apps poll for a sensor, and a throw would be most of the cost.
        if (value === undefined) return -ERRNO.ENOENT;
        viewOf(data_out).setFloat32(0, value, true);
        return 0;
      });
    },
  }),
  akira({
    name: "sensor_list",
    doc: "Writes the ids of up to max_count sensors that answer, each a u32, and returns how many.",
    params: { buffer: { ...address, cType: "uint32_t *" }, max_count: u32 },
    run: ({ app, board }, { buffer, max_count }) =>
      andThen(answering(board), (all) => {
        const ids = all.slice(0, max_count);
        const view = app.memory.view(buffer, ids.length * 4);
        for (const [index, id] of ids.entries()) view.setUint32(index * 4, id, true);
        return ids.length;
      }),
  }),
];
