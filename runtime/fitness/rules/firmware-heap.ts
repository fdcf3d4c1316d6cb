import { DEFECTS } from "../../../capabilities/defects.ts";
import { formatBytes } from "../../../support/units.ts";
import { layOutMemory } from "../../../wasm/wamr/memory-layout.ts";
import type { FitnessRule } from "../rule.ts";

/** What WAMR keeps of a heap that holds one block. */
const OVERHEAD_BYTES = 12;

export const firmwareHeap: FitnessRule = {
  id: "firmware-heap",
  severity: "high",
  explanation: "The code allocates a constant size that the named firmware's heap can never hold.",
  remedy: DEFECTS["small-heap"].remedy,
  check({ module, firmware, usage, facts }) {
    const bytes = usage?.largestAllocation;
    if (!bytes || !firmware.defects.includes("small-heap")) return [];
    const { heapBytes } = layOutMemory(module, facts().sizesMemory, firmware.engine.heapBytes);
    // With no heap, the app's own allocator serves.
    if (heapBytes === 0 || bytes <= heapBytes - OVERHEAD_BYTES) return [];
    const heap = `its heap on firmware ${firmware.name} is ${formatBytes(heapBytes)} whatever the quota`;
    return [{ message: `allocates ${bytes} bytes at once, which fails: ${heap}` }];
  },
};
