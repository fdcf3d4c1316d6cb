import type { Dialect } from "../capabilities/catalogue.ts";
import type { WarningCode } from "../support/warnings.ts";

/** Fields keep their written names, so a manifest prints as it was read. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  /** The capability names as written, in either dialect. */
  readonly capabilities: readonly string[];
  /** Bytes. Zero, in a shipped manifest, is unlimited. */
  readonly memory_quota: number;
  readonly description?: string;
  readonly author?: string;
  readonly autostart: boolean;
  /** From 1 to 10, where 10 is the highest. */
  readonly priority: number;
  readonly network_policy?: NetworkPolicy;
  readonly abi?: string;
  readonly min_akiraos_version?: string;
  readonly [otherField: string]: unknown;
}

export interface NetworkPolicy {
  readonly deny_all?: boolean;
  /** `*` is any host. */
  readonly allowed_hosts?: readonly string[];
  /** 0 is any port. */
  readonly allowed_ports?: readonly number[];
}

/** One fault or warning, with its place and its remedy. */
export interface Diagnostic {
  readonly message: string;
  readonly remedy?: string;
  readonly file: string;
  /** The custom section that `line` counts in, when it is not a line of the file. */
  readonly section?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface FileWarning extends Diagnostic {
  readonly code: WarningCode;
}

/** A module with its validated manifest. It is plain data. */
export interface App {
  /** The path that the app was read from, for messages. */
  readonly file: string;
  /** The folder of the project that the app was built from, if it was. */
  readonly project?: string;
  /** A core module or a component, in binary. */
  readonly wasm: Uint8Array;
  /** A component's main module, once it has been made ready to run. */
  readonly core?: Uint8Array;
  /** @internal It came in an `.akpkg`. */
  readonly isPackaged?: boolean;
  /** @internal Its package's `model.tflite`. It is Base64, since an exported page holds an app as JSON. */
  readonly model?: string;
  /** @internal What it was built for, such as `coverage`, if that was not to ship. */
  readonly analyses?: readonly string[];
  /** @internal Its mangled names with what they stand for, since a page has no demangler. */
  readonly demangled?: readonly (readonly [symbol: string, name: string])[];
  readonly manifest: Manifest;
  readonly dialect: Dialect;
  readonly source: "embedded" | "sidecar" | "default" | "file";
  /** The file that holds the manifest: a project's own, else `file` when it is embedded or absent. */
  readonly manifestFile: string;
  /** How the manifest is written, so that advice can be given in the same way. */
  readonly syntax: "lines" | "json";
  readonly warnings: readonly FileWarning[];
}

export interface ReadOptions {
  /** A manifest file to use instead of the app's own. */
  readonly manifest?: string;
  /** Load what the firmware would load although validation fails, with warnings. */
  readonly lenient?: boolean;
  /** A release to behave as, such as `1.5.8`. */
  readonly firmware?: string;
}

/** An app as it reaches the device. */
export interface Delivery {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly sidecar?: Uint8Array;
}
