import type { Capability } from "../../capabilities/catalogue.ts";
import type { Defect } from "../../capabilities/defects.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import type { Warning } from "../../support/warnings.ts";
import { type Limits, memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import type { StackFrame } from "../events.ts";
import type { AppMemory, Fitting, Instrument } from "../instrument.ts";
import { admit } from "./admission.ts";
import type { Compiler } from "./compiler.ts";
import type { Core } from "./core.ts";
import type { EntryPlan } from "./entry.ts";
import type { ResolvedImport } from "./link.ts";
import type { MemoryPlan } from "./memory-plan.ts";
import type { SourceFrames } from "./source-frames.ts";

/** An app that has been admitted, linked and compiled, and can be run any number of times. */
export class Program {
  readonly imports: readonly ResolvedImport[];
  readonly memory: MemoryPlan;
  readonly guest: WebAssembly.Module;
  readonly start: EntryPlan;
  /** What is wrong with the app on this board. Each message follows the name of its file. */
  readonly warnings: readonly Warning[];
  /** The capabilities whose denial has already been explained to the user. */
  readonly explained = new Set<Capability>();
  /** The defects that the user has already been warned of. */
  readonly reported = new Set<Defect>();
  /** The faults of the heap that the user has already been warned of. */
  readonly heapFaults = new Set<string>();
  readonly fittings: readonly Fitting[];
  readonly core: Core;
  private readonly declaredMemory: Limits | undefined;
  readonly frames: SourceFrames;

  constructor(
    readonly app: App,
    firmware: Firmware,
    compiler: Compiler,
    hardware: Hardware,
    instruments: readonly Instrument[] = [],
  ) {
    const admission = admit(app, firmware, hardware, compiler);
    this.core = admission.core;
    this.frames = admission.frames;
    this.imports = admission.imports;
    this.memory = admission.memory;
    this.start = admission.start;
    this.guest = admission.guestWith([]);
    [this.declaredMemory] = memoriesOf(this.core.module);
    // A pass may depend on the plan of memory, which depends on what the plain rewrite has found.
    this.fittings = instruments.map((instrument) => instrument.fit(this));
    this.guest = admission.guestWith(this.fittings.flatMap(({ pass }) => pass ?? []));
    this.warnings = admission.warningsWithout((each) =>
      this.fittings.some((fitting) => fitting.provides?.(each)),
    );
  }

  createMemory(): AppMemory {
    const { initialPages: initial, maximumPages: maximum, endsAt } = this.memory;
    const linear = new WebAssembly.Memory({
      initial,
      maximum,
      shared: this.declaredMemory?.shared,
    });
    const pages = {
      get count() {
        return linear.buffer.byteLength / PAGE_BYTES;
      },
      grow: (count: number) => void linear.grow(count),
    };
    return { linear, pages, reach: endsAt };
  }

  /** Returns the function and the source line at an offset in the app's module. */
  frameAt(offset: number): StackFrame {
    return this.frames.at(offset);
  }

  stackAt(offsets: readonly number[]): StackFrame[] {
    return this.frames.stackAt(offsets);
  }
}
