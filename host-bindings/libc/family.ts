import { family } from "../define.ts";
import { cBytes, type Param } from "../params.ts";

/** WAMR's built-in C library, which apps built with `-nostdlib` rely on. None of it is gated. */
export const libc = family("libc", { cost: "work" });

/** A string parameter that is decoded as its address, for calls that return a pointer into it. */
export const stringAddress: Param<number> = {
  ...cBytes,
  kind: "address",
  decode(memory, at) {
    memory.stringSpan(at);
    return at >>> 0;
  },
};
