import { AkiraError } from "../support/errors.ts";

/** Where an import or a capability name first appears. `docs` is in no firmware at all. */
export type Generation = "docs" | "1.5.8" | "1.6.5" | "console";

/** Faults of a release that an app can see, with the warning it gets on meeting one. */
export const DEFECTS = {
  "fill-above-screen": "a fill wholly above the screen paints the top row",
  "small-heap": "the heap is 8 KiB whatever the quota says",
  "free-keeps-quota": "mem_free gives no quota back",
} as const;

export type Defect = keyof typeof DEFECTS;

export interface Firmware {
  /** As given to `--firmware`. */
  readonly name: string;
  /** The release number that version gates are held against. `latest` has none, and gates nothing. */
  readonly version?: string;
  /** Whose imports and capability names it has. */
  readonly generations: readonly Generation[];
  readonly defects: readonly Defect[];
  readonly prompt: string;
}

export const LATEST: Firmware = {
  name: "latest",
  generations: ["docs", "1.5.8", "1.6.5", "console"],
  defects: [],
  prompt: "uart:~$ ",
};

export const FIRMWARES: readonly Firmware[] = [
  LATEST,
  {
    name: "1.5.8",
    version: "1.5.8",
    generations: ["1.5.8"],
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
