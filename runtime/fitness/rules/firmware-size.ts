import { formatBytes } from "../../../support/units.ts";
import { shippedSizeOf } from "../../load/shipped-size.ts";
import type { FitnessRule } from "../rule.ts";

export const firmwareSize: FitnessRule = {
  id: "firmware-size",
  severity: "high",
  explanation: "The module is larger than the board installs, or than its flash has room for.",
  remedy: "A device would refuse to install it. Strip it, or build it with -Oz.",
  check({ app, hardware: { memory }, firmware }) {
    // A device keeps its apps on the volume that holds their files.
    const limit = Math.min(memory.appSize, (firmware.version && memory.storage) || memory.appSize);
    const size = shippedSizeOf(app);
    if (size <= limit) return [];
    const message = `it is ${formatBytes(size)}, and this board takes ${formatBytes(limit)}`;
    return [{ message, code: "module-too-large" }];
  },
};
