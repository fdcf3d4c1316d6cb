import { type Firmware, firmwareNamed } from "../capabilities/firmware.ts";
import type { AppDetails } from "../runtime/controls/apps.ts";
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
    this.files = new FileSystem(device, this.isStock, options.apps);
    this.log = new DeviceLog(device, this.firmware);
    this.pace = options.pace ?? steppedPace(device);
  }

  /** Whether to do as a shipped build does, where the tutorial differs. */
  get isStock(): boolean {
    return this.firmware.features.includes("stock-shell");
  }

  /** A shipped app manager reads no manifest section, so it knows only a package's version. */
  async apps(): Promise<AppDetails[]> {
    const apps = await this.device.apps.details();
    return apps.map((app) =>
      this.isStock && !app.isPackaged ? { ...app, version: "0.0.0" } : app,
    );
  }

  get boardName(): string {
    return this.options.board ?? "sim/desktop";
  }
}
