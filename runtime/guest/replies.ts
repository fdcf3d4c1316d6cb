/** Hands a component what a host call wrote, in the layout of the canonical ABI. */
import type { Reply } from "../../host-bindings/wit/replies.ts";

export interface Replies {
  /** Where the kernel's thread writes, for the app's thread to read. */
  readonly buffer: Uint8Array;
  /** For each import that has one. */
  readonly shapes: readonly (Reply | undefined)[];
}

/** Under this name a lowered component exports the allocator that its imports were given. */
export const ALLOCATOR = "cabi_realloc";

const TAG = { ok: 0, error: 1, none: 0, some: 1 } as const;
const WORD = 4;

/** The allocator is the app's own code, so this runs in the app's thread. */
export function withReply(
  call: (...args: number[]) => number,
  reply: Reply,
  written: Uint8Array,
  memory: WebAssembly.Memory,
  exports: () => WebAssembly.Exports,
): (...args: number[]) => number {
  const store = (address: number, bytes: Uint8Array): void => {
    if ((address >>> 0) + bytes.length > memory.buffer.byteLength) {
      throw new Error(`out of bounds memory access: a result at 0x${(address >>> 0).toString(16)}`);
    }
    new Uint8Array(memory.buffer).set(bytes, address >>> 0);
  };
  const payloadOf = (result: number): Uint8Array => {
    if (reply.kind === "record") {
      const record = written.subarray(0, Object.keys(reply.fields).length * WORD);
      if (!reply.optional) return record;
      return result === 0 ? words(TAG.none) : Buffer.concat([words(TAG.some), record]);
    }
    // A copy, since the allocator may itself call the host.
    const bytes = reply.kind === "text" ? textIn(written) : written.slice(0, result);
    const allocate = exports()[ALLOCATOR];
    if (typeof allocate !== "function") throw new Error(`${ALLOCATOR} cannot be called yet`);
    const address: number = allocate(0, 0, 1, bytes.length);
    store(address, bytes);
    return words(address, bytes.length);
  };
  return (...args) => {
    const result = call(...args);
    const outcome = result < 0 ? [words(TAG.error, result)] : [words(TAG.ok), payloadOf(result)];
    store(args.at(-1) ?? 0, Buffer.concat(outcome));
    return 0;
  };
}

/** A `string` must be valid UTF-8, which text that was cut to fit may not be. It gets no longer. */
function textIn(written: Uint8Array): Uint8Array {
  const bytes = written.slice(0, written.indexOf(0));
  const { written: length } = new TextEncoder().encodeInto(Buffer.from(bytes).toString(), bytes);
  return bytes.subarray(0, length);
}

function words(...values: number[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(values.length * WORD);
  for (const [index, value] of values.entries()) bytes.writeInt32LE(value | 0, index * WORD);
  return bytes;
}
