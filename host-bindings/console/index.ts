import type { HostFunction } from "../define.ts";
import { DISPLAY } from "./display.ts";
import { DISPLAY_DOCUMENTED } from "./display-documented.ts";
import { DISPLAY_SHAPES } from "./display-shapes.ts";
import { FS } from "./fs.ts";
import { FS_DOCUMENTED } from "./fs-documented.ts";
import { GPIO } from "./gpio.ts";
import { INPUT } from "./input.ts";
import { MEMORY } from "./memory.ts";
import { RTC } from "./rtc.ts";
import { SENSOR } from "./sensor.ts";
import { SETTINGS } from "./settings.ts";
import { STORAGE } from "./storage.ts";
import { TIMER } from "./timer.ts";

export const CONSOLE: readonly HostFunction[] = [
  ...DISPLAY,
  ...DISPLAY_SHAPES,
  ...DISPLAY_DOCUMENTED,
  ...INPUT,
  ...GPIO,
  ...SENSOR,
  ...TIMER,
  ...RTC,
  ...MEMORY,
  ...STORAGE,
  ...FS,
  ...FS_DOCUMENTED,
  ...SETTINGS,
];
