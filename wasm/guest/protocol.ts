/** The names and limits that a rewritten module and its host agree on. */

/** A guest imports its functions from here, each named by its position, and its memory. */
export const HOST_MODULE = "host";
export const MEMORY_IMPORT = "memory";

/** The module that passes import their own functions from. */
export const ENGINE_MODULE = "akira:engine";

export const OWN_EXPORT_PREFIX = "akira:";
export const START_EXPORT = "akira:start";

export const METER_EXPORTS = {
  /** Takes the low half and the high half. */
  set: "akira:set meter",
  /** Returns the low half. */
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

/**
 * The limit on all of a module's tables together. A C program has one entry for each function whose
 * address it takes.
 */
export const MAX_TABLE_ENTRIES = 100_000;
