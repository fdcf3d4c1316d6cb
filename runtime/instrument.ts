/** How an optional analysis, such as the sanitizer, joins a run. A run without any pays nothing. */

import type { Clock } from "../devices/clock.ts";
import type { Timing } from "../devices/hardware.ts";
import type { ExitReason } from "../host-bindings/context.ts";
import type { HostFunction } from "../host-bindings/define.ts";
import type { GuestMemory, Trap } from "../host-bindings/memory.ts";
import type { App } from "../manifest/types.ts";
import type { Warn } from "../support/warnings.ts";
import type { GuestInstance } from "../wasm/guest/instance.ts";
import type { KeyedPass } from "../wasm/guest/prepare.ts";
import type { AppExit, TrapReport } from "./events.ts";
import type { CheckedHeap, HeapPolicy } from "./heap/checked-heap.ts";
import type { Pages } from "./heap/guest-heap.ts";
import type { Core } from "./load/core.ts";
import type { FunctionImport, ResolvedImport } from "./load/link.ts";
import type { MemoryPlan } from "./load/memory-plan.ts";
import type { SourceFrames } from "./load/source-frames.ts";

/** An app that has been admitted, and is about to be compiled. */
export interface Target {
  readonly app: App;
  readonly core: Core;
  readonly memory: MemoryPlan;
  readonly imports: readonly ResolvedImport[];
  /** Once `fit` has returned, this becomes the module that has the passes in it. */
  readonly guest: WebAssembly.Module;
  readonly frames: SourceFrames;
}

export interface Instrument {
  /** Called once for each app that is installed. */
  fit(target: Target): Fitting;
}

export interface Fitting {
  readonly pass?: KeyedPass;
  /** Whether it stands in for one of the app's imports, which then counts as linked. */
  provides?(imported: FunctionImport): boolean;
  /** Called for each run of the app, before it has memory or an instance. */
  begin(run: ProbedRun): Probe;
}

export interface ProbedRun {
  readonly name: string;
  readonly clock: Clock;
  /** Undefined until the app's first turn. */
  readonly guest: GuestInstance | undefined;
  /** Not yet there during `begin`. */
  readonly linearMemory: WebAssembly.Memory;
  /** The name of the host function that was called last. */
  readonly lastCall: string;
  readonly warn: Warn;
  readonly timing: Timing;
  /** The estimated device time of all its host calls so far. */
  hostMicros(): number;
  /** Ends the app with this error, once the import of its own that it is in has returned. */
  fail(error: unknown): void;
  /** Keeps every app and the clock still until the result is called. No app can tell. */
  freeze(): () => void;
}

/** An app's memory, as the guest, the host functions and the heap each see it. */
export interface AppMemory {
  readonly linear: WebAssembly.Memory;
  readonly pages: Pages;
  /** The bytes that host functions can reach. Default: all. */
  readonly reach?: number;
}

/** Takes the place of the ordinary memory. At most one probe of a run has one. */
export interface MemoryProbe extends AppMemory {
  readonly policy: HeapPolicy;
  watch(memory: GuestMemory, heap: CheckedHeap | undefined): void;
}

/** Has the guest suspended now and then, to look at its whole stack. At most one probe of a run has one. */
export interface Sampler {
  /** Called whenever the guest is about to go on. Returns the fuel after which to suspend it again. */
  beforeResume(guest: GuestInstance): number;
  /** Called after each host call. Returns whether to suspend the guest there. */
  afterCall(name: string): boolean;
  /** Called when the firmware has flushed the display for the app. */
  afterAutoFlush(): void;
}

export type CallWatcher = (...call: Parameters<HostFunction["run"]>) => void;

/** One instrument's part in one run of one app. */
export interface Probe {
  /** What its pass imports. They must not throw. */
  readonly imports?: object;
  readonly memory?: MemoryProbe;
  readonly sampler?: Sampler;
  /** Returns the function for an import that the fitting provides. */
  standIn?(imported: FunctionImport): ((...args: number[]) => void) | undefined;
  /** Returns what to tell of each call of a host function, allowed or not, before it is made. */
  watchCalls?(host: HostFunction): CallWatcher | undefined;
  /** Why its pass has made the guest trap, if it has. */
  readonly trap?: Trap;
  /** Called inside a host call that is being denied. */
  onDenial?(name: string, capability: string): void;
  /** Called before a trap ends the app. If this freezes the run, the app ends afterwards. */
  onTrap?(trap: TrapReport): void;
  /** Called for each report, and at the app's end. */
  measure?(): void;
  /** Returns what to add to the app's exit. The guest's memory and frames are still there. */
  end?(ending: ExitReason): Pick<AppExit, "leaks"> | undefined;
}
