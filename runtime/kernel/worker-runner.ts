import { AkiraError } from "../../support/errors.ts";
import type { AppActivity } from "../guest/call-queue.ts";
import { arityOf } from "../guest/run-guest.ts";
import { AppThread } from "./app-threads.ts";
import { type Gate, gatesFor } from "./gate.ts";
import type { Runner } from "./runner.ts";
import type { Task } from "./task.ts";

/** How long an app may keep the turn without a host call. Virtual time waits longer, to stay exact. */
const PATIENCE_MILLIS = { virtual: 2000, paced: 2000, real: 20 } as const;
/** How often the kernel then looks whether it has come back. */
const LOOK_AGAIN_MICROS = 10_000;
const THREAD_START_MILLIS = 60_000;
const UNWIND_MILLIS = 500;
/** Long waits are cut into these, so that Ctrl-C is noticed. */
const SLICE_MILLIS = 20;

/** Runs an app in a Worker of its own, and takes the turn back from one that spins. */
export class WorkerRunner implements Runner {
  /** Taken at once, so that the threads of several apps start side by side. */
  private thread: AppThread | undefined = AppThread.acquire();
  private gates?: readonly Gate[];
  private activity: AppActivity = "running";
  /** It has outlasted the kernel's patience, and runs on alone until its next call. */
  private spinning = false;
  private read = 0;
  private published = 0;

  constructor(private readonly task: Task) {}

  get computing(): boolean {
    return this.activity === "running";
  }

  takeTurn(): void {
    const { task, thread } = this;
    if (!thread) return;
    this.gates ??= this.begin(thread);
    if (this.activity === "running") this.listen(thread);
    while (this.drain(thread, this.gates)) {
      if (this.activity === "done") {
        this.thread = undefined;
        task.conclude(thread.release());
        return;
      }
      if (this.activity === "running") {
        task.block({ until: task.context.clock.micros + LOOK_AGAIN_MICROS, otherwise: 0 });
        return;
      }
      this.read = 0;
      thread.queue.answer(task.result);
      this.listen(thread);
    }
  }

  abandon(): void {
    this.unwind();
  }

  private begin(thread: AppThread): readonly Gate[] {
    const gates = gatesFor(this.task);
    thread.begin({ guest: this.task.guest, deferrable: gates.map((gate) => gate.deferrable) });
    if (thread.queue.awaitStart(THREAD_START_MILLIS)) return gates;
    throw new AkiraError("A thread for the app did not start", "Free some memory.", "device");
  }

  /** Waits for the app's next call that needs an answer, as long as patience lasts. */
  private listen({ queue }: AppThread): void {
    const { link, scheduler } = this.task.machine.kernel;
    const { mode } = scheduler.pacer;
    const patience = this.spinning ? 0 : PATIENCE_MILLIS[mode];
    let waited = 0;
    do {
      this.activity = queue.awaitApp(Math.min(patience, SLICE_MILLIS));
      waited += SLICE_MILLIS;
      link.beat();
    } while (this.activity === "running" && waited < patience && !link.closing);
    this.published = queue.published;
    this.spinning = this.activity === "running";
    if (this.spinning && waited === patience && mode !== "real") {
      this.task.warn(
        `made no host call for ${patience / 1000} s, so time goes on without it`,
        "If it is not stuck in a loop, let it call delay now and then: the run then repeats exactly.",
      );
    }
  }

  /** Makes the queued calls. False if one of them blocked or ended the app. */
  private drain({ queue }: AppThread, gates: readonly Gate[]): boolean {
    const { task } = this;
    const { entries } = queue.memory;
    try {
      while (this.read < this.published) {
        const gate = gates[entries[this.read++] ?? 0] as Gate;
        const args: number[] = [];
        // As int32s, or every argument would be a boxed double from here on.
        for (const letter of gate.link.type.slice(1, 1 + arityOf(gate.link.type))) {
          const value = entries[this.read++] ?? 0;
          args.push(letter === "i" ? value | 0 : value);
        }
        const result = gate.call(args);
        if (task.ended) return false;
        if (typeof result !== "number") {
          task.block(result);
          return false;
        }
        task.result = result;
      }
      return true;
    } catch (fault) {
      task.conclude(this.unwind(), fault);
      return false;
    }
  }

  /** Asks nicely where the app is waiting to hear, since its thread can then be used again. */
  private unwind(): ReturnType<AppThread["release"]> {
    const { thread } = this;
    this.thread = undefined;
    if (!thread || !this.gates) return thread?.release();
    let activity = thread.queue.awaitApp(0);
    if (activity === "waiting") {
      thread.queue.answer(undefined);
      activity = thread.queue.awaitApp(UNWIND_MILLIS);
    }
    if (activity === "done") return thread.release();
    thread.terminate();
    return undefined;
  }
}
