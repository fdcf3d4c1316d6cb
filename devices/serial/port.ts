import { writeSync } from "node:fs";
import type { SerialPort } from "serialport";
import { AkiraError } from "../../support/errors.ts";
import { formatDuration } from "../../support/units.ts";
import { cannotOpen, unplugged } from "./faults.ts";

export const DEADLINE_MILLIS = 2000;

/** A terminal that has hung up may read as empty for ever, and only a call on it tells. */
const LOOK_MILLIS = 200;
/** After a stall of our own, timers run before the input that came meanwhile is read. */
const GRACE_MILLIS = 100;

type Handle = Awaited<ReturnType<typeof SerialPort.binding.open>>;

export interface LineSettings {
  readonly baud: number;
  /** Levels to hold from opening. */
  readonly dtr?: boolean;
  readonly rts?: boolean;
}

/** An open serial port, 8N1. Main thread only: node-serialport aborts the process in a Worker. */
export class Port {
  onData: (chunk: Buffer) => void = () => undefined;
  /** Why it is no longer usable, unless it was closed on purpose. */
  failure: AkiraError | undefined;
  /** Gives `failure`, once there is one. */
  readonly lost: Promise<AkiraError>;
  private markLost?: (failure: AkiraError) => void;
  private wake?: () => void;
  private writing: Promise<unknown> = Promise.resolve();
  private closing?: Promise<void>;
  private watch?: NodeJS.Timeout;

  static async open(path: string, { baud, dtr = true, rts = true }: LineSettings): Promise<Port> {
    try {
      const { binding } = (await import("serialport")).SerialPort;
      const handle = await binding.open({ path, baudRate: baud });
      // Opening raises both. A pseudo-terminal has no such lines, and refuses.
      if (!dtr || !rts) await handle.set({ dtr, rts }).catch(() => undefined);
      return new Port(path, baud, handle);
    } catch (error) {
      throw cannotOpen(path, baud, error);
    }
  }

  private constructor(
    readonly path: string,
    public baud: number,
    private readonly handle: Handle,
  ) {
    this.lost = new Promise((resolve) => {
      this.markLost = resolve;
    });
    this.read().catch(this.onFault);
    this.lookLater();
  }

  async setBaud(baud: number): Promise<void> {
    if (baud !== this.baud) await this.handle.update({ baudRate: baud }).catch(this.onFault);
    this.baud = baud;
  }

  /** In order. Settles when the system has the bytes, or the port is lost. */
  write(data: Uint8Array | string): Promise<unknown> {
    const bytes = Buffer.from(data);
    this.writing = this.writing.then(() => this.handle.write(bytes)).catch(this.onFault);
    return this.writing;
  }

  /** For a process that is exiting, and can wait for nothing. */
  writeAtOnce(data: Uint8Array): void {
    try {
      if ("fd" in this.handle && this.handle.fd !== null) writeSync(this.handle.fd, data);
    } catch {
      // There is nobody left to tell.
    }
  }

  /** Asks `check` after each arrival, until it gives something or the time is up. One at a time. */
  async within<Value>(millis: number, check: () => Value | undefined): Promise<Value | undefined> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.wake?.();
    }, millis);
    try {
      for (;;) {
        if (this.closing) throw this.failure ?? unplugged(this.path);
        const value = check();
        if (value !== undefined || isLate) return value;
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** A missed deadline loses the port, as a late answer would be taken for the next one. */
  async request<Value>(
    data: Uint8Array | string,
    check: () => Value | undefined,
    millis = DEADLINE_MILLIS,
  ): Promise<Value> {
    void this.write(data);
    const value = (await this.within(millis, check)) ?? (await this.within(GRACE_MILLIS, check));
    if (value !== undefined) return value;
    const failure = new AkiraError(
      `The board on ${this.path} stopped answering for ${formatDuration(millis)}`,
      "Check its cable and its power, and press its reset button.",
      "device",
    );
    this.lose(failure);
    throw failure;
  }

  lose(failure: AkiraError): void {
    if (this.closing) return;
    this.failure = failure;
    void this.close();
    this.markLost?.(failure);
  }

  close(): Promise<void> {
    clearTimeout(this.watch);
    const closing = this.closing ?? this.handle.close().catch(() => undefined);
    this.closing = closing;
    this.wake?.();
    return closing;
  }

  private readonly onFault = (): void => this.lose(unplugged(this.path));

  private async read(): Promise<void> {
    const buffer = Buffer.alloc(4096);
    while (!this.closing) {
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length);
      this.onData(Buffer.from(buffer.subarray(0, bytesRead)));
      this.wake?.();
    }
  }

  private lookLater(): void {
    if (this.closing) return;
    const look = (): unknown => this.handle.drain().then(() => this.lookLater(), this.onFault);
    this.watch = setTimeout(look, LOOK_MILLIS);
  }
}
