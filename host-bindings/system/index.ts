import type { HostFunction } from "../define.ts";
import { ABSENT_PARTS } from "./absent.ts";
import { CRYPTO } from "./crypto.ts";
import { HOME_ASSISTANT } from "./home-assistant.ts";
import { INSTALLING } from "./installing.ts";
import { MQTT } from "./mqtt.ts";
import { OTA } from "./ota.ts";
import { POWER } from "./power.ts";
import { PYTHON } from "./python.ts";
import { SIGNING } from "./signing.ts";

export const SYSTEM: readonly HostFunction[] = [
  ...POWER,
  ...CRYPTO,
  ...SIGNING,
  ...OTA,
  ...INSTALLING,
  ...MQTT,
  ...HOME_ASSISTANT,
  ...ABSENT_PARTS,
  ...PYTHON,
];
