import { receiveMessageOnPort } from "node:worker_threads";
import type { DeviceEvent } from "../events.ts";
import { unpackError } from "../threads/errors.ts";
import {
  type Answer,
  type FromKernel,
  MAX_UNREAD_EVENTS,
  type Opening,
  type Request,
  type ServiceCall,
  SIGNAL,
} from "../threads/protocol.ts";

/** The kernel's end of the line to the main thread. It works without an event loop. */
export class MainLink {
  private readonly signals: Int32Array;
  private taken = 0;

  constructor(private readonly opening: Opening) {
    this.signals = opening.signals;
  }

  get closing(): boolean {
    return this.signals[SIGNAL.close] !== 0;
  }

  get hasRequest(): boolean {
    return Atomics.load(this.signals, SIGNAL.doorbell) !== this.taken;
  }

  beat(): void {
    this.signals[SIGNAL.heartbeat] = (this.signals[SIGNAL.heartbeat] ?? 0) + 1;
  }

  /** Lets the main thread tell a guest that will not stop from a kernel that is merely busy. */
  lendThread<Result>(runGuest: () => Result): Result {
    this.signals[SIGNAL.inGuest] = 1;
    const result = runGuest();
    this.signals[SIGNAL.inGuest] = 0;
    return result;
  }

  takeRequest(): Request | undefined {
    if (!this.hasRequest) return undefined;
    this.taken = (this.taken + 1) | 0;
    return receiveMessageOnPort(this.opening.port)?.message;
  }

  /** Until a request comes, the run is closed, or the time is up. */
  sleep(millis: number): void {
    // The ring that announced the close may have been taken for a request already.
    if (Atomics.load(this.signals, SIGNAL.close) !== 0) return;
    this.wait(SIGNAL.doorbell, this.taken, millis);
  }

  post(message: FromKernel): void {
    this.opening.port.postMessage(message);
  }

  postEvent(board: number, event: DeviceEvent): void {
    this.post({ kind: "event", board, event });
    if (Atomics.add(this.signals, SIGNAL.unread, 1) >= MAX_UNREAD_EVENTS) this.awaitReader();
  }

  /** Until the main thread has taken up every event so far. */
  awaitReader(): void {
    while (!this.closing) {
      const unread = Atomics.load(this.signals, SIGNAL.unread);
      if (unread <= 0) return;
      this.wait(SIGNAL.unread, unread, 100);
    }
  }

  callService(call: ServiceCall): unknown {
    const answered = Atomics.load(this.signals, SIGNAL.answers);
    this.post({ kind: "service", ...call });
    // A wake-up may be a late one for the answer before.
    while (Atomics.load(this.signals, SIGNAL.answers) === answered) {
      this.wait(SIGNAL.answers, answered, Number.POSITIVE_INFINITY);
    }
    const answer: Answer = receiveMessageOnPort(this.opening.answers)?.message;
    if (answer.error) throw unpackError(answer.error);
    return answer.value;
  }

  private wait(signal: number, unchanged: number, millis: number): void {
    const inGuest = Atomics.exchange(this.signals, SIGNAL.inGuest, 0);
    Atomics.wait(this.signals, signal, unchanged, millis);
    this.signals[SIGNAL.inGuest] = inGuest;
    this.beat();
  }
}
