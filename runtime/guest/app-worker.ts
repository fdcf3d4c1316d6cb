/** The entry of an app's Worker. It runs one guest after another, and knows nothing of the host's API. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { AppSide, type QueueMemory } from "./call-queue.ts";
import { type Guest, type GuestImport, runGuest, Unwind } from "./run-guest.ts";

export interface AppWorkerData {
  readonly queue: QueueMemory;
  readonly outcomes: MessagePort;
}

export interface Job {
  readonly guest: Guest;
  /** For each import, whether its result is always 0 and so need not be waited for. */
  readonly deferrable: readonly boolean[];
}

const { queue: memory, outcomes }: AppWorkerData = workerData;
const queue = new AppSide(memory);

function forward(deferrable: boolean, position: number): GuestImport {
  return (...args) => {
    if (queue.push(position, args) && deferrable) return 0;
    const result = queue.handOver();
    if (result === undefined) throw new Unwind();
    return result;
  };
}

parentPort?.on("message", ({ guest, deferrable }: Job) => {
  queue.start();
  outcomes.postMessage(runGuest(guest, deferrable.map(forward)));
  queue.finish();
});
