/** Whether an app would work on a device. `run`, `check`, `audit` and `deploy` all read this list. */
import type { FitnessRule } from "./rule.ts";
import { firmwareCapability } from "./rules/firmware-capability.ts";
import { firmwareComponent } from "./rules/firmware-component.ts";
import { firmwareDefect } from "./rules/firmware-defect.ts";
import { firmwareEntry } from "./rules/firmware-entry.ts";
import { firmwareFamily } from "./rules/firmware-family.ts";
import { firmwareFeature } from "./rules/firmware-feature.ts";
import { firmwareHeap } from "./rules/firmware-heap.ts";
import { firmwareImport } from "./rules/firmware-import.ts";
import { firmwareManifest } from "./rules/firmware-manifest.ts";
import { firmwareMemory } from "./rules/firmware-memory.ts";
import { firmwarePin } from "./rules/firmware-pin.ts";
import { firmwareSize } from "./rules/firmware-size.ts";
import { firmwareStack } from "./rules/firmware-stack.ts";
import { firmwareStartUp } from "./rules/firmware-start-up.ts";
import { missingCapability } from "./rules/missing-capability.ts";
import { notLoadable } from "./rules/not-loadable.ts";
import { unknownImport } from "./rules/unknown-import.ts";

/** A run applies them in this order, and stops at the first refusal. */
export const FITNESS_RULES: readonly FitnessRule[] = [
  firmwareComponent,
  notLoadable,
  firmwareFeature,
  missingCapability,
  unknownImport,
  firmwareImport,
  firmwareFamily,
  firmwareDefect,
  firmwarePin,
  firmwareCapability,
  firmwareManifest,
  firmwareSize,
  firmwareMemory,
  firmwareHeap,
  firmwareEntry,
  firmwareStartUp,
  firmwareStack,
];
