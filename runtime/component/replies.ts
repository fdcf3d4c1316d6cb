/** Hands a component what a host call wrote, in the layout of the canonical ABI. */

import { type GuestMemory, Trap } from "../../host-bindings/memory.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import { concatBytes, decodeUtf8, writeUtf8 } from "../../support/bytes.ts";

const TAG = { ok: 0, error: 1, none: 0, some: 1 } as const;
const WORD = 4;

/** A list or string, for which the component's own allocator must first find room. */
export interface Allocation {
  readonly bytes: number;
  /** Completes the reply, given what the allocator has returned. */
  fill(address: number): void;
}

/** Writes the reply to a call that returned `result`, or else returns what must be allocated for it. */
export function writeReply(
  memory: GuestMemory,
  reply: Reply,
  replyAddress: number,
  result: number,
): Allocation | undefined {
  const store = (address: number, ...parts: Uint8Array[]): undefined => {
    const bytes = concatBytes(parts);
    const target = memory.tryBytes(address, bytes.length);
    if (target) return void target.set(bytes);
    throw new Trap(`out of bounds memory access: a result at 0x${(address >>> 0).toString(16)}`);
  };
  const written = memory.replies;
  if (result < 0) return store(replyAddress, words(TAG.error, result));
  if (reply.kind === "record") {
    const record = written.subarray(0, Object.keys(reply.fields).length * WORD);
    if (!reply.optional) return store(replyAddress, words(TAG.ok), record);
    if (result === 0) return store(replyAddress, words(TAG.ok, TAG.none));
    return store(replyAddress, words(TAG.ok, TAG.some), record);
  }
  // The bytes are copied, since the allocator may itself call the host.
  const bytes = reply.kind === "text" ? textIn(written) : written.slice(0, result);
  return {
    bytes: bytes.length,
    fill(address) {
      store(address, bytes);
      store(replyAddress, words(TAG.ok, address, bytes.length));
    },
  };
}

/** Repairs text that was cut to fit, since a `string` must be valid UTF-8. The text never grows. */
function textIn(written: Uint8Array): Uint8Array {
  const bytes = written.slice(0, written.indexOf(0));
  return bytes.subarray(0, writeUtf8(bytes, decodeUtf8(bytes)));
}

function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * WORD);
  return bytes.map((_, at) => (values[Math.floor(at / WORD)] as number) >> (8 * (at % WORD)));
}
