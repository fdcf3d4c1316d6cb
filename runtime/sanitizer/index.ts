/** The sanitizer. It loads only for a run that asks for it. */

import { cLayoutOf } from "../../wasm/c-layout.ts";
import { memoriesOf } from "../../wasm/module.ts";
import { sanitize } from "../../wasm/passes/sanitize.ts";
import type { Instrument } from "../instrument.ts";
import { layOut } from "./layout.ts";
import type { MemoryPool } from "./memory-pool.ts";
import { SanitizerProbe } from "./probe.ts";
import { isHandler } from "./undefined-behaviour.ts";

/** With a pool, the caller must take its memories back after each run. */
export function sanitizer(pool?: MemoryPool): Instrument {
  return {
    fit(target) {
      const layout = layOut(target, cLayoutOf(target.core.module));
      const options = { shadowBase: layout.shadowBase, stackWatermark: layout.stackWatermark };
      const hasMemory = memoriesOf(target.core.module).length > 0;
      return {
        pass: hasMemory
          ? {
              key: `sanitize ${JSON.stringify(options)}`,
              pass: sanitize(options),
              boundsMemory: true,
            }
          : undefined,
        provides: isHandler,
        begin: (run) => (hasMemory ? new SanitizerProbe(run, target, layout, pool) : {}),
      };
    },
  };
}
