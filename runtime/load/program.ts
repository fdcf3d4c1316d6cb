import type { Capability } from "../../capabilities/catalogue.ts";
import { DEFECTS, type Defect } from "../../capabilities/defects.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import type { Warning } from "../../support/warnings.ts";
import { type CodeFacts, codeFactsOf } from "../../wasm/guest/code-facts.ts";
import { type Limits, memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import { shownNamesOf } from "../../wasm/names.ts";
import { sourceLineAt } from "../../wasm/source-lines.ts";
import type { StackFrame } from "../events.ts";
import type { AppMemory, Fitting, Instrument } from "../instrument.ts";
import { admit } from "./admit.ts";
import { compileGuest } from "./compile.ts";
import type { Compiler } from "./compiler.ts";
import { type Core, coreOf, refuseComponent } from "./core.ts";
import { defectWarning } from "./defect-warning.ts";
import { ENTRY_NAMES, type EntryPlan, planEntries } from "./entry.ts";
import { link, type ResolvedImport } from "./link.ts";
import { type MemoryPlan, planMemory } from "./memory-plan.ts";
import { whyUnlinked } from "./unlinked.ts";

const MAX_LINK_WARNINGS = 20;

/** An app that has been admitted, linked and compiled, and can be run any number of times. */
export class Program {
  readonly imports: readonly ResolvedImport[];
  readonly memory: MemoryPlan;
  readonly guest: WebAssembly.Module;
  readonly start: EntryPlan;
  /** The capabilities whose denial has already been explained to the user. */
  readonly explained = new Set<Capability>();
  /** The defects that the user has already been warned of. */
  readonly reported = new Set<Defect>();
  /** The faults of the heap that the user has already been warned of. */
  readonly heapFaults = new Set<string>();
  readonly fittings: readonly Fitting[];
  readonly core: Core;
  private readonly declaredMemory: Limits | undefined;
  private readonly facts: CodeFacts;
  private names?: ReadonlyMap<number, string>;
  private readonly frames = new Map<number, StackFrame>();

  constructor(
    readonly app: App,
    private readonly firmware: Firmware,
    compiler: Compiler,
    instruments: readonly Instrument[] = [],
  ) {
    refuseComponent(app, firmware);
    this.core = coreOf(app);
    const { module, imports } = this.core;
    admit(app.file, module);
    const { engine, features, defects } = firmware;
    const wamrHeapBytes = features.includes("wamr-memory") ? engine.heapBytes : undefined;
    this.guest = compileGuest(this.core, app.file, compiler, { wamrHeapBytes });
    this.facts = codeFactsOf(this.guest);
    if (defects.includes("few-extensions")) this.refuseExtensions();
    [this.declaredMemory] = memoriesOf(module);
    this.imports = imports.map((each) => link(each, firmware));
    this.memory = planMemory(app, { module, facts: this.facts, imports: this.imports }, firmware);
    this.start = planEntries(module, firmware);
    // A pass may depend on the plan of memory, which depends on what the plain rewrite has found.
    this.fittings = instruments.map((instrument) => instrument.fit(this));
    const extras = this.fittings.flatMap(({ pass }) => pass ?? []);
    if (extras.length > 0)
      this.guest = compileGuest(this.core, app.file, compiler, { wamrHeapBytes, extras });
  }

  warningsOn(board: MemorySpec): Warning[] {
    const unlinked = this.imports
      .filter((each) => !each.binding && !this.fittings.some((fitting) => fitting.provides?.(each)))
      .slice(0, MAX_LINK_WARNINGS);
    const warnings = unlinked.map((each) => whyUnlinked(each, this.firmware));
    const bytes = (this.declaredMemory?.initial ?? 0) * PAGE_BYTES;
    if (bytes > board.heap) {
      warnings.push({
        code: "memory-too-large",
        message: `it starts with ${formatBytes(bytes)} of memory, and this board has ${formatBytes(board.heap)} for all apps`,
        remedy: "Shrink its static data and its stack, or aim at a board with more memory.",
      });
    }
    warnings.push(...this.defectsAtLoad());
    if (!this.start.hasEntry && this.start.ignored.every((name) => !ENTRY_NAMES.includes(name))) {
      warnings.push({
        code: "no-entry",
        message: `it exports no ${listed(ENTRY_NAMES, "or")}, so it stops at once`,
        remedy: "Link it with --export=main.",
      });
    }
    return warnings;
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
    const known = this.frames.get(offset);
    if (known) return known;
    const { module, wasm, imports } = this.core;
    const index = imports.length + module.functions.findLastIndex((each) => each.offset <= offset);
    this.names ??= shownNamesOf(module);
    const source = sourceLineAt(wasm, offset);
    const name = this.names.get(index) ?? `func[${index}]`;
    const frame = { name, offset, ...(source && { source }) };
    this.frames.set(offset, frame);
    return frame;
  }

  private refuseExtensions(): void {
    const [first] = Object.entries(this.facts.extensions);
    if (!first) return;
    const { name, source } = this.frameAt(first[1]);
    throw new AkiraError(
      `${this.app.file} cannot be loaded: it uses ${first[0]} in ${source ?? name}, which firmware ${this.firmware.name} does not have`,
      DEFECTS["few-extensions"].remedy,
    );
  }

  private defectsAtLoad(): Warning[] {
    const { app, firmware, facts, start } = this;
    // No release runs a component, or has the imports that the documents' `_start` goes with.
    const isForDevice =
      !app.core && !this.imports.some(({ binding }) => binding?.host.since === "docs");
    const ignored = isForDevice ? start.ignored : [];
    return [
      ...Object.entries(facts.extensions).map(([detail, offset]) =>
        defectWarning(firmware, "few-extensions", { detail, frame: this.frameAt(offset) }),
      ),
      ...ignored.map((detail) => defectWarning(firmware, "entry-ignored", { detail })),
    ].filter((warning) => warning !== undefined);
  }
}
