import type { HostFunction } from "../define.ts";
import { CRYPTO } from "./crypto.ts";
import { HOME_ASSISTANT } from "./home-assistant.ts";
import { INFERENCE } from "./inference.ts";
import { INSTALLING } from "./installing.ts";
import { MATTER } from "./matter.ts";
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
  ...INFERENCE,
  ...MATTER,
  ...PYTHON,
];
