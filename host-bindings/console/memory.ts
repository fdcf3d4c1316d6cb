import { family } from "../define.ts";
import { looseAddress, u32 } from "../params.ts";

const env = family("memory", { needs: "memory", denied: 0, cost: "work" });

const MAX_BLOCK_BYTES = 16 * 1024 * 1024;

export const MEMORY = [
  env({
    name: "mem_alloc",
    doc: "Allocates from the app's quota. Returns an address aligned to 8, or 0 if the size is 0, over 16 MiB or more than is left.",
    params: { size: u32 },
    run: ({ app }, { size }) =>
      size === 0 || size > MAX_BLOCK_BYTES ? 0 : app.heap.allocate(size, "mem_alloc"),
  }),
  env({
    name: "mem_free",
    doc: "Frees a block from mem_alloc. Any other address is ignored, with a warning.",
    params: { ptr: looseAddress },
    result: "void",
    run: ({ app }, { ptr }) => app.heap.free(ptr),
  }),
];
