import { constantOf, placedDataOf } from "../../../wasm/expressions.ts";
import { type Module, memoriesOf, PAGE_BYTES } from "../../../wasm/module.ts";
import { layOutMemory } from "../../../wasm/wamr/memory-layout.ts";
import { faultOf } from "../../load/admit.ts";
import type { Candidate, FitnessRule, Obstacle } from "../rule.ts";

export const notLoadable: FitnessRule = {
  id: "not-loadable",
  severity: "medium",
  explanation: "No device could instantiate the module.",
  remedy: "Link it as a plain wasm32 executable.",
  isUniversal: true,
  check(candidate) {
    const fault = faultOf(candidate.module);
    if (fault) return [{ ...fault, isRefusal: true }];
    return [...strayData(candidate), ...strayElements(candidate.module)];
  },
};

function strayData({ module, firmware, facts }: Candidate): Obstacle[] {
  const end = firmware.features.includes("wamr-memory")
    ? layOutMemory(module, facts().sizesMemory, firmware.engine.heapBytes).bytes
    : (memoriesOf(module)[0]?.initial ?? 0) * PAGE_BYTES;
  const stray = placedDataOf(module).find(({ address, bytes }) => address + bytes.length > end);
  if (!stray) return [];
  const message = `its data at address ${stray.address} goes past the end of its memory, at ${end}`;
  return [{ message, remedy: "Declare a larger memory." }];
}

function strayElements({ elements, tables }: Module): Obstacle[] {
  const isStray = elements.some(({ mode, count }) => {
    if (typeof mode === "string") return false;
    return ((constantOf(mode.offset) ?? 0) >>> 0) + count > (tables[mode.target]?.initial ?? 0);
  });
  const message = "an element segment goes past the end of its table";
  return isStray ? [{ message, remedy: "Declare a larger table." }] : [];
}
