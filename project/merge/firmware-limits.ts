import { join } from "node:path";
import type { MemorySpec } from "../../devices/hardware.ts";
import { isFile, shownPath } from "../paths.ts";
import type { Reading } from "../read/read.ts";
import { readOptions, readStorageSize } from "../read/text-files.ts";
import type { Mode } from "../types.ts";

const OPTION_FILES: Record<Mode, readonly string[]> = {
  debug: ["sdkconfig.defaults"],
  release: ["sdkconfig.defaults.release"],
  instrument: ["sdkconfig.defaults.release", "sdkconfig.inst"],
};

const OPTIONS: Record<string, [limit: keyof MemorySpec, unit: number]> = {
  CONFIG_WAMR_HEAP_SIZE: ["heap", 1],
  CONFIG_AKIRA_APP_MAX_SIZE_KB: ["appSize", 1024],
  CONFIG_AKIRA_APP_MAX_RUNNING: ["running", 1],
  CONFIG_AKIRA_APP_MAX_INSTALLED: ["installed", 1],
};

/**
 * Returns the limits that `SDKCONFIGPATH` and `PARTITIONS_FILE` state, which override
 * `hardware.memory`.
 */
export function firmwareLimits(reading: Reading, mode: Mode): Partial<MemorySpec> {
  return { ...fromOptions(reading, mode), ...fromPartitions(reading) };
}

function fromOptions({ variables, consulted }: Reading, mode: Mode): Partial<MemorySpec> {
  const folder = variables.path("SDKCONFIGPATH")?.value;
  const files = folder === undefined ? [] : OPTION_FILES[mode].map((name) => join(folder, name));
  const limits: Partial<Record<keyof MemorySpec, number>> = {};
  for (const file of files) {
    consulted.add(file);
    const options = isFile(file) ? readOptions(file, Object.keys(OPTIONS)) : undefined;
    for (const [option, [limit, unit]] of Object.entries(OPTIONS)) {
      const value = options?.get(option);
      if (value !== undefined) limits[limit] = value * unit;
    }
  }
  return limits;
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
