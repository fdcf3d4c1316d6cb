import { MessageChannel, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { screenSize } from "../../devices/hardware.ts";
import { AkiraError } from "../../support/errors.ts";
import { formatDuration } from "../../support/units.ts";
import type { DeviceEvent } from "../events.ts";
import type { RunSetup } from "../setup.ts";
import { packError, unpackError } from "./errors.ts";
import { acquireKernel, releaseKernel } from "./kernel-pool.ts";
import { type AppMeterData, type BoardMeterData, createBoardMeter } from "./meters.ts";
import {
  type Answer,
  createSignals,
  type FromKernel,
  MAX_UNREAD_EVENTS,
  OPENING_ID,
  type Opening,
  type ServiceCall,
  SIGNAL,
} from "./protocol.ts";
import { watchForStall } from "./stall-watch.ts";

/** How long a guest has to make a host call, and so be stopped in good order, once the run is closed. */
const CLOSE_GRACE_MILLIS = 250;

/** A lone app kept the kernel's thread, so the device had to be ended with it. */
export class HangError extends AkiraError {
  override readonly name = "HangError";
}

/** The main thread's side of one board. */
export interface BoardPeer {
  onEvent(event: DeviceEvent): void;
  onMeter(meter: AppMeterData): void;
  callService(call: ServiceCall): Promise<unknown>;
  /** The kernel is gone. */
  shutDown(): Promise<void>;
}

interface Pending {
  readonly command: string;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The main thread's handle on one run. It keeps the process alive only while a request is open. */
export class KernelClient {
  readonly meters: readonly BoardMeterData[];
  readonly peers: BoardPeer[] = [];
  /** Settles once the kernel has stopped and the services have shut down, for whatever reason. */
  readonly closed: Promise<void>;
  /** What ended the run, if it was not closed on purpose. */
  failure?: Error;
  /** Asked after each event. Until a promise that it gives settles, the kernel waits at its next. */
  holdBack?: () => Promise<unknown> | undefined;
  private isHolding = false;
  private readonly worker: Worker = acquireKernel();
  private readonly signals = createSignals();
  private readonly requests = new MessageChannel();
  private readonly answers = new MessageChannel();
  private readonly pending = new Map<number, Pending>();
  private nextId = OPENING_ID;
  private state: "open" | "closing" | "closed" = "open";
  private stopWatching?: () => void;
  private markClosed?: (shutDown: Promise<void>) => void;

  constructor(private readonly setup: RunSetup) {
    this.meters = setup.boards.map(({ hardware }) => createBoardMeter(screenSize(hardware)));
    this.closed = new Promise((resolve) => {
      this.markClosed = resolve;
    });
    this.worker.on("error", this.abandon);
    this.requests.port1.on("message", (message: FromKernel) => this.receive(message));
  }

  async open(hangAfterMillis?: number): Promise<void> {
    const { setup, meters, signals } = this;
    const opening: Opening = {
      setup,
      meters,
      signals,
      port: this.requests.port2,
      answers: this.answers.port2,
    };
    this.worker.postMessage(opening, [opening.port, opening.answers]);
    await this.expectReply("open");
    if (hangAfterMillis === undefined) return;
    const hang = new HangError(
      `The app made no host call for ${formatDuration(hangAfterMillis)}, and seems stuck in a loop`,
      "An app's main loop must call delay or sleep_ms.",
    );
    this.stopWatching = watchForStall(signals, hangAfterMillis, () => this.abandon(hang));
  }

  async request(board: number, command: string, args: readonly unknown[]): Promise<unknown> {
    if (this.state !== "open") return this.afterClose(command);
    this.requests.port1.postMessage({ id: this.nextId, board, command, args });
    this.ring(SIGNAL.doorbell);
    return this.expectReply(command);
  }

  get isOpen(): boolean {
    return this.state === "open";
  }

  /** With an error, open requests fail with it. */
  close(failure?: Error): Promise<void> {
    if (this.state === "open") {
      this.state = "closing";
      this.failure = failure;
      this.requests.port1.ref();
      Atomics.store(this.signals, SIGNAL.close, 1);
      this.ring(SIGNAL.doorbell);
      this.stopWatching?.();
      this.stopWatching = watchForStall(this.signals, CLOSE_GRACE_MILLIS, () => this.abandon());
    }
    return this.closed;
  }

  private expectReply(command: string): Promise<unknown> {
    this.requests.port1.ref();
    return new Promise((resolve, reject) =>
      this.pending.set(this.nextId++, { command, resolve, reject }),
    );
  }

  private afterClose(command: string): "closed" {
    if (this.failure) throw this.failure;
    if (command === "run") return "closed";
    throw new AkiraError("The device has been closed", "Launch a new one.");
  }

  private ring(signal: number): void {
    Atomics.add(this.signals, signal, 1);
    Atomics.notify(this.signals, signal);
  }

  private receive(message: FromKernel): void {
    switch (message.kind) {
      case "reply":
        this.settle(message.id, message);
        break;
      case "event":
        this.markRead(1);
        this.peers[message.board]?.onEvent(message.event);
        this.holdIfAsked();
        break;
      case "meter":
        this.peers[message.board]?.onMeter(message.meter);
        break;
      case "service":
        void this.serve(message);
        break;
      case "closed":
        this.end(message.error && unpackError(message.error), releaseKernel);
    }
  }

  private markRead(count: number): void {
    if (Atomics.sub(this.signals, SIGNAL.unread, count) === count) {
      Atomics.notify(this.signals, SIGNAL.unread);
    }
  }

  private holdIfAsked(): void {
    const cleared = this.isHolding ? undefined : this.holdBack?.();
    if (!cleared) return;
    this.isHolding = true;
    Atomics.add(this.signals, SIGNAL.unread, MAX_UNREAD_EVENTS);
    void cleared.then(() => {
      this.isHolding = false;
      this.markRead(MAX_UNREAD_EVENTS);
    });
  }

  private settle(id: number, { value, error }: Answer): void {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    if (this.pending.size === 0 && this.state === "open") this.requests.port1.unref();
    if (error) pending?.reject(unpackError(error));
    else pending?.resolve(value);
  }

  private async serve(call: ServiceCall): Promise<void> {
    const answer: Answer | undefined = await this.peers[call.board]?.callService(call).then(
      (value) => ({ value }),
      (error) => ({ error: packError(error) }),
    );
    this.answers.port1.postMessage(answer);
    this.ring(SIGNAL.answers);
  }

  /** Ends the kernel's thread by force. What it had posted and published is kept. */
  private readonly abandon = (failure?: Error): void => {
    const { port1 } = this.requests;
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1)) {
      this.receive(next.message);
    }
    this.end(failure, (worker) => void worker.terminate());
  };

  private end(failure: Error | undefined, dispose: (worker: Worker) => void): void {
    if (this.state === "closed") return;
    this.state = "closed";
    this.failure ??= failure;
    this.stopWatching?.();
    this.worker.off("error", this.abandon);
    dispose(this.worker);
    this.requests.port1.close();
    this.answers.port1.close();
    const shutDown = Promise.all(this.peers.map((peer) => peer.shutDown())).then(() => undefined);
    this.markClosed?.(shutDown);
    for (const { command, resolve } of this.pending.values()) {
      resolve(shutDown.then(() => this.afterClose(command)));
    }
    this.pending.clear();
  }
}
