import { CAPABILITIES, type Capability, spell } from "./catalogue.ts";
import { type Firmware, type Generation, LATEST } from "./firmware.ts";

interface Meaning {
  readonly grants: readonly Capability[];
  readonly since: Generation;
}

const EVERYTHING = Object.keys(CAPABILITIES) as Capability[];
const NETWORK = ["network.client", "network.server"] as const;

/** Aliases and groups. The firmware matches them as fixed strings, not as patterns. */
const SHORTHANDS: Record<string, readonly Capability[]> = {
  "display.read": ["display.write"],
  "display.*": ["display.write"],
  "sensor.*": ["sensor.read"],
  "rf.*": ["rf.transceive"],
  "bt.shell": ["ble"],
  "network.connect": NETWORK,
  "network.*": NETWORK,
  "memory.alloc": ["memory"],
  "settings.read": ["settings.*"],
  "settings.write": ["settings.*"],
  "matter.*": ["matter"],
  "mqtt.*": ["mqtt"],
  "mesh.*": ["mesh"],
  "sync.*": ["sync"],
  "input.*": ["input.read", "input.write"],
  "storage.*": ["storage.read", "storage.write"],
  "gpio.*": ["gpio.read", "gpio.write"],
  "fs.*": ["fs.read", "fs.write"],
  "rtc.*": ["rtc.read", "rtc.write"],
  "power.*": ["power.read", "power.control"],
  "bt.*": ["ble", "hid", "ble.scan", "ble.spam"],
  "hw.*": ["timer", "uart", "i2c", "pwm"],
  "*": EVERYTHING,
};

function collectMeanings(): Map<string, Meaning> {
  // Every app has `log` and `time`; the documents let it list them all the same.
  const meanings = new Map<string, Meaning>([
    ["log", { grants: [], since: "docs" }],
    ["time", { grants: [], since: "docs" }],
  ]);
  const add = (name: string, capability: Capability, since: Generation): void => {
    const known = meanings.get(name);
    const grants = [...(known?.grants ?? []), capability];
    meanings.set(name, { grants, since: known?.since ?? since });
  };
  for (const capability of EVERYTHING) {
    const { documented, since } = CAPABILITIES[capability];
    if (documented !== undefined) add(documented, capability, "docs");
    add(spell(capability, "shipped"), capability, since);
  }
  for (const [name, grants] of Object.entries(SHORTHANDS)) {
    for (const capability of grants) add(name, capability, CAPABILITIES[capability].since);
  }
  return meanings;
}

const MEANINGS = collectMeanings();

/** Every name a manifest may hold, in either dialect. */
export const CAPABILITY_NAMES: readonly string[] = [...MEANINGS.keys()];

/**
 * Returns the capabilities that one name grants, or undefined if that firmware does not know the
 * name.
 */
export function expand(
  name: string,
  firmware: Firmware = LATEST,
): readonly Capability[] | undefined {
  const meaning = MEANINGS.get(name);
  if (!meaning || !firmware.generations.includes(meaning.since)) return undefined;
  // `*` sets every bit, so it reaches even the rights that a release has no name for.
  if (name === "*") return meaning.grants;
  return meaning.grants.filter((each) => firmware.generations.includes(CAPABILITIES[each].since));
}

/** Whether only AkiraOS's documents know this name, as with `display` and `fs_read`. */
export function isDocumentedName(name: string): boolean {
  return MEANINGS.get(name)?.since === "docs";
}
