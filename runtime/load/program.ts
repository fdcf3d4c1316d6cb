import type { Capability } from "../../capabilities/catalogue.ts";
import type { Defect } from "../../capabilities/defects.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import { once } from "../../support/once.ts";
import type { Warning } from "../../support/warnings.ts";
import { codeFactsOf } from "../../wasm/guest/code-facts.ts";
import { type Limits, memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import type { StackFrame } from "../events.ts";
import { admitCandidate, warningsAtLoad, watched } from "../fitness/at-load.ts";
import type { AppMemory, Fitting, Instrument } from "../instrument.ts";
import { compileGuest } from "./compile.ts";
import type { Compiler } from "./compiler.ts";
import { type Core, coreOf } from "./core.ts";
import { type EntryPlan, planEntries } from "./entry.ts";
import { linkAll, type ResolvedImport } from "./link.ts";
import { type MemoryPlan, planMemory } from "./memory-plan.ts";
import { SourceFrames } from "./source-frames.ts";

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
    const core = coreOf(app);
    this.core = core;
    const { module, imports } = core;
    const { engine, features } = firmware;
    const wamrHeapBytes = features.includes("wamr-memory") ? engine.heapBytes : undefined;
    const compiled = once(() => compileGuest(core, app.file, compiler, { wamrHeapBytes }));
    const facts = once(() => codeFactsOf(compiled()));
    this.frames = new SourceFrames(core, app.demangled);
    const frameAt = (offset: number): StackFrame => this.frameAt(offset);
    const candidate = { app, module, firmware, hardware, imports, facts, frameAt };
    const obstacles = admitCandidate(candidate);
    this.guest = compiled();
    [this.declaredMemory] = memoriesOf(module);
    this.imports = linkAll(imports, firmware, hardware).map((each) => watched(each, obstacles));
    this.memory = planMemory(app, { module, facts: facts(), imports: this.imports }, firmware);
    this.start = planEntries(module, firmware);
    // A pass may depend on the plan of memory, which depends on what the plain rewrite has found.
    this.fittings = instruments.map((instrument) => instrument.fit(this));
    const extras = this.fittings.flatMap(({ pass }) => pass ?? []);
    if (extras.length > 0) {
      this.guest = compileGuest(core, app.file, compiler, { wamrHeapBytes, extras });
    }
    // An import that an instrument provides is not one that the firmware lacks.
    const asked = imports.filter(
      (each) => !this.fittings.some((fitting) => fitting.provides?.(each)),
    );
    this.warnings = warningsAtLoad(
      asked.length < imports.length ? admitCandidate({ ...candidate, imports: asked }) : obstacles,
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
