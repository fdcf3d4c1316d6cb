import { formatBytes } from "../../../support/units.ts";
import { cLayoutOf } from "../../../wasm/c-layout.ts";
import { exportedIndex, type Module, memoriesOf, PAGE_BYTES } from "../../../wasm/module.ts";
import { layOutMemory } from "../../../wasm/wamr/memory-layout.ts";
import { shippedSizeOf } from "../../load/shipped-size.ts";
import type { Candidate, FitnessRule, Obstacle } from "../rule.ts";

const code = "memory-too-large";

const DEFAULT_STACK_BYTES = 1024 * 1024;
const RUST_FLAG = "-C link-arg=-zstack-size=16384";

export const firmwareMemory: FitnessRule = {
  id: "firmware-memory",
  severity: "high",
  explanation:
    "The app needs more memory to start than the board has. Low if it is over `hardware.memory.heap`, but within the pool that the firmware really draws on.",
  remedy: "Shrink its static data and its stack, or give --board a board with more memory.",
  check(candidate) {
    const { module, firmware, facts } = candidate;
    const declared = (memoriesOf(module)[0]?.initial ?? 0) * PAGE_BYTES;
    const given = firmware.features.includes("wamr-memory")
      ? layOutMemory(module, facts().sizesMemory, firmware.engine.heapBytes).bytes
      : declared;
    const shortfall = shortfallOf(candidate, given);
    const told = (message: string): Obstacle => ({ code, message, ...stackRemedy(module) });
    if (shortfall && firmware.version) return [told(shortfall)];
    const { heap, pool } = candidate.hardware.memory;
    // WAMR can cut a memory short, and what it cuts off takes no room.
    if (Math.min(declared, given) <= heap) return [];
    const message = `it starts with ${formatBytes(declared)} of memory, and this board has ${formatBytes(heap)} for all apps`;
    if (pool === undefined || shortfall) return [told(message)];
    const fits = `it fits only because the firmware draws on ${formatBytes(pool)}`;
    return [{ ...told(`${message}; ${fits}`), severity: "low" }];
  },
};

/** Stripped modules name no compiler, but of the two only rustc exports `__data_end` unasked. */
function stackRemedy(module: Module): Pick<Obstacle, "remedy"> {
  if (cLayoutOf(module)?.stack?.top !== DEFAULT_STACK_BYTES) return {};
  const isRust = exportedIndex(module, "global", "__data_end") !== undefined;
  const flags = isRust
    ? `Rust's default. Shrink it with the rustc flag ${RUST_FLAG}, or let akira build the crate.`
    : `the default of Zig and Rust. Shrink it with Zig's --stack 16384 (stack_size in build.zig), or rustc's ${RUST_FLAG}.`;
  return { remedy: `Its stack alone is 1 MiB, ${flags}` };
}

/** Counts all that the firmware allocates to start an app with a memory of this size. */
function shortfallOf({ app, firmware, hardware }: Candidate, bytes: number): string | undefined {
  const { stackBytes, appBytes } = firmware.engine;
  const { pool } = hardware.memory;
  const stack = `the interpreter's stack of ${formatBytes(stackBytes)}`;
  const own = bytes + stackBytes;
  if (appBytes !== undefined && own > appBytes) {
    return `it needs ${formatBytes(own)} for its memory and ${stack}, and firmware ${firmware.name} gives an app ${formatBytes(appBytes)}`;
  }
  const all = own + shippedSizeOf(app);
  if (pool === undefined || all <= pool) return undefined;
  return `it needs ${formatBytes(all)} for its memory, its module and ${stack}, and this board has ${formatBytes(pool)} in all`;
}
