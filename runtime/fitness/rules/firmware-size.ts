import { formatBytes } from "../../../support/units.ts";
import type { FitnessRule } from "../rule.ts";

export const firmwareSize: FitnessRule = {
  id: "firmware-size",
  severity: "high",
  explanation: "The module is larger than the board installs, or than its flash has room for.",
  remedy: "A device would refuse to install it. Strip it, or build it with -Oz.",
  check({ app: { wasm }, hardware: { memory }, firmware }) {
    // A device keeps its apps on the volume that holds their files.
    const limit = Math.min(memory.appSize, (firmware.version && memory.storage) || memory.appSize);
    if (wasm.length <= limit) return [];
    const message = `it is ${formatBytes(wasm.length)}, and this board takes ${formatBytes(limit)}`;
    return [{ message, code: "module-too-large" }];
  },
};
