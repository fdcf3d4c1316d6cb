import type { PeripheralContext } from "../../context.ts";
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
  context: PeripheralContext<SystemEvent>,
  { gpio, files }: ConsoleParts,
): SystemParts {
  return {
    watchdog: new Watchdog(context),
    battery: new Battery(),
    power: new Power(context, gpio),
    crypto: new CryptoHardware(context),
    ota: new Ota(context),
    sd: new SdCard(files),
    mqtt: new Mqtt(context),
  };
}
