import { type Capability, type Dialect, spell } from "../../capabilities/catalogue.ts";
import { DEFECTS, type Defect, type DefectInfo } from "../../capabilities/defects.ts";
import type { Grant, Need } from "../../capabilities/grant.ts";
import type { Clock } from "../../devices/clock.ts";
import { ERRNO } from "../../devices/errno.ts";
import type { Timing } from "../../devices/hardware.ts";
import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import type {
  CallingApp,
  Context,
  ExitReason,
  Heap,
  LogLevel,
} from "../../host-bindings/context.ts";
import { denialResult, type HostFunction } from "../../host-bindings/define.ts";
import { GuestMemory, Trap } from "../../host-bindings/memory.ts";
import { sleep, type Wait } from "../../host-bindings/wait.ts";
import { MAX_REPLY_BYTES } from "../../host-bindings/wit/replies.ts";
import type { Manifest } from "../../manifest/types.ts";
import { shortened } from "../../support/text.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { GuestInstance } from "../../wasm/guest/instance.ts";
import type { StackFrame } from "../events.ts";
import type { CallFaults } from "../gate/call-faults.ts";
import type { CallHistory } from "../gate/history.ts";
import { grantOf, remedyFor } from "../gate/refusal.ts";
import { CheckedHeap } from "../heap/checked-heap.ts";
import { GuestHeap, type Pages } from "../heap/guest-heap.ts";
import { WarningPolicy } from "../heap/warning-policy.ts";
import type { Probe, ProbedRun } from "../instrument.ts";
import { defectWarning } from "../load/defect-warning.ts";
import type { Program } from "../load/program.ts";
import { withLineHint } from "../load/source-path.ts";
import type { TaskHost } from "./host.ts";
import { LogLimit, MAX_LINE_LENGTH } from "./log-limit.ts";
import type { AppMeter } from "./meter.ts";
import { OpenResources } from "./open-resources.ts";

/** One run of one app, as host functions and the gate see it. */
export abstract class RunningApp implements CallingApp, ProbedRun {
  readonly name: string;
  readonly manifest: Manifest;
  readonly dialect: Dialect;
  readonly grant: Grant;
  readonly linearMemory: WebAssembly.Memory;
  readonly memory: GuestMemory;
  readonly pages: Pages;
  readonly allocator: GuestHeap;
  readonly heap: Heap;
  readonly probes: readonly Probe[];
  readonly clock: Clock;
  abstract readonly guest: GuestInstance | undefined;
  readonly context: Context;
  readonly history: CallHistory;
  readonly calls: Float64Array;
  readonly callsInstead: Float64Array;
  protected readonly isTraced: boolean;
  protected readonly resources: OpenResources;
  private readonly heapWarnings: WarningPolicy;
  private readonly logLimit = new LogLimit();

  constructor(
    protected readonly host: TaskHost,
    protected readonly program: Program,
    protected readonly meter: AppMeter,
  ) {
    const { board, clock, firmware, apps, workload } = host;
    const hasReplies = program.imports.some(({ binding }) => binding?.reply);
    this.name = meter.app;
    this.manifest = program.app.manifest;
    this.dialect = program.app.dialect;
    this.grant = grantOf(program.app, host);
    this.clock = clock;
    this.probes = program.fittings.map((fitting) => fitting.begin(this));
    const probe = this.probes.find(({ memory }) => memory)?.memory;
    const { linear, pages, reach } = probe ?? program.createMemory();
    this.linearMemory = linear;
    this.pages = pages;
    const replies = new Uint8Array(hasReplies ? MAX_REPLY_BYTES : 0);
    this.memory = new GuestMemory(this.linearMemory, replies, reach);
    this.allocator = new GuestHeap(program.memory, meter, this);
    this.heapWarnings = new WarningPolicy(this, program.memory, program.heapFaults);
    // An app's own allocator keeps books that the host cannot see.
    const checked = program.memory.ownAllocator
      ? undefined
      : new CheckedHeap(
          this.allocator,
          this.memory,
          probe?.policy ?? this.heapWarnings,
          () => this.lastCall,
        );
    this.heap = checked ?? this.allocator;
    this.memory.guard = checked;
    probe?.watch(this.memory, checked);
    this.context = {
      app: this,
      board,
      clock,
      firmware,
      apps,
      workload,
      uptime: () => host.uptime(),
    };
    this.history = host.history;
    this.calls = meter.calls;
    this.callsInstead = meter.callsInstead;
    this.isTraced = host.setup.trace;
    this.resources = new OpenResources(meter);
  }

  get lastCall(): string {
    return this.history.newest.resolved?.name ?? "";
  }

  get callFaults(): CallFaults {
    return this.host.callFaults;
  }

  get timing(): Timing {
    return this.host.workload.timing;
  }

  abstract hostMicros(): number;

  abstract fail(error: unknown): void;

  freeze(): () => void {
    return this.host.scheduler.freeze();
  }

  /**
   * Counts a denied call, and returns its error code. Only the first denial of each capability is
   * explained.
   */
  refuse(refused: HostFunction, position: number, need: Need, isExplained = false): number {
    const { name } = refused;
    const { host, meter, program } = this;
    const capability = need[0] as Capability;
    meter.denied[position] = (meter.denied[position] ?? 0) + 1;
    this.history.newest.denied = true;
    host.emit({ type: "denied", app: this.name, name, capability });
    for (const probe of this.probes) probe.onDenial?.(name, spell(capability, this.dialect));
    if (!isExplained && !program.explained.has(capability)) {
      program.explained.add(capability);
      this.warn(
        "denied",
        `${name} was denied, for lack of the capability '${spell(capability, this.dialect)}'`,
        remedyFor(program.app, host, need),
      );
    }
    return denialResult(refused, host.firmware);
  }

  log(written: string, level: LogLevel = "info"): number | Wait {
    const { host } = this;
    const isCut = written.length > MAX_LINE_LENGTH;
    const text = shortened(written, MAX_LINE_LENGTH);
    if (!this.logLimit.admit(written.length, host.clock.micros)) {
      this.warn(
        "log-rate",
        "logs more than 1 MiB a second, so lines are being dropped",
        "Log less, or wait more.",
      );
      host.emit({ type: "log-lost", app: this.name, cause: "rate" });
      return sleep(host.clock, CALL_COSTS.droppedLog.micros, -ERRNO.EAGAIN);
    }
    if (isCut) host.emit({ type: "log-lost", app: this.name, cause: "length" });
    host.emit({ type: "log", app: this.name, text, level });
    return 0;
  }

  warn(code: WarningCode, message: string, remedy?: string): void {
    this.host.warn(code, `${this.name}: ${message}`, remedy);
  }

  hitsDefect(defect: Defect, detail?: string): boolean {
    const { firmware } = this.host;
    const isPresent = firmware.defects.includes(defect);
    const { trap, remedy }: DefectInfo = DEFECTS[defect];
    if (isPresent && trap) throw new Trap(trap, remedy);
    if (!this.program.reported.has(defect)) this.suspectsDefect(defect, detail)();
    return isPresent;
  }

  suspectsDefect(defect: Defect, detail?: string): () => void {
    const { reported } = this.program;
    const frame = reported.has(defect) ? undefined : this.currentFrame();
    return () => {
      if (reported.has(defect)) return;
      reported.add(defect);
      const warning = defectWarning(this.host.firmware, defect, { detail, frame });
      if (!warning) return;
      this.warn(
        warning.code,
        warning.message,
        withLineHint(warning.remedy, this.program.app, frame),
      );
    };
  }

  /** Checking each access would slow every app, so this looks once for what a write has left. */
  protected checkMemoryAtEnd(): void {
    this.heapWarnings.lookForOtherAllocator();
    const { start = 0, end = 0 } = this.program.memory.cutOnDevice ?? {};
    const index = this.memory.span(start, end - start).findIndex((byte) => byte !== 0);
    if (index >= 0) this.hitsDefect("memory-cut", `it wrote at 0x${(start + index).toString(16)}`);
  }

  /** The innermost that has a source line, or else the innermost. Undefined once the app has ended. */
  abstract currentFrame(): StackFrame | undefined;

  allocationFails(): boolean {
    return this.host.allocationsFail || this.callFaults.isFailingAllocation;
  }

  hold(kind: string, release: (ending: ExitReason) => void): () => void {
    return this.resources.hold(kind, release);
  }

  onExit(callback: (ending: ExitReason) => void): void {
    this.resources.onExit(callback);
  }
}
