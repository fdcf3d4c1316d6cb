import type { Wiring } from "../../wiring.ts";
import type { ConsoleParts } from "../console/index.ts";
import { Battery } from "./battery.ts";
import { CryptoHardware } from "./crypto.ts";
import { Mqtt, type MqttEvent } from "./mqtt.ts";
import { Ota, type OtaEvent } from "./ota.ts";
import { Power, type PowerEvent } from "./power.ts";
import { SdCard } from "./sd-card.ts";
import { Watchdog } from "./watchdog.ts";

export type SystemEvent = PowerEvent | OtaEvent | MqttEvent;

export interface SystemParts {
  readonly watchdog: Watchdog;
  readonly battery: Battery;
  readonly power: Power;
  readonly crypto: CryptoHardware;
  readonly ota: Ota;
  readonly sd: SdCard;
  readonly mqtt: Mqtt;
}

export function createSystemParts(
  wiring: Wiring<SystemEvent>,
  { gpio, files }: ConsoleParts,
): SystemParts {
  return {
    watchdog: new Watchdog(wiring),
    battery: new Battery(),
    power: new Power(wiring, gpio),
    crypto: new CryptoHardware(wiring),
    ota: new Ota(wiring),
    sd: new SdCard(files),
    mqtt: new Mqtt(wiring),
  };
}
