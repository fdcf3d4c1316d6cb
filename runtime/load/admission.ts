/** The part of loading an app that depends only on the app, the firmware and the board. */

import type { Firmware } from "../../capabilities/firmware.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import { once } from "../../support/once.ts";
import type { Warning } from "../../support/warnings.ts";
import { codeFactsOf } from "../../wasm/guest/code-facts.ts";
import type { KeyedPass } from "../../wasm/guest/prepare.ts";
import { admitCandidate, warningsAtLoad, watched } from "../fitness/at-load.ts";
import type { Candidate } from "../fitness/rule.ts";
import { compileGuest } from "./compile.ts";
import type { Compiler } from "./compiler.ts";
import { type Core, coreOf } from "./core.ts";
import { type EntryPlan, planEntries } from "./entry.ts";
import { type FunctionImport, linkAll, type ResolvedImport } from "./link.ts";
import { type MemoryPlan, planMemory } from "./memory-plan.ts";
import { SourceFrames } from "./source-frames.ts";

/** The latest admission of each app that `willRelaunch` was called with. */
const latest = new WeakMap<App, Admission | undefined>();

/**
 * Has an app admitted once for all its launches on one board, since that can take longer than a short
 * run. Neither the app nor the board's hardware may change afterwards.
 */
export function willRelaunch(app: App): void {
  if (!latest.has(app)) latest.set(app, undefined);
}

/** Throws for an app that cannot be loaded. */
export function admit(
  app: App,
  firmware: Firmware,
  hardware: Hardware,
  compiler: Compiler,
): Admission {
  const known = latest.get(app);
  if (known?.firmware === firmware && known.hardware === hardware) return known;
  const admission = new Admission(app, firmware, hardware, compiler);
  if (latest.has(app)) latest.set(app, admission);
  return admission;
}

/** It holds nothing that a run changes. */
export class Admission {
  readonly core: Core;
  readonly frames: SourceFrames;
  readonly imports: readonly ResolvedImport[];
  readonly memory: MemoryPlan;
  readonly start: EntryPlan;
  private readonly candidate: Candidate;
  /** By the keys of the passes. */
  private readonly guests = new Map<string, WebAssembly.Module>();
  /** By the indices of the imports that are left out. */
  private readonly warnings = new Map<string, readonly Warning[]>();

  constructor(
    private readonly app: App,
    readonly firmware: Firmware,
    readonly hardware: Hardware,
    private readonly compiler: Compiler,
  ) {
    this.core = coreOf(app);
    this.frames = new SourceFrames(this.core, app.demangled);
    const { module, imports } = this.core;
    const facts = once(() => codeFactsOf(this.guestWith([])));
    const frameAt: Candidate["frameAt"] = (offset) => this.frames.at(offset);
    this.candidate = { app, module, firmware, hardware, imports, facts, frameAt };
    const obstacles = admitCandidate(this.candidate);
    this.warnings.set("", warningsAtLoad(obstacles));
    this.imports = linkAll(imports, firmware, hardware).map((each) => watched(each, obstacles));
    this.memory = planMemory(app, { module, facts: facts(), imports: this.imports }, firmware);
    this.start = planEntries(module, firmware);
  }

  /** Returns the module, rewritten with these passes besides the usual ones. */
  guestWith(extras: readonly KeyedPass[]): WebAssembly.Module {
    const { engine, features } = this.firmware;
    const wamrHeapBytes = features.includes("wamr-memory") ? engine.heapBytes : undefined;
    const key = JSON.stringify(extras.map((pass) => pass.key));
    const guest =
      this.guests.get(key) ??
      compileGuest(this.core, this.app.file, this.compiler, { wamrHeapBytes, extras });
    this.guests.set(key, guest);
    return guest;
  }

  /** An import that an instrument provides is not one that the firmware lacks. */
  warningsWithout(isProvided: (imported: FunctionImport) => boolean): readonly Warning[] {
    const all = this.core.imports;
    const key = all.flatMap((each, index) => (isProvided(each) ? index : [])).join();
    const imports = all.filter((each) => !isProvided(each));
    const warnings =
      this.warnings.get(key) ?? warningsAtLoad(admitCandidate({ ...this.candidate, imports }));
    this.warnings.set(key, warnings);
    return warnings;
  }
}
