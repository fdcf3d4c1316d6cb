import { join } from "node:path";
import { FAMILY_ENTRIES } from "../../capabilities/import-families.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import { isFile, shownPath } from "../paths.ts";
import type { Reading } from "../read/read.ts";
import { readOptions, readStorageSize, readSwitches } from "../read/text-files.ts";
import type { Mode } from "../types.ts";

const OPTION_FILES: Record<Mode, readonly string[]> = {
  debug: ["sdkconfig.defaults"],
  release: ["sdkconfig.defaults.release"],
  instrument: ["sdkconfig.defaults.release", "sdkconfig.inst"],
};

const OPTIONS: Record<string, [limit: keyof MemorySpec, unit: number]> = {
  CONFIG_WAMR_HEAP_SIZE: ["heap", 1],
  CONFIG_ESP_SPIRAM_HEAP_SIZE: ["pool", 1],
  CONFIG_AKIRA_APP_MAX_SIZE_KB: ["appSize", 1024],
  CONFIG_AKIRA_APP_MAX_RUNNING: ["running", 1],
  CONFIG_AKIRA_APP_MAX_INSTALLED: ["installed", 1],
};

export interface FirmwareBuild {
  readonly memory: Partial<MemorySpec>;
  readonly imports: Readonly<Record<string, boolean>>;
}

/** Returns what `SDKCONFIGPATH` and `PARTITIONS_FILE` state, which overrides `hardware`. */
export function firmwareBuild(reading: Reading, mode: Mode): FirmwareBuild {
  const folder = reading.variables.path("SDKCONFIGPATH")?.value;
  const named = folder === undefined ? [] : OPTION_FILES[mode].map((name) => join(folder, name));
  for (const file of named) reading.consulted.add(file);
  const files = named.filter(isFile);
  return { memory: { ...limitsIn(files), ...fromPartitions(reading) }, imports: importsIn(files) };
}

function limitsIn(files: readonly string[]): Partial<MemorySpec> {
  const options = new Map(files.flatMap((file) => [...readOptions(file, Object.keys(OPTIONS))]));
  const limits: Partial<Record<keyof MemorySpec, number>> = {};
  for (const [option, [limit, unit]] of Object.entries(OPTIONS)) {
    const value = options.get(option);
    if (value !== undefined) limits[limit] = value * unit;
  }
  return limits;
}

/** A family's own option sets it either way. One that it requires can only take it out. */
function importsIn(files: readonly string[]): Record<string, boolean> {
  const wanted = FAMILY_ENTRIES.flatMap(([, { option, requires = [] }]) => [option, ...requires]);
  const switches = new Map(files.flatMap((file) => [...readSwitches(file, wanted)]));
  const settings = FAMILY_ENTRIES.map(([family, { option, requires = [] }]) => [
    family,
    requires.some((each) => switches.get(each) === false) ? false : switches.get(option),
  ]);
  return Object.fromEntries(settings.filter(([, isBuilt]) => isBuilt !== undefined));
}

function fromPartitions({ variables, consulted, notes }: Reading): Partial<MemorySpec> {
  const table = variables.path("PARTITIONS_FILE");
  if (table === undefined) return {};
  consulted.add(table.value);
  const storage = readStorageSize(table.value);
  if (storage !== undefined) return { storage };
  const message = `${shownPath(table.value)} has no row named storage`;
  notes.push(table.place.note("storage-unlimited", message, "Add one to limit the app's files."));
  return {};
}
