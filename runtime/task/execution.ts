import type { AfterGuestCall, GuestCall } from "../../host-bindings/guest-call.ts";
import { type GuestMemory, Trap } from "../../host-bindings/memory.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import { type GuestHooks, GuestInstance, type RunResult } from "../../wasm/guest/instance.ts";
import { ENGINE_MODULE, HOST_MODULE, MEMORY_IMPORT } from "../../wasm/guest/protocol.ts";
import { writeReply } from "../component/replies.ts";
import type { GuestImport } from "../gate/call-path.ts";
import type { GuestHeap } from "../heap/guest-heap.ts";
import type { Probe } from "../instrument.ts";
import { type Entry, REPLY_ALLOCATOR } from "../load/entry.ts";
import type { Program } from "../load/program.ts";

export interface ExecutionHost extends GuestHooks {
  readonly linearMemory: WebAssembly.Memory;
  readonly memory: GuestMemory;
  readonly allocator: GuestHeap;
  readonly probes: readonly Probe[];
  /** Suspends the guest in the import that is returning, unless it is suspended already. */
  pauseWith(result: number): void;
}

/** The calls that the host makes into one instance of an app: its entries, and its allocator. */
export class Execution {
  readonly guest: GuestInstance;
  /** What the last entry returned. */
  exitValue: number | undefined;
  /** The one that is running. */
  entry: Entry | undefined;
  private readonly entries: Entry[];
  /** What is left to do for the import that the guest waits in, given its result. */
  private owed: ((result: number) => void) | undefined;
  /** For each export that is running, what takes its result. The innermost is last. */
  private readonly continuations: ((result: number) => void)[] = [];

  constructor(
    private readonly program: Program,
    imports: readonly GuestImport[],
    private readonly host: ExecutionHost,
  ) {
    const functions = imports.map((call, position) => {
      const reply = program.imports[position]?.binding?.reply;
      return [position, reply ? this.withReply(call, reply) : call];
    });
    const provided = { ...Object.fromEntries(functions), [MEMORY_IMPORT]: host.linearMemory };
    const ofPasses = Object.assign({}, ...host.probes.map(({ imports }) => imports));
    this.guest = new GuestInstance(
      program.guest,
      { [HOST_MODULE]: provided, [ENGINE_MODULE]: ofPasses },
      host,
    );
    this.entries = [...program.start.entries];
  }

  /** Passes the guest the result of the import that it is blocked in. */
  answer(result: number): void {
    const { owed } = this;
    this.owed = undefined;
    this.guest.answer(result);
    owed?.(result);
  }

  /**
   * For an import that has suspended the guest. No guest code can be suspended across the host's own
   * frames, so the export runs once the guest has unwound. Its outcome becomes the import's result.
   */
  callBack(call: GuestCall, onResult: (result: number) => void): void {
    this.owed = () =>
      this.follow(call, (result) => {
        this.guest.answer(result);
        onResult(result);
      });
  }

  /** As `GuestInstance.run`, but "returned" means that the last entry function has returned. */
  run(fuel: number): RunResult {
    const { guest, continuations } = this;
    const limit = guest.fuel + fuel;
    for (;;) {
      if (continuations.length === 0) {
        this.entry = this.entries.shift();
        if (!this.entry) return "returned";
        this.follow(this.callOf(this.entry));
      }
      const state = guest.run(limit - guest.fuel);
      if (state !== "returned") return state;
      continuations.pop()?.(Number(guest.result));
    }
  }

  private callOf({ name, takesArguments }: Entry): number | GuestCall {
    const finish = (): number => {
      const { result } = this.guest;
      this.exitValue = typeof result === "number" ? result : undefined;
      return 0;
    };
    const withArgv: AfterGuestCall = (argv) => ({ callee: name, args: [0, argv], finish });
    return takesArguments ? this.host.allocator.allocateArguments(withArgv) : withArgv(0);
  }

  /** Starts the next export of a chain, or hands on the result at its end. */
  private follow(step: number | GuestCall, onResult?: (result: number) => void): void {
    if (typeof step === "number") onResult?.(step);
    else {
      this.continuations.push((result) => this.follow(step.finish(result), onResult));
      this.call(step.callee, step.args);
    }
  }

  private call(name: string, args: readonly number[]): void {
    if (!this.program.start.callable.includes(name))
      throw new Error(`The export ${name} is not among those that the audit knows to be called`);
    this.guest.call(name, args);
  }

  private withReply(call: GuestImport, reply: Reply): GuestImport {
    return (...args) => {
      this.host.pauseWith(Number(call(...args)));
      this.owed = (result) => this.sendReply(reply, args.at(-1) ?? 0, result);
    };
  }

  private sendReply(reply: Reply, address: number, result: number): void {
    const allocation = writeReply(this.host.memory, reply, address, result);
    if (!allocation) return;
    if (!this.guest.exports[REPLY_ALLOCATOR]) throw new Trap(`${REPLY_ALLOCATOR} is not exported`);
    this.continuations.push(allocation.fill);
    this.call(REPLY_ALLOCATOR, [0, 0, 1, allocation.bytes]);
  }
}
