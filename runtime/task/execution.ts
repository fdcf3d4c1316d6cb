import { type GuestMemory, Trap } from "../../host-bindings/memory.ts";
import type { Reply } from "../../host-bindings/wit/replies.ts";
import { type AtomicWait, GuestInstance, type RunResult } from "../../wasm/guest/instance.ts";
import { HOST_MODULE, MEMORY_IMPORT } from "../../wasm/guest/protocol.ts";
import { ALLOCATOR, type Allocation, writeReply } from "../component/replies.ts";
import type { GuestImport } from "../gate/call-path.ts";
import type { Program } from "../load/program.ts";

/** The entry function's `argc` and `argv`, as on the device. */
const ENTRY_ARGUMENTS = [0, 0];

export interface ExecutionHost {
  readonly linearMemory: WebAssembly.Memory;
  readonly memory: GuestMemory;
  readonly atomicWait: AtomicWait;
  /** Suspends the guest in the import that is returning, unless it is suspended already. */
  pauseWith(result: number): void;
}

/** The calls that the host makes into one instance of an app: its entries, and a component's allocator. */
export class Execution {
  readonly guest: GuestInstance;
  /** What the last entry returned. */
  exitValue: number | undefined;
  private readonly entries: string[];
  private isInEntry = false;
  /** The reply that is still to be written for the import that the guest is blocked in. */
  private owed: { reply: Reply; address: number } | undefined;
  /** One for each call of the allocator under way, the innermost last. */
  private readonly allocations: Allocation[] = [];

  constructor(
    program: Program,
    imports: readonly GuestImport[],
    private readonly host: ExecutionHost,
  ) {
    const functions = imports.map((call, position) => {
      const reply = program.imports[position]?.binding?.reply;
      return [position, reply ? this.withReply(call, reply) : call];
    });
    const provided = { ...Object.fromEntries(functions), [MEMORY_IMPORT]: host.linearMemory };
    this.guest = new GuestInstance(program.guest, { [HOST_MODULE]: provided }, host.atomicWait);
    this.entries = [...program.entries];
  }

  /** Passes the guest the result of the import that it is blocked in. */
  answer(result: number): void {
    const { owed, guest } = this;
    guest.answer(result);
    if (!owed) return;
    this.owed = undefined;
    const allocation = writeReply(this.host.memory, owed.reply, owed.address, result);
    if (!allocation) return;
    if (!guest.exports[ALLOCATOR]) throw new Trap(`${ALLOCATOR} is not exported`);
    this.allocations.push(allocation);
    guest.call(ALLOCATOR, [0, 0, 1, allocation.bytes]);
  }

  /** As `GuestInstance.run`, but "returned" means that the last entry function has returned. */
  run(fuel: number): RunResult {
    const { guest } = this;
    const limit = guest.fuel + fuel;
    for (;;) {
      if (!this.isInEntry) {
        const entry = this.entries.shift();
        if (entry === undefined) return "returned";
        guest.call(entry, ENTRY_ARGUMENTS);
        this.isInEntry = true;
      }
      const state = guest.run(limit - guest.fuel);
      if (state !== "returned") return state;
      const allocation = this.allocations.pop();
      if (allocation) allocation.fill(Number(guest.result));
      else {
        this.isInEntry = false;
        this.exitValue = typeof guest.result === "number" ? guest.result : undefined;
      }
    }
  }

  /**
   * Wraps an import that writes a reply. Guest code cannot be suspended across the host's frames, so
   * the allocator is called from `run`.
   */
  private withReply(call: GuestImport, reply: Reply): GuestImport {
    return (...args) => {
      this.host.pauseWith(Number(call(...args)));
      this.owed = { reply, address: args.at(-1) ?? 0 };
    };
  }
}
