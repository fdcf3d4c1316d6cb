/** Bosch's BME280, and the BMP280 that is often sold as one. The formulas are its datasheet's (8.1). */

import { bytesOfView, concatBytes, viewOf } from "../../../support/bytes.ts";
import { clamp } from "../../../support/clamp.ts";
import { delay } from "../../../support/delay.ts";
import type { Chip, Registers } from "./chip.ts";

const [TRIM_T_P, TRIM_H1, ID, TRIM_H2] = [0x88, 0xa1, 0xd0, 0xe1];
const [CTRL_HUM, CTRL_MEAS, CONFIG, PRESS_MSB] = [0xf2, 0xf4, 0xf5, 0xf7];
const [BME280_ID, BMP280_ID] = [0x60, 0x58];

/** One sample of each, in normal mode, with 62.5 ms between measurements. */
const SETTINGS = { humidity: 0b001, measure: 0b001_001_11, config: 0b001_000_00 } as const;
const FIRST_MEASUREMENT_MILLIS = 10;
/** What a measurement that was not made reads as. */
const SKIPPED = { wide: 0x80000, humidity: 0x8000 } as const;

function fineTemperature(trim: DataView, raw: number): number {
  const offset = raw / 16_384 - trim.getUint16(0, true) / 1024;
  return offset * trim.getInt16(2, true) + (offset / 8) ** 2 * trim.getInt16(4, true);
}

function pascals(trim: DataView, raw: number, fine: number): number {
  const P = (number: number): number => trim.getInt16(4 + 2 * number, true);
  const t = fine / 2 - 64_000;
  const offset = ((t * t * P(6)) / 2 ** 15 + t * P(5) * 2) / 4 + P(4) * 2 ** 16;
  const gain = (1 + ((P(3) * t * t) / 2 ** 19 + P(2) * t) / 2 ** 34) * trim.getUint16(6, true);
  const p = ((2 ** 20 - raw - offset / 4096) * 6250) / gain;
  return p + ((P(9) * p * p) / 2 ** 31 + (p * P(8)) / 2 ** 15 + P(7)) / 16;
}

async function humidityFormula(chip: Registers): Promise<(raw: number, fine: number) => number> {
  const H1 = (await chip.read(TRIM_H1, 1)).getUint8(0);
  const trim = await chip.read(TRIM_H2, 7);
  const [H2, H3, H6] = [trim.getInt16(0, true), trim.getUint8(2), trim.getInt8(6)];
  const H4 = (trim.getInt8(3) << 4) | (trim.getUint8(4) & 0x0f);
  const H5 = trim.getInt16(4, true) >> 4;
  return (raw, fine) => {
    const t = fine - 76_800;
    const gain = (H2 / 2 ** 16) * (1 + (H6 / 2 ** 26) * t * (1 + (H3 / 2 ** 26) * t));
    const h = (raw - (H4 * 64 + (H5 / 2 ** 14) * t)) * gain;
    return clamp(h * (1 - (H1 * h) / 2 ** 19), 0, 100);
  };
}

export const bme280: Chip = {
  address: 0x76,
  sensors: ["temperature", "humidity", "pressure"],
  async start(chip) {
    const id = (await chip.read(ID, 1)).getUint8(0);
    if (id !== BME280_ID && id !== BMP280_ID) return undefined;
    const halves = [await chip.read(TRIM_T_P, 12), await chip.read(TRIM_T_P + 12, 12)];
    const trim = viewOf(concatBytes(halves.map(bytesOfView)));
    const humidity = id === BME280_ID ? await humidityFormula(chip) : undefined;
    await chip.write(CONFIG, SETTINGS.config);
    if (humidity) await chip.write(CTRL_HUM, SETTINGS.humidity);
    await chip.write(CTRL_MEAS, SETTINGS.measure);
    await delay(FIRST_MEASUREMENT_MILLIS);
    return async (name) => {
      const data = await chip.read(PRESS_MSB, 8);
      const [press, temp] = [data.getUint32(0) >>> 12, data.getUint32(3) >>> 12];
      // The chip has lost power, and its settings.
      if (temp === SKIPPED.wide && press === SKIPPED.wide) return undefined;
      const fine = fineTemperature(trim, temp);
      if (name === "temperature") return fine / 5120;
      if (name === "pressure") return pascals(trim, press, fine) / 100;
      const raw = data.getUint16(6);
      return raw === SKIPPED.humidity ? undefined : humidity?.(raw, fine);
    };
  },
};
