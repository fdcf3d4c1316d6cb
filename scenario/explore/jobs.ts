import { Worker } from "node:worker_threads";
import { packagePath } from "../../node/package.ts";
import type { Order, Player, ReadBoards } from "./player.ts";
import type { Played } from "./trial.ts";

export interface JobSetup {
  readonly keys: Order["keys"];
  readonly boards: ReadBoards;
}

/** A thread, and the orders that it has yet to answer. */
class Job {
  /** Oldest first. */
  readonly waiting: ((played: Played | Error | undefined) => void)[] = [];
  private readonly worker: Worker;
  private failure: Error | undefined;

  constructor(workerData: JobSetup) {
    this.worker = new Worker(packagePath("dist/bin/explore-job.cjs"), { workerData, execArgv: [] });
    this.worker.on("message", (played) => this.waiting.shift()?.(played));
    this.worker.on("error", (error: Error) => this.fail(error));
    this.worker.on("exit", (code) => this.fail(new Error(`A job of explore exited with ${code}`)));
  }

  /** Resolves to undefined if the run threw, and to an error if the thread has died. */
  play(order: Order): Promise<Played | Error | undefined> {
    if (this.failure) return Promise.resolve(this.failure);
    this.worker.postMessage(order);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  close(): Promise<unknown> {
    return this.worker.terminate();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const answer of this.waiting.splice(0)) answer(this.failure);
  }
}

/** Plays runs on several threads. A run's result does not depend on where or when it is played. */
export class Jobs {
  private constructor(
    private readonly player: Player,
    private readonly jobs: readonly Job[],
  ) {}

  /** One job needs no thread of its own. */
  static async start(player: Player, keys: Order["keys"], count: number): Promise<Jobs> {
    const setup = { keys, boards: await player.readBoards() };
    return new Jobs(
      player,
      Array.from({ length: count > 1 ? count : 0 }, () => new Job(setup)),
    );
  }

  /** Returns a function that gives the result. With no threads, it is that call that plays the run. */
  submit(order: Order): () => Promise<Played> {
    const [idlest] = this.jobs.toSorted((a, b) => a.waiting.length - b.waiting.length);
    const answer = idlest?.play(order);
    return async () => {
      const played = await answer;
      if (played instanceof Error) throw played;
      // An error loses its class between threads, so a run that threw is played again here.
      return played ?? this.player.play(order);
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.close()));
  }
}
