/** In degrees. The axes are the screen's right (x), its top (y) and out of it (z). */
export interface Attitude {
  /** The rotation about x, by which the top edge rises. */
  readonly pitch: number;
  /** The rotation about y, by which the right edge drops. */
  readonly roll: number;
}

export type Vector = readonly [x: number, y: number, z: number];

export const LEVEL: Attitude = { pitch: 0, roll: 0 };

const RADIANS = Math.PI / 180;

/** Converts a vector from the room's axes to those of a board that has been pitched and then rolled. */
export function seenFrom({ pitch, roll }: Attitude, [x, y, z]: Vector): Vector {
  const [sinPitch, cosPitch] = [Math.sin(pitch * RADIANS), Math.cos(pitch * RADIANS)];
  const [sinRoll, cosRoll] = [Math.sin(roll * RADIANS), Math.cos(roll * RADIANS)];
  const up = z * cosPitch - y * sinPitch;
  return [x * cosRoll - up * sinRoll, y * cosPitch + z * sinPitch, x * sinRoll + up * cosRoll];
}

/** Returns what a gyroscope reads on the way between two attitudes, in degrees a second. */
export function turnRate(from: Attitude, to: Attitude, seconds: number): Vector {
  const pitching = (to.pitch - from.pitch) / seconds;
  const roll = to.roll * RADIANS;
  return [pitching * Math.cos(roll), (to.roll - from.roll) / seconds, pitching * Math.sin(roll)];
}

/**
 * Returns the attitude in which a board at rest has this acceleration. On its edge, any roll would
 * do.
 */
export function attitudeOf([x, y, z]: Vector): Attitude {
  return { pitch: Math.atan2(y, Math.hypot(x, z)) / RADIANS, roll: Math.atan2(-x, z) / RADIANS };
}
