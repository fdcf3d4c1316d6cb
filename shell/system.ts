import { type Firmware, firmwareNamed } from "../capabilities/firmware.ts";
import type { Device } from "../runtime/device.ts";
import { DeviceLog } from "./device-log.ts";
import { FileSystem } from "./files/file-system.ts";
import type { ShellOptions } from "./options.ts";
import { type Pace, steppedPace } from "./pace.ts";

/** The release whose replies this shell gives. */
export const RELEASE = { version: "1.5.8", codename: "C1PH3R", zephyr: "4.3.0" } as const;

/** What a device's terminals and its HTTP routes share. */
export class System {
  readonly firmware: Firmware;
  readonly files: FileSystem;
  readonly log: DeviceLog;
  readonly pace: Pace;

  constructor(
    readonly device: Device,
    readonly options: ShellOptions = {},
  ) {
    this.firmware = firmwareNamed(device.setup.firmware);
    this.files = new FileSystem(device, options.apps);
    this.log = new DeviceLog(device, this.firmware);
    this.pace = options.pace ?? steppedPace(device);
  }

  get boardName(): string {
    return this.options.board ?? "sim/desktop";
  }
}
