import type { CallingApp } from "../context.ts";
import type { HostFunction } from "../define.ts";
import type { GuestCall } from "../guest-call.ts";
import { writeCString } from "../memory.ts";
import { address, cBytes, looseAddress, u32 } from "../params.ts";
import { libc } from "./family.ts";

const MAX_SIZE = 2 ** 32 - 1;

/** As in WAMR, a size of 0 still gets a block. `fill` is called with the block's bytes, if there is one. */
export function malloc(
  { heap, memory }: CallingApp,
  size: number,
  fill?: (block: Uint8Array) => void,
): number | GuestCall {
  if (size >= MAX_SIZE) return 0;
  return heap.allocate(size, "libc", (address) => {
    if (address !== 0) fill?.(memory.bytes(address, size));
    return address;
  });
}

function duplicator(name: string): HostFunction {
  return libc({
    name,
    doc: "A copy of a string on the heap, or 0.",
    params: { text: cBytes },
    // Allocating can grow memory, which leaves `text` stale.
    run: ({ app }, { text: { byteOffset, length } }) =>
      malloc(app, length + 1, (block) => writeCString(block, app.memory.span(byteOffset, length))),
  });
}

export const HEAP = [
  libc({
    name: "malloc",
    doc: "A block on the heap, or 0. It counts against the quota of a documented manifest only.",
    params: { size: u32 },
    run: ({ app }, { size }) => malloc(app, size),
  }),
  libc({
    name: "calloc",
    doc: "As malloc, for count × size bytes of zeros.",
    params: { count: u32, size: u32 },
    run: ({ app }, { count, size }) => malloc(app, count * size, (block) => block.fill(0)),
  }),
  libc({
    name: "realloc",
    doc: "A block of at least size bytes with ptr's contents. On failure it returns 0 and ptr stays, but a device traps.",
    params: { ptr: looseAddress, size: u32 },
    run: ({ app }, { ptr, size }) => app.heap.reallocate(ptr, size),
  }),
  libc({
    name: "free",
    doc: "Frees a block. Any other address in memory is ignored, with a warning.",
    params: { ptr: address },
    result: "void",
    run: ({ app }, { ptr }) => app.heap.free(ptr),
  }),
  duplicator("strdup"),
  duplicator("_strdup"),
];
