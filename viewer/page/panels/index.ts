import { analog } from "./analog.ts";
import { apps } from "./apps.ts";
import { capabilities } from "./capabilities.ts";
import { costliest } from "./costliest.ts";
import { keys } from "./keys.ts";
import { memory } from "./memory.ts";
import type { Panel } from "./panel.ts";
import { pins } from "./pins.ts";
import { plain } from "./plain.ts";
import { powerCut } from "./power-cut.ts";
import { pwm } from "./pwm.ts";
import { sensors } from "./sensors.ts";
import { steps } from "./steps.ts";
import { storage } from "./storage.ts";
import { tilt } from "./tilt.ts";
import { usage } from "./usage.ts";

/** The panels in the order shown, those with controls first. */
export const PANELS: readonly Panel[] = [
  steps,
  apps,
  tilt,
  sensors,
  analog,
  capabilities,
  plain,
  pins,
  pwm,
  storage,
  powerCut,
  usage,
  costliest,
  memory,
  keys,
];
