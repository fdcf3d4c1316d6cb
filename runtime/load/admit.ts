import { formatBytes } from "../../support/units.ts";
import { MAX_TABLE_ENTRIES } from "../../wasm/guest/protocol.ts";
import { type Module, memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import { spellType } from "../../wasm/types.ts";
import { findEntryPoints, isCallable } from "./entry.ts";
import { MAX_PAGES } from "./memory-plan.ts";

/** The whole API is about a third of this. */
const MAX_IMPORTS = 1000;

export interface Fault {
  readonly message: string;
  readonly remedy: string;
}

/** Returns why no device could instantiate the module, or which of the host's limits it is past. */
export function faultOf(module: Module): Fault | undefined {
  const fault = (message: string, remedy: string): Fault => ({ message, remedy });
  const foreign = module.imports.find(({ kind }) => kind !== "function" && kind !== "memory");
  if (foreign) {
    return fault(
      `it imports the ${foreign.kind} ${foreign.module}.${foreign.name}, and AkiraOS offers only functions`,
      "Link it as a plain executable, without -shared, -pie or --import-table.",
    );
  }
  if (module.imports.length > MAX_IMPORTS) {
    return fault(`it has more than ${MAX_IMPORTS} imports`, "Import each function once.");
  }
  const [memory, ...more] = memoriesOf(module);
  if (more.length > 0 || memory?.is64Bit) {
    return fault("AkiraOS gives an app one memory, with 32-bit addresses", "Build it for wasm32.");
  }
  if (memory && memory.initial > Math.min(MAX_PAGES, memory.maximum ?? MAX_PAGES)) {
    const limit = Math.min(MAX_PAGES, memory.maximum ?? MAX_PAGES) * PAGE_BYTES;
    return fault(
      `it starts with ${formatBytes(memory.initial * PAGE_BYTES)} of memory, over the limit of ${formatBytes(limit)}`,
      "Shrink its static data and its stack, or lower --initial-memory.",
    );
  }
  if (module.tables.reduce((sum, { initial }) => sum + initial, 0) > MAX_TABLE_ENTRIES) {
    return fault(
      `its tables have more than ${MAX_TABLE_ENTRIES} entries`,
      "Declare smaller tables.",
    );
  }
  for (const entry of Object.values(findEntryPoints(module))) {
    if (entry && !isCallable(entry)) {
      return fault(
        `its entry '${entry.name}' has the type ${spellType(entry.type)}`,
        "Declare it as int main(void) or int main(int, char **).",
      );
    }
  }
  return undefined;
}
