/** The names and limits that a rewritten module and its host agree on. */

/** A guest imports its functions from here, each named by its position, and its memory. */
export const HOST_MODULE = "host";
export const MEMORY_IMPORT = "memory";

/** The module that passes import their own functions from. */
export const ENGINE_MODULE = "akira:engine";

export const OWN_EXPORT_PREFIX = "akira:";
export const START_EXPORT = "akira:start";

export const METER_EXPORTS = {
  /** Takes the fuel, the device's stack and the native stack. */
  set: "akira:set meter",
  /** Returns the fuel. */
  read: "akira:read meter",
  /** For an import to call. The guest unwinds when that import returns. */
  unwind: "akira:unwind",
  /** Returns how much of the fuel that has been spent was no instruction. */
  surcharge: "akira:surcharge",
} as const;

export const SUSPEND_EXPORTS = {
  /** With a number after it. Takes a copy's index, runs that copy, and returns its results. */
  resume: "akira:resume ",
  /** Takes the result of the import that the guest waits in, for the frame that is resumed next. */
  answer: "akira:answer",
} as const;

/** A frame weighs about one for each eight bytes of it on the native stack, and at least this. */
export const MIN_FRAME_WEIGHT = 32;

/** Each of the meter's two counts of the stack runs out here. */
export const STACK_COUNT_LIMIT = 2 ** 15;

/** A larger frame counts as this, which alone overflows a device's stack. */
export const MAX_FRAME_CELLS = STACK_COUNT_LIMIT / 2;

/** A function's frame under WAMR, in its cells of four bytes. */
export interface DeviceFrame {
  readonly cells: number;
  /** What must be free beyond them when the function is entered. */
  readonly headroom: number;
}

/** One word, for a stored frame. */
export function packFrame({ cells, headroom }: DeviceFrame): number {
  return (headroom << 16) | cells;
}

export const cellsOfPacked = (word: number): number => word & 0xffff;
export const headroomOfPacked = (word: number): number => word >>> 16;

/**
 * The limit on all of a module's tables together. A C program has one entry for each function whose
 * address it takes.
 */
export const MAX_TABLE_ENTRIES = 100_000;
