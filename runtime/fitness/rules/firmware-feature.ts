import { DEFECTS } from "../../../capabilities/defects.ts";
import { memoriesOf } from "../../../wasm/module.ts";
import { defectWarning } from "../../load/defect-warning.ts";
import type { FitnessRule, Obstacle } from "../rule.ts";

export const firmwareFeature: FitnessRule = {
  id: "firmware-feature",
  severity: "high",
  explanation:
    "The named firmware's engine is built without an addition to WebAssembly that the module uses, and cannot load it.",
  remedy: DEFECTS["few-extensions"].remedy,
  check({ module, firmware, facts, frameAt }) {
    const isShared = memoriesOf(module).some(({ shared }) => shared);
    const offsets = { ...(isShared && { threads: undefined }), ...facts().extensions };
    return Object.entries(offsets).flatMap(([detail, offset]): Obstacle | Obstacle[] => {
      const frame = offset === undefined ? undefined : frameAt(offset);
      if (!firmware.defects.includes("few-extensions")) {
        return defectWarning(firmware, "few-extensions", { detail, frame }) ?? [];
      }
      const place = frame ? ` in ${frame.source ?? frame.name}` : "";
      const message = `it uses ${detail}${place}, which firmware ${firmware.name} does not have`;
      return { message, isRefusal: true };
    });
  },
};
