import type { PeripheralContext } from "../../context.ts";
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

export function createConsoleParts(context: PeripheralContext<ConsoleEvent>): ConsoleParts {
  const buttons = new Buttons(context);
  return {
    display: new Display(context),
    buttons,
    touch: new Touch(context.panel),
    dial: new Dial(),
    gpio: new SimulatedGpio(context, buttons),
    adc: new SimulatedAdc(),
    sensors: new SimulatedSensors(context),
    files: new Files(context),
    settings: new Settings(context),
    rtc: new Rtc(context),
  };
}
