/**
 * One BME280's factory calibration, and the compensation formulas of its datasheet (section 8.1).
 * The chip model runs them backwards, to find the raw counts that a driver turns into the reading.
 */
const [T1, T2, T3] = [27_504, 26_435, -1000];
const [P1, P2, P3, P4, P5] = [36_477, -10_685, 3024, 2855, 140];
const [P6, P7, P8, P9] = [-7, 15_500, -14_600, 6000];
const [H1, H2, H3, H4, H5, H6] = [75, 362, 0, 313, 50, 30];

export function writeTrim(registers: DataView): void {
  for (const [index, word] of [T1, T2, T3, P1, P2, P3, P4, P5, P6, P7, P8, P9].entries()) {
    registers.setUint16(0x88 + 2 * index, word, true);
  }
  registers.setUint8(0xa1, H1);
  // H4 and H5 have twelve bits each, and share a byte.
  const rest = [H2, H2 >> 8, H3, H4 >> 4, (H4 & 0x0f) | (H5 << 4), H5 >> 4, H6];
  for (const [index, byte] of rest.entries()) registers.setUint8(0xe1 + index, byte);
}

/** `t_fine`: °C times 5120. */
export function fineTemperature(raw: number): number {
  return (raw / 16_384 - T1 / 1024) * T2 + (raw / 131_072 - T1 / 8192) ** 2 * T3;
}

export function pascals(raw: number, fine: number): number {
  const t = fine / 2 - 64_000;
  const offset = ((t * t * P6) / 32_768 + t * P5 * 2) / 4 + P4 * 65_536;
  const sensitivity = (1 + ((P3 * t * t) / 524_288 + P2 * t) / 524_288 / 32_768) * P1;
  const p = ((1_048_576 - raw - offset / 4096) * 6250) / sensitivity;
  return p + ((P9 * p * p) / 2_147_483_648 + (p * P8) / 32_768 + P7) / 16;
}

export function percentHumidity(raw: number, fine: number): number {
  const t = fine - 76_800;
  const gain = (H2 / 65_536) * (1 + (H6 / 67_108_864) * t * (1 + (H3 / 67_108_864) * t));
  const h = (raw - (H4 * 64 + (H5 / 16_384) * t)) * gain;
  return h * (1 - (H1 * h) / 524_288);
}

/** Returns the raw count, of so many bits, at which a rising formula first reaches the target. */
export function countFor(target: number, bits: number, formula: (raw: number) => number): number {
  let [low, high] = [0, 2 ** bits - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (formula(middle) < target) low = middle + 1;
    else high = middle;
  }
  return low;
}
