import { DeviceError, type Errno } from "../devices/errno.ts";
import { Trap } from "./memory.ts";

/** Returns the value if it is from `min` to `max`. Otherwise throws, which fails the call. */
export function within(value: number, min: number, max: number, errno: Errno = "EINVAL"): number {
  if (value < min || value > max) throw new DeviceError(errno);
  return value;
}

/** Returns a loose buffer. Throws unless it lies in memory and has a length from `min` to `max`. */
export function usable(bytes: Uint8Array | undefined, min = 1, max = Infinity): Uint8Array {
  if (!bytes) throw new DeviceError("EFAULT");
  within(bytes.length, min, max);
  return bytes;
}

/** A loose buffer that the firmware has WAMR check, which traps if it lies outside memory. */
export function inMemory(bytes: Uint8Array | undefined): Uint8Array {
  if (!bytes) throw new Trap("out of bounds memory access: a buffer lies outside memory");
  return bytes;
}

/** Copies as much as fits, and returns how much that was. */
export function copyInto(target: Uint8Array, source: Uint8Array): number {
  const fitting = source.subarray(0, target.length);
  target.set(fitting);
  return fitting.length;
}

/** Returns the choice that an app's number stands for, or throws if there is none. */
export function pick<Choice>(choices: readonly Choice[], index: number): Choice {
  const choice = choices[index];
  if (choice === undefined) throw new DeviceError("EINVAL");
  return choice;
}
