import { AkiraError } from "../support/errors.ts";
import type { Defect } from "./defects.ts";

/** Where an import or a capability name first appears. `docs` is in no firmware at all. */
export type Generation = "docs" | "1.5.8" | "1.6.5" | "console";

/** Behaviour that only some releases have, beyond their imports and capability names. */
export type Feature =
  /** `net_open` takes the type for TLS. */
  | "tls"
  /** `ota_check` and `ota_fetch_and_apply` contact the update server. */
  | "ota-fetch"
  /** The shell's `app install` takes `lfs` as a source. */
  | "install-from-flash"
  /** The shell's `date set` also sets the clock that apps read. */
  | "shared-clock"
  /** `abi` and `min_akiraos_version` in a manifest can refuse an app. */
  | "version-gates"
  /** Memory and its heap are laid out as WAMR does, and an app's own `malloc` serves the host. */
  | "wamr-memory";

/** How a release sets up WAMR. */
export interface Engine {
  readonly stackBytes: number;
  /** What it asks for. WAMR gives most of a page to a module that has `memory.size` or `memory.grow`. */
  readonly heapBytes: number;
  /** Entries and constructors that other runtimes call. They matter with the defect `entry-ignored`. */
  readonly ignoredExports: readonly string[];
}

/** All that differs between releases. Code reads these fields, and never tests `name`. */
export interface Firmware {
  /** The name that `--firmware` takes. */
  readonly name: string;
  /** The release's number. `latest` has none. */
  readonly version?: string;
  /** The generations whose imports and capability names this release has. */
  readonly generations: readonly Generation[];
  /**
   * The generation whose error codes a denied call returns, where an import lists them in
   * `deniedIn`. Default: the newest.
   */
  readonly denialCodes?: Generation;
  readonly features: readonly Feature[];
  /** For a profile with `warnsOf`, that release's. */
  readonly engine: Engine;
  readonly defects: readonly Defect[];
  /** Defects that it lacks, but that an app is warned of when it does what would set one off. */
  readonly warnsOf?: { readonly release: string; readonly defects: readonly Defect[] };
  readonly prompt: string;
}

/** The firmware means a stack of 8 KiB and a heap of 64, but passes the two in swapped order. */
const ENGINE_1_5_8: Engine = {
  stackBytes: 65_536,
  heapBytes: 8192,
  ignoredExports: ["_start", "_initialize"],
};

const DEFECTS_1_5_8: readonly Defect[] = [
  "few-extensions",
  "entry-ignored",
  "start-up-ungranted",
  "small-stack",
  "memory-cut",
  "small-heap",
  "realloc-traps",
  "free-keeps-quota",
  "printf-star",
  "printf-cuts-field",
  "printf-drops",
  "fill-above-screen",
  "fill-below-screen",
  "fill-wraps",
  "bitmap-beside-screen",
  "files-show-on-close",
];

export const LATEST: Firmware = {
  name: "latest",
  generations: ["docs", "1.5.8", "1.6.5", "console"],
  features: ["tls", "ota-fetch", "install-from-flash", "shared-clock"],
  engine: ENGINE_1_5_8,
  defects: [],
  warnsOf: { release: "1.5.8", defects: DEFECTS_1_5_8 },
  prompt: "uart:~$ ",
};

export const FIRMWARES: readonly Firmware[] = [
  LATEST,
  {
    name: "1.5.8",
    version: "1.5.8",
    generations: ["1.5.8"],
    denialCodes: "1.5.8",
    features: ["wamr-memory"],
    engine: ENGINE_1_5_8,
    // Later firmware has messages and files, so `latest` warns of these no more than of its newer imports.
    defects: [...DEFECTS_1_5_8, "messages-lost", "fs-unmounted"],
    prompt: "AkiraOS:~$ ",
  },
];

export function firmwareNamed(name: string | undefined): Firmware {
  if (name === undefined) return LATEST;
  const firmware = FIRMWARES.find((known) => known.name === name.replace(/^v/, ""));
  if (firmware) return firmware;
  const names = FIRMWARES.map((known) => known.name);
  throw new AkiraError(
    `There is no profile of firmware '${name}'`,
    `Choose from: ${names.join(", ")}.`,
  );
}
