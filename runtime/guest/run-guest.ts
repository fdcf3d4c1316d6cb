/** Runs one module to its end, in whichever thread calls it. */
import { type Replies, withReply } from "./replies.ts";

/** A module that the loader has prepared: it imports its functions by position, and its memory. */
export interface Guest {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** Of each imported function, such as `(iI)i`. */
  readonly types: readonly string[];
  /** The exports to call, in order: constructors, then the entry. */
  readonly entries: readonly string[];
  /** For a component that takes lists, strings or records from the host. */
  readonly replies?: Replies;
}

export const IMPORT_MODULE = "host";
export const IMPORT_MEMORY = "memory";

export type GuestImport = (...args: number[]) => number;

export interface RawFrame {
  readonly index: number;
  /** In the prepared module. */
  readonly offset: number;
}

export type Outcome =
  | { kind: "returned"; value?: number }
  | ({ kind: "trapped"; cause: string } & Stack)
  | ({ kind: "unwound" } & Stack);

interface Stack {
  readonly frames: RawFrame[];
  /** That of C's own stack, where the module exports it. */
  readonly stackPointer?: number;
}

/** Thrown from an import to take the thread back from the guest. */
export class Unwind extends Error {}

const MAX_FRAMES = 40;

export function runGuest(guest: Guest, imports: readonly GuestImport[]): Outcome {
  Error.stackTraceLimit = MAX_FRAMES;
  let exports: WebAssembly.Exports = {};
  const { memory, replies, types } = guest;
  const functions = imports.map((call, index) => {
    const reply = replies?.shapes[index];
    if (replies && reply) return withReply(call, reply, replies.buffer, memory, () => exports);
    return withNumbers(call, types[index] ?? "");
  });
  try {
    ({ exports } = new WebAssembly.Instance(guest.module, {
      [IMPORT_MODULE]: {
        ...Object.fromEntries(functions.entries()),
        [IMPORT_MEMORY]: memory,
      },
    }));
    let value: number | undefined;
    // argc is 0 and argv NULL, as on the device.
    for (const name of guest.entries) value = (exports[name] as GuestImport)(0, 0);
    return { kind: "returned", value };
  } catch (error) {
    const pointer = exports.__stack_pointer;
    const stackPointer = pointer instanceof WebAssembly.Global ? Number(pointer.value) : undefined;
    const stack = { frames: framesOf(error), stackPointer };
    if (error instanceof Unwind) return { kind: "unwound", ...stack };
    return { kind: "trapped", cause: error instanceof Error ? error.message : UNCAUGHT, ...stack };
  }
}

const UNCAUGHT = "uncaught exception";

export function arityOf(type: string): number {
  return type.indexOf(")") - 1;
}

/** The host deals in plain numbers, where WebAssembly passes an i64 as a BigInt. */
function withNumbers(call: GuestImport, type: string): (...args: number[]) => number | bigint {
  if (!type.includes("I")) return call;
  if (type.endsWith("I")) return (...args) => BigInt(call(...args.map(Number)));
  return (...args) => call(...args.map(Number));
}

function framesOf(error: unknown): RawFrame[] {
  const stack = (error instanceof Error && error.stack) || "";
  return [...stack.matchAll(/wasm-function\[(\d+)\]:(0x[\da-f]+)\)?$/gm)].map(
    ([, index, offset]) => ({
      index: Number(index),
      offset: Number(offset),
    }),
  );
}
