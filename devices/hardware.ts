/** A board as data: the `hardware` of an `akira.json`, with defaults and in long forms. */
export interface Hardware {
  readonly display: DisplaySpec | null;
  readonly buttons: Readonly<Record<string, ButtonSpec>>;
  readonly pins: Readonly<Record<string, number>>;
  /** The sensors' resting values, by name. Other sensors read as absent. */
  readonly sensors: Readonly<Record<string, number>>;
  readonly i2c: Readonly<Record<string, I2cDeviceSpec>>;
  readonly memory: MemorySpec;
  readonly serial: SerialSpec;
  /** The families of imports that the board's firmware is built with. One that is not named is there. */
  readonly imports?: Readonly<Record<string, ImportSetting>>;
  /** The IPC limits that differ from the firmware's defaults. */
  readonly ipc?: Partial<IpcSpec>;
  /** Where it differs from the development console's. */
  readonly timing?: Partial<Timing>;
  /** The path of a module that adds or replaces devices. */
  readonly provider: string | null;
}

/** One answer, or the answer from each release on. */
export type ImportSetting = boolean | Readonly<Record<string, boolean>>;

export interface DisplaySpec {
  /** The panel's own size, before rotation. */
  readonly width: number;
  readonly height: number;
  readonly rotation: 0 | 90 | 180 | 270;
}

export interface ButtonSpec {
  readonly pin: number;
  readonly activeLow: boolean;
  /** The key that presses the button in the viewer. */
  readonly key?: string;
}

export interface I2cDeviceSpec {
  readonly bus: number;
  readonly address: number;
  /** A chip to model, such as `bme280`. Without one the device is a plain register file. */
  readonly model?: string;
  /** Starting values, by register number in decimal or `0x` form. */
  readonly registers?: Readonly<Record<string, number>>;
  /** The board's pin that each of the chip's own is wired to, such as `int1`. */
  readonly pins?: Readonly<Record<string, number>>;
}

export interface MemorySpec {
  /** Bytes in the pool that all apps share. */
  readonly heap: number;
  /** Bytes that the firmware really draws modules, memories and stacks from, where that is known. */
  readonly pool?: number;
  /** Bytes in the largest module. */
  readonly appSize: number;
  readonly running: number;
  readonly installed: number;
  /** Bytes of file storage, or null when the board sets no limit. */
  readonly storage: number | null;
}

export interface IpcSpec {
  readonly messageBytes: number;
  /** Unread messages for each subscriber. */
  readonly queueDepth: number;
}

/** How fast the board is, for estimates of device time. */
export interface Timing {
  readonly cpuHz: number;
  /** Of the CPU, for each WebAssembly instruction. */
  readonly cyclesPerInstruction: number;
  /** The clock of the display's bus, which carries one bit a cycle. */
  readonly displayHz: number;
  readonly i2cHz: number;
}

export interface SerialSpec {
  readonly baud: number;
  readonly prompt: string;
  /** `vendor:product`, in hex. */
  readonly usb?: string;
  readonly dtr?: boolean;
  readonly rts?: boolean;
  readonly protocol?: "firmata" | "zephyr" | "akiraos";
  readonly map?: SerialMap;
}

/** Keys are the app's numbers. What is not listed maps one to one. */
export interface SerialMap {
  readonly pins?: Readonly<Record<string, number>>;
  readonly pwm?: Readonly<Record<string, number>>;
  readonly adc?: Readonly<Record<string, number>>;
  /** The ADC's full scale, in millivolts. */
  readonly adcReference?: number;
  readonly adcSetup?: AdcSetup;
  readonly devices?: NamedDevices;
  readonly uart?: Readonly<Record<string, string>>;
  readonly sensors?: Readonly<Record<string, SensorSource>>;
}

/** For Zephyr's `adc` command, in its words. */
export interface AdcSetup {
  /** In millivolts, with this gain and reference. */
  readonly fullScale?: number;
  readonly gain?: string;
  readonly reference?: string;
  /** On Nordic's chips, the positive input of channel 0, as Zephyr 4.3 numbers it: 1 for AIN0. */
  readonly firstInput?: number;
}

/** A Zephyr board's devices, by name or label. */
export interface NamedDevices {
  readonly gpio?: readonly string[];
  readonly i2c?: readonly string[];
  readonly adc?: string;
  readonly pwm?: string;
}

export type SensorSource =
  | { readonly driver: string; readonly address?: number }
  | { readonly adc: number; readonly scale?: number; readonly offset?: number };

export const DEFAULT_MEMORY: MemorySpec = {
  heap: 262_144,
  appSize: 1_048_576,
  running: 2,
  installed: 8,
  storage: null,
};

export const DEFAULT_IPC: IpcSpec = { messageBytes: 64, queueDepth: 2 };

/** An ESP32-S3 under WAMR's classic interpreter, with the console's ILI9341 display. */
export const DEFAULT_TIMING: Timing = {
  cpuHz: 240_000_000,
  cyclesPerInstruction: 65,
  displayHz: 25_000_000,
  i2cHz: 100_000,
};

export const DEFAULT_SERIAL: SerialSpec = { baud: 115_200, prompt: "AkiraOS:~$ " };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Returns the size that apps see: the panel's, rotated. Zero without a display. */
export function screenSize({ display }: Hardware): Size {
  if (!display) return { width: 0, height: 0 };
  const { width, height, rotation } = display;
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}
