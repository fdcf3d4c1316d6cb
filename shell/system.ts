import { type Firmware, firmwareNamed } from "../capabilities/firmware.ts";
import type { Device } from "../runtime/device.ts";
import { DeviceLog } from "./device-log.ts";
import { FileSystem } from "./files/file-system.ts";
import { type Operations, operationsOn } from "./operations.ts";
import { type Pace, steppedPace } from "./pace.ts";

export interface SystemOptions {
  /** A folder of the host's, whose files appear in `/apps` and in the card's `apps`. */
  readonly apps?: string;
  /** Load what the firmware would load although validation fails. */
  readonly lenient?: boolean;
  /** The board's name, as `akira version` gives it. */
  readonly board?: string;
  /** @internal */
  readonly pace?: Pace;
}

/** The release whose replies these are. */
export const RELEASE = { version: "1.5.8", codename: "C1PH3R", zephyr: "4.3.0" } as const;

/** What a device's terminals and its HTTP routes share. */
export class System {
  readonly firmware: Firmware;
  readonly kernel: Operations;
  readonly files: FileSystem;
  readonly log: DeviceLog;
  readonly pace: Pace;

  constructor(
    readonly device: Device,
    readonly options: SystemOptions = {},
  ) {
    this.firmware = firmwareNamed(device.link.setup.firmware);
    this.kernel = operationsOn(device);
    this.files = new FileSystem(this.kernel, options.apps);
    this.log = new DeviceLog(device, this.firmware);
    this.pace = options.pace ?? steppedPace(device);
  }

  get boardName(): string {
    return this.options.board ?? "sim/desktop";
  }
}
