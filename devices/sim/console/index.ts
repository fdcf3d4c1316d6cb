import type { Wiring } from "../../wiring.ts";
import { SimulatedAdc } from "./adc.ts";
import { Buttons } from "./buttons.ts";
import { Dial } from "./dial.ts";
import { Display, type ScreenEvent } from "./display/display.ts";
import { type FileEvent, Files } from "./files/files.ts";
import { type PinEvent, SimulatedGpio } from "./gpio.ts";
import { Rtc } from "./rtc.ts";
import { SimulatedSensors } from "./sensors.ts";
import { type SettingEvent, Settings } from "./settings.ts";
import { Touch } from "./touch.ts";

export type ConsoleEvent = PinEvent | ScreenEvent | FileEvent | SettingEvent;

export interface ConsoleParts {
  readonly display: Display;
  readonly buttons: Buttons;
  readonly touch: Touch;
  readonly dial: Dial;
  readonly gpio: SimulatedGpio;
  readonly adc: SimulatedAdc;
  readonly sensors: SimulatedSensors;
  readonly files: Files;
  readonly settings: Settings;
  readonly rtc: Rtc;
}

export function createConsoleParts(wiring: Wiring<ConsoleEvent>): ConsoleParts {
  const buttons = new Buttons(wiring);
  return {
    display: new Display(wiring),
    buttons,
    touch: new Touch(wiring.panel),
    dial: new Dial(),
    gpio: new SimulatedGpio(wiring, buttons),
    adc: new SimulatedAdc(),
    sensors: new SimulatedSensors(wiring),
    files: new Files(wiring),
    settings: new Settings(wiring),
    rtc: new Rtc(wiring),
  };
}
