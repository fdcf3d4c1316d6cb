import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { packagePath } from "../../support/package.ts";
import type { AppWorkerData, Job } from "../guest/app-worker.ts";
import { createQueueMemory, KernelSide } from "../guest/call-queue.ts";
import type { Outcome } from "../guest/run-guest.ts";
import { noteRun } from "./collector.ts";

const MAX_IDLE_THREADS = 4;
/** The collector does not weigh shared memories, so a thread's old ones go only with the thread. */
const JOBS_PER_THREAD = 50;

const idle: AppThread[] = [];

/** A Worker for apps. Starting one takes as long as a thousand short runs, so they are reused. */
export class AppThread {
  readonly queue = new KernelSide(createQueueMemory());
  private readonly outcomes = new MessageChannel();
  private readonly worker: Worker;
  private jobs = 0;

  static acquire(): AppThread {
    return idle.pop() ?? new AppThread();
  }

  private constructor() {
    const workerData: AppWorkerData = { queue: this.queue.memory, outcomes: this.outcomes.port2 };
    this.worker = new Worker(packagePath("dist/app/app.cjs"), {
      workerData,
      transferList: [this.outcomes.port2],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
  }

  begin(job: Job): void {
    this.jobs++;
    noteRun();
    this.queue.reset();
    this.worker.postMessage(job);
  }

  /** For a thread that is done, or has not begun. */
  release(): Outcome | undefined {
    const outcome: Outcome | undefined = receiveMessageOnPort(this.outcomes.port1)?.message;
    if (this.jobs < JOBS_PER_THREAD && idle.length < MAX_IDLE_THREADS) idle.push(this);
    else this.terminate();
    return outcome;
  }

  terminate(): void {
    this.outcomes.port1.close();
    void this.worker.terminate();
  }
}
