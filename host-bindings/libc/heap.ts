import type { CallingApp } from "../context.ts";
import type { HostFunction } from "../define.ts";
import { writeCString } from "../memory.ts";
import { address, cBytes, looseAddress, u32 } from "../params.ts";
import { libc } from "./family.ts";

const MAX_SIZE = 2 ** 32 - 1;

/** As in WAMR, a size of 0 still gets a block. */
export function malloc({ heap }: CallingApp, size: number): number {
  return size < MAX_SIZE ? heap.allocate(Math.max(size, 1), "libc") : 0;
}

function duplicator(name: string): HostFunction {
  return libc({
    name,
    doc: "A copy of a string on the heap, or 0.",
    params: { text: cBytes },
    run({ app }, { text }) {
      // Allocating can grow memory, which leaves `text` stale.
      const { memory } = app;
      const { byteOffset, length } = text;
      const block = malloc(app, length + 1);
      if (block === 0) return 0;
      writeCString(memory.bytes(block, length + 1), memory.bytes(byteOffset, length));
      return block;
    },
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
    run({ app }, { count, size }) {
      const block = malloc(app, count * size);
      if (block !== 0) app.memory.bytes(block, count * size).fill(0);
      return block;
    },
  }),
  libc({
    name: "realloc",
    doc: "A block of at least size bytes with ptr's contents. On failure it returns 0 and ptr stays.",
    params: { ptr: looseAddress, size: u32 },
    run({ app }, { ptr, size }) {
      if (ptr === 0) return malloc(app, size);
      const oldSize = app.heap.sizeOf(ptr);
      if (oldSize === undefined) return 0;
      if (size <= oldSize) return ptr;
      const block = malloc(app, size);
      if (block === 0) return 0;
      app.memory.bytes(block, oldSize).set(app.memory.bytes(ptr, oldSize));
      app.heap.free(ptr);
      return block;
    },
  }),
  libc({
    name: "free",
    doc: "Frees a block. Any other address in memory is ignored.",
    params: { ptr: address },
    result: "void",
    run: ({ app }, { ptr }) => app.heap.free(ptr),
  }),
  duplicator("strdup"),
  duplicator("_strdup"),
];
