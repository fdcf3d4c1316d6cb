import type { Capability } from "../../capabilities/catalogue.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import { MAX_REPLY_BYTES } from "../../host-bindings/wit/replies.ts";
import type { Limits, ModuleShape } from "../../manifest/module-shape.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import type { StackFrame } from "../events.ts";
import type { Replies } from "../guest/replies.ts";
import type { Guest, RawFrame } from "../guest/run-guest.ts";
import { admit, memoriesOf } from "./admit.ts";
import { checkCompileCost } from "./compile-cost.ts";
import { coreOf, refuseComponent } from "./core.ts";
import { ENTRY_NAMES, findEntryPoints } from "./entry.ts";
import { type Link, type LoadWarning, link } from "./link.ts";
import { type MemoryPlan, PAGE_BYTES, planMemory } from "./memory-plan.ts";
import { rewrite } from "./rewrite.ts";
import { sourceLineAt } from "./source-lines.ts";
import { whyUnlinked } from "./unlinked.ts";

const MAX_LINK_WARNINGS = 20;

/** An app that has been admitted, linked and compiled, and can be run any number of times. */
export class Program {
  readonly links: readonly Link[];
  readonly memory: MemoryPlan;
  /** Capabilities whose denial the user has been told about. */
  readonly explained = new Set<Capability>();
  private readonly wasm: Uint8Array;
  private readonly shape: ModuleShape;
  private readonly declaredMemory: Limits | undefined;
  /** By whether the memory is shared. */
  private readonly modules = new Map<boolean, WebAssembly.Module>();
  private codeShift = 0;

  /** Compiles at once, for the thread it will probably run in, so that a bad module is refused now. */
  constructor(
    readonly app: App,
    private readonly firmware: Firmware,
    inWorker: boolean,
  ) {
    refuseComponent(app, firmware);
    ({ wasm: this.wasm, shape: this.shape } = coreOf(app));
    admit(app.file, this.shape);
    checkCompileCost({ ...app, wasm: this.wasm }, this.shape);
    [this.declaredMemory] = memoriesOf(this.shape);
    const functions = this.shape.imports.filter(({ kind }) => kind === "function");
    this.links = functions.map((each) => link(each, firmware));
    this.memory = planMemory(app, this.declaredMemory, this.links, firmware);
    this.moduleFor(inWorker);
  }

  warningsOn(board: MemorySpec): LoadWarning[] {
    const unlinked = this.links.filter(({ binding }) => !binding).slice(0, MAX_LINK_WARNINGS);
    const warnings = unlinked.map((each) => whyUnlinked(each, this.firmware));
    const bytes = (this.declaredMemory?.initial ?? 0) * PAGE_BYTES;
    if (bytes > board.heap) {
      warnings.push({
        message: `it starts with ${formatBytes(bytes)} of memory, and this board has ${formatBytes(board.heap)} for all apps`,
        remedy: "Shrink its static data and its stack, or aim at a board with more memory.",
      });
    }
    if (!findEntryPoints(this.shape).main && this.shape.start === undefined) {
      warnings.push({
        message: `it exports no ${listed(ENTRY_NAMES, "or")}, so it stops at once`,
        remedy: "Link it with --export=main.",
      });
    }
    return warnings;
  }

  /** An app in a Worker has shared memory, which is how the kernel reads its arguments. */
  createGuest(inWorker: boolean): Guest {
    const { constructors, main } = findEntryPoints(this.shape);
    return {
      module: this.moduleFor(inWorker),
      memory: new WebAssembly.Memory(this.memoryLimits(inWorker)),
      types: this.links.map(({ type }) => type),
      entries: [constructors, main].flatMap((entry) => entry?.name ?? []),
      replies: this.createReplies(),
    };
  }

  describeFrame({ index, offset }: RawFrame): StackFrame {
    const exported = this.shape.exports.find(
      (each) => each.kind === "function" && each.index === index,
    );
    const name = this.shape.functionNames().get(index) ?? exported?.name ?? `func[${index}]`;
    const original = offset - this.codeShift;
    const source = sourceLineAt(this.wasm, original);
    return { name, offset: original, ...(source && { source }) };
  }

  private createReplies(): Replies | undefined {
    const shapes = this.links.map(({ binding }) => binding?.reply);
    if (!shapes.some(Boolean)) return undefined;
    return { shapes, buffer: new Uint8Array(new SharedArrayBuffer(MAX_REPLY_BYTES)) };
  }

  private memoryLimits(shared: boolean): { initial: number; maximum: number; shared: boolean } {
    return { initial: this.memory.initialPages, maximum: this.memory.maximumPages, shared };
  }

  private moduleFor(shared: boolean): WebAssembly.Module {
    const known = this.modules.get(shared);
    if (known) return known;
    try {
      const memory = this.declaredMemory && this.memoryLimits(shared);
      const { wasm, codeShift } = rewrite(this.wasm, this.shape, memory);
      this.codeShift = codeShift;
      const module = new WebAssembly.Module(wasm);
      this.modules.set(shared, module);
      return module;
    } catch (error) {
      // The offset would be one in the prepared module, and so misleading.
      const cause = messageOf(error).replace(/^WebAssembly\.Module\(\): | @\+\d+$/g, "");
      throw new AkiraError(
        `${this.app.file} is not valid WebAssembly: ${cause}`,
        "Build it again.",
      );
    }
  }
}
