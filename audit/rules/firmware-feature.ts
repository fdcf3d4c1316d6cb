import type { Rule } from "./rule.ts";

export const firmwareFeature: Rule = {
  id: "firmware-feature",
  severity: "high",
  explanation:
    "The named firmware's engine is built without an addition to WebAssembly that the module uses, and cannot load it.",
  remedy: "Build without it, as with `-mcpu=mvp` in clang.",
  breaksApp: true,
  check: ({ analysis, firmware }) =>
    firmware
      ? analysis.features.map((feature) => ({
          message: `uses ${feature}, which the engine of firmware ${firmware.name} lacks`,
        }))
      : [],
};
