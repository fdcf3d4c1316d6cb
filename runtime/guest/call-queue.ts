/**
 * How an app in a Worker of its own calls the kernel. The app queues calls whose result it knows, and
 * hands over the baton with the first one that needs an answer. Only the holder of the baton runs.
 */

const CONTROL = { baton: 0, published: 1, verdict: 2, started: 3 } as const;

const BATON = { app: 0, kernel: 1, done: 2 } as const;

const VERDICT = { go: 0, unwind: 1 } as const;

/** In numbers: each call is its import's position, then its arguments. */
const CAPACITY = 16_384;
/** WebAssembly's limit on a function's parameters, and the position. */
const LONGEST_ENTRY = 1001;

/**
 * The other thread usually answers sooner than this one could fall asleep and be woken. The kernel
 * waits long enough for an app to wake, and an app soon leaves its core to the next.
 */
const SPINS_BEFORE_SLEEP = { [BATON.app]: 10_000, [BATON.kernel]: 1000 };

export interface QueueMemory {
  readonly control: Int32Array;
  /** The first number doubles as the place for the kernel's answer. */
  readonly entries: Float64Array;
}

export function createQueueMemory(): QueueMemory {
  return {
    control: new Int32Array(new SharedArrayBuffer(4 * Object.keys(CONTROL).length)),
    entries: new Float64Array(new SharedArrayBuffer(8 * CAPACITY)),
  };
}

let hasOtherCore: boolean | undefined;

/** Gives whoever holds the baton once `holder` has passed it on, or the time is up. */
function awaitBaton(
  control: Int32Array,
  holder: keyof typeof SPINS_BEFORE_SLEEP,
  millis: number,
): number {
  hasOtherCore ??= process.getBuiltinModule("node:os").availableParallelism() > 1;
  for (
    let spins = millis > 0 && hasOtherCore ? SPINS_BEFORE_SLEEP[holder] : 0;
    spins > 0;
    spins--
  ) {
    if (Atomics.load(control, CONTROL.baton) !== holder) break;
  }
  // A wake-up may be a late one from the hand-over before.
  while (Atomics.wait(control, CONTROL.baton, holder, millis) === "ok");
  return Atomics.load(control, CONTROL.baton);
}

function passBaton(control: Int32Array, to: number): void {
  Atomics.store(control, CONTROL.baton, to);
  Atomics.notify(control, CONTROL.baton);
}

export class AppSide {
  private length = 0;

  constructor(private readonly memory: QueueMemory) {}

  start(): void {
    this.length = 0;
    Atomics.store(this.memory.control, CONTROL.started, 1);
    Atomics.notify(this.memory.control, CONTROL.started);
  }

  /** Says whether there is room for more. */
  push(position: number, args: readonly number[]): boolean {
    const { entries, control } = this.memory;
    entries[this.length++] = position;
    for (const value of args) entries[this.length++] = value;
    Atomics.store(control, CONTROL.published, this.length);
    return this.length < CAPACITY - LONGEST_ENTRY;
  }

  /** Waits for the result of the last call. Undefined tells the app to unwind. */
  handOver(): number | undefined {
    const { entries, control } = this.memory;
    passBaton(control, BATON.kernel);
    awaitBaton(control, BATON.kernel, Number.POSITIVE_INFINITY);
    this.length = 0;
    return control[CONTROL.verdict] === VERDICT.go ? entries[0] : undefined;
  }

  finish(): void {
    passBaton(this.memory.control, BATON.done);
  }
}

export type AppActivity = "running" | "waiting" | "done";

const ACTIVITIES: readonly AppActivity[] = ["running", "waiting", "done"];

export class KernelSide {
  constructor(readonly memory: QueueMemory) {}

  /** How many numbers of `entries` hold calls. */
  get published(): number {
    return Atomics.load(this.memory.control, CONTROL.published);
  }

  reset(): void {
    this.memory.control.fill(0);
  }

  /** A thread's start-up is not the app's time, so it is waited for apart. */
  awaitStart(millis: number): boolean {
    return Atomics.wait(this.memory.control, CONTROL.started, 0, millis) !== "timed-out";
  }

  awaitApp(millis: number): AppActivity {
    return ACTIVITIES[awaitBaton(this.memory.control, BATON.app, millis)] ?? "running";
  }

  /** Empties the queue and lets the app go on with this result, or unwind without one. */
  answer(result: number | undefined): void {
    const { entries, control } = this.memory;
    entries[0] = result ?? 0;
    control[CONTROL.verdict] = result === undefined ? VERDICT.unwind : VERDICT.go;
    control[CONTROL.published] = 0;
    passBaton(control, BATON.app);
  }
}
