import { clamp } from "../../../support/clamp.ts";

/** The step sizes of the IMA's recommended ADPCM, 1992. */
const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

const NEGATIVE = 8;

/**
 * Encodes one stream with no block headers, low nibble first. The predictor and the step index start
 * at 0.
 */
export function encodeAdpcm(samples: Int16Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(samples.length / 2));
  let predicted = 0;
  let index = 0;
  samples.forEach((sample, at) => {
    let step = STEPS[index] as number;
    let left = Math.abs(sample - predicted);
    let change = step >> 3;
    let magnitude = 0;
    for (let bit = 4; bit > 0; bit >>= 1, step >>= 1) {
      if (left < step) continue;
      magnitude |= bit;
      left -= step;
      change += step;
    }
    const falls = sample < predicted;
    predicted = clamp(predicted + (falls ? -change : change), -32_768, 32_767);
    index = clamp(index + (magnitude < 4 ? -1 : (magnitude - 3) * 2), 0, STEPS.length - 1);
    const nibble = magnitude | (falls ? NEGATIVE : 0);
    bytes[at >> 1] = (bytes[at >> 1] as number) | (nibble << ((at & 1) * 4));
  });
  return bytes;
}
