import { AkiraError } from "../support/errors.ts";

/** Where an import or a capability name first appears. `docs` is in no firmware at all. */
export type Generation = "docs" | "1.5.8" | "1.6.5" | "console";

/** Faults of a release that an app can see, each with the warning that the app gets on hitting it. */
export const DEFECTS = {
  "fill-above-screen": "a fill wholly above the screen paints the top row",
  "small-heap": "the heap is 8 KiB whatever the quota says",
  "free-keeps-quota": "mem_free gives no quota back",
} as const;

export type Defect = keyof typeof DEFECTS;

/** Behaviour that only some releases have, beyond their imports and capability names. */
export type Feature =
  /** `net_open` takes the type for TLS. */
  | "tls"
  /** `ota_check` and `ota_fetch_and_apply` contact the update server. */
  | "ota-fetch"
  /** The shell's `app install` takes `lfs` as a source. */
  | "install-from-flash"
  /** The shell's `date set` also sets the clock that apps read. */
  | "shared-clock";

/** All that differs between releases. Code reads these fields, and never tests `name`. */
export interface Firmware {
  /** The name that `--firmware` takes. */
  readonly name: string;
  /** The release number that version gates are compared with. `latest` has none, and gates nothing. */
  readonly version?: string;
  /** The generations whose imports and capability names this release has. */
  readonly generations: readonly Generation[];
  /**
   * The generation whose error codes a denied call returns, where an import lists them in
   * `deniedIn`. Default: the newest.
   */
  readonly denialCodes?: Generation;
  readonly features: readonly Feature[];
  readonly defects: readonly Defect[];
  readonly prompt: string;
}

export const LATEST: Firmware = {
  name: "latest",
  generations: ["docs", "1.5.8", "1.6.5", "console"],
  features: ["tls", "ota-fetch", "install-from-flash", "shared-clock"],
  defects: [],
  prompt: "uart:~$ ",
};

export const FIRMWARES: readonly Firmware[] = [
  LATEST,
  {
    name: "1.5.8",
    version: "1.5.8",
    generations: ["1.5.8"],
    denialCodes: "1.5.8",
    features: [],
    defects: ["fill-above-screen", "small-heap", "free-keeps-quota"],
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
