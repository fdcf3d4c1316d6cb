import { encodeUtf8 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { formatDuration } from "../../support/units.ts";
import { unplugged } from "./faults.ts";

export const DEADLINE_MILLIS = 2000;

/** After a stall of our own, timers run before the input that came meanwhile is read. */
const GRACE_MILLIS = 100;

export interface LineSettings {
  readonly baud: number;
  /** Levels to hold from opening. */
  readonly dtr?: boolean;
  readonly rts?: boolean;
}

/** A port that the system has opened. */
export interface PortHandle {
  /** Waits for at least one byte. Rejects when the port is closed or gone. */
  read(): Promise<Uint8Array>;
  /** Returns how many of the bytes the system took without waiting. */
  writeSome(bytes: Uint8Array): number;
  write(bytes: Uint8Array): Promise<void>;
  setBaud(baud: number): Promise<void>;
  /** `failure` is why, unless the port is closed on purpose. */
  close(failure?: AkiraError): Promise<void>;
}

/** An open serial port, 8N1. */
export class Port {
  onData: (chunk: Uint8Array) => void = () => undefined;
  /** Called after each chunk. Nothing more is read until a promise that it returns settles. */
  holdBack?: () => Promise<unknown> | undefined;
  /** Why the port is no longer usable, unless it was closed on purpose. */
  failure: AkiraError | undefined;
  /** Resolves to `failure`, once there is one. */
  readonly lost: Promise<AkiraError>;
  private markLost?: (failure: AkiraError) => void;
  private wake?: () => void;
  /** The last of the writes that have had to wait. */
  private backlog?: Promise<void>;
  private closing?: Promise<void>;

  constructor(
    readonly path: string,
    public baud: number,
    private readonly handle: PortHandle,
  ) {
    this.lost = new Promise((resolve) => {
      this.markLost = resolve;
    });
    this.read().catch(this.onFault);
  }

  async setBaud(baud: number): Promise<void> {
    if (baud !== this.baud) await this.handle.setBaud(baud).catch(this.onFault);
    this.baud = baud;
  }

  /**
   * Writes in order, and at once if there is room. Settles when the system has the bytes, or the
   * port is lost.
   */
  async write(data: Uint8Array | string): Promise<void> {
    try {
      const bytes = typeof data === "string" ? encodeUtf8(data) : new Uint8Array(data);
      const rest = this.backlog ? bytes : bytes.subarray(this.handle.writeSome(bytes));
      if (rest.length === 0) return;
      const written = Promise.resolve(this.backlog).then(() => this.handle.write(rest));
      this.backlog = written;
      await written;
      if (this.backlog === written) this.backlog = undefined;
    } catch (error) {
      this.onFault(error);
    }
  }

  /**
   * Calls `check` after each chunk, until it returns a value or the time is up. Only one such wait
   * may be under way.
   */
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
    const closing = this.closing ?? this.handle.close(this.failure).catch(() => undefined);
    this.closing = closing;
    this.wake?.();
    return closing;
  }

  private readonly onFault = (error: unknown): void =>
    this.lose(error instanceof AkiraError ? error : unplugged(this.path));

  private async read(): Promise<void> {
    while (!this.closing) {
      const chunk = await this.handle.read();
      this.onData(chunk);
      this.wake?.();
      if (this.holdBack) await this.holdBack();
    }
  }
}
