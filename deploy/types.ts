import type { FileWarning } from "../manifest/types.ts";
import type { ResolveOptions } from "../project/resolve.ts";

/** Give either `url` or `port`. `firmware` takes the place of the release that the device reports. */
export interface DeployOptions extends ResolveOptions {
  /** The device's address. Without a scheme, it is HTTP, on port 8080 unless another is given. */
  readonly url?: string;
  readonly token?: string;
  /** The serial port of the device's shell. */
  readonly port?: string;
  readonly baud?: number;
  /** A file to add the bytes that cross the port to, for a bug report. */
  readonly wireLog?: string;
  /** The name to install under. Default: the manifest's. */
  readonly name?: string;
  readonly start?: boolean;
  /** Install an app that the firmware could not run. */
  readonly force?: boolean;
  readonly onWarning?: (warning: FileWarning) => void;
  /** Reports progress in bytes, over a serial port only. */
  readonly onProgress?: (stage: "send" | "check", done: number, total: number) => void;
}

export interface Deployment {
  readonly name: string;
  readonly bytes: number;
  /** The device's address or its port. */
  readonly device: string;
  /** Such as `AkiraOS 1.5.8`. */
  readonly firmware: string;
  readonly started: boolean;
}

export interface Payload {
  readonly name: string;
  /** The module with its manifest embedded, as no route carries a second file. */
  readonly module: Uint8Array;
  /** The `.akpkg` as it was given, so that its signature holds. */
  readonly package?: Uint8Array;
}

/** A connection to a device. */
export interface Target {
  readonly label: string;
  /** The release that the device reports, such as `1.5.8`. */
  readonly version?: string;
  /** The firmware profile, when the device is `akira shell`. */
  readonly emulates?: string;
  /** Returns the number of bytes sent. */
  install(payload: Payload): Promise<number>;
  start(name: string): Promise<void>;
  close?(): Promise<void>;
}
