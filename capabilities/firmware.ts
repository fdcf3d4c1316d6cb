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
  /** Installing a package copies its `model.tflite` into the app's folder. */
  | "package-model"
  /** The shell and the HTTP server are a shipped build's, where they differ from the tutorial's. */
  | "stock-shell"
  /** Over HTTP, starting, stopping and deleting an app need the token too. */
  | "token-for-control"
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
  /** The most that one app may have for its memory and its stack. */
  readonly appBytes?: number;
  /** Entries and constructors that other runtimes call. They matter with the defect `entry-ignored`. */
  readonly ignoredExports: readonly string[];
}

/** All that differs between releases. Code reads these fields, and never tests `name`. */
export interface Firmware {
  /** The name that `--firmware` takes. */
  readonly name: string;
  /** The release's number. `latest` has none. */
  readonly version?: string;
  /** The profile was read from the release's source, and never compared with its running code. */
  readonly isUnverified?: boolean;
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

/** Later firmware has these calls, so `latest` warns of them no more than of its newer imports. */
const BROKEN_IMPORTS_1_5_8: readonly Defect[] = [
  "messages-lost",
  "fs-unmounted",
  "pointer-misread",
  "log-unlinked",
  "sleep-unlinked",
  "aes-mistyped",
];

function without(defects: readonly Defect[], ...mended: Defect[]): Defect[] {
  return defects.filter((defect) => !mended.includes(defect));
}

/** From ArturR0k3r/AkiraOS at `aa6db2b` and `51bdb02`. A defect stays unless it was seen to be mended. */
const RELEASE_1_6_5: Firmware = {
  name: "1.6.5",
  version: "1.6.5",
  isUnverified: true,
  generations: ["1.5.8", "1.6.5"],
  features: [
    "wamr-memory",
    "stock-shell",
    "version-gates",
    "ota-fetch",
    "install-from-flash",
    "package-model",
  ],
  engine: ENGINE_1_5_8,
  defects: [
    ...without(DEFECTS_1_5_8, "free-keeps-quota"),
    "fs-unmounted",
    "log-unlinked",
    "matter-mistyped",
  ],
  prompt: "AkiraOS:~$ ",
};

/** From the same repository at `9b68663`, its changelog, and the API reference of ArturR0k3r/AkiraSDK. */
const RELEASE_1_7: Firmware = {
  ...RELEASE_1_6_5,
  name: "1.7",
  version: "1.7",
  features: [...RELEASE_1_6_5.features, "tls", "token-for-control"],
  // A board without PSRAM gives half of this, but has less than that in any case.
  engine: { ...ENGINE_1_5_8, appBytes: 2 * 2 ** 20 },
  defects: [
    ...without(
      DEFECTS_1_5_8,
      "free-keeps-quota",
      "fill-above-screen",
      "fill-below-screen",
      "fill-wraps",
      "bitmap-beside-screen",
    ),
    "system-pins",
  ],
};

export const LATEST: Firmware = {
  name: "latest",
  generations: ["docs", "1.5.8", "1.6.5", "console"],
  features: ["tls", "ota-fetch", "install-from-flash", "package-model", "shared-clock"],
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
    features: ["wamr-memory", "stock-shell"],
    engine: ENGINE_1_5_8,
    defects: [...DEFECTS_1_5_8, ...BROKEN_IMPORTS_1_5_8],
    prompt: "AkiraOS:~$ ",
  },
  RELEASE_1_6_5,
  RELEASE_1_7,
];

/** Returns the name with which to state a verdict. */
export function firmwareLabel({ name, isUnverified }: Firmware): string {
  return isUnverified ? `${name} (profile read from source, not run)` : name;
}

export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}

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
