import { setTimeout as sleep } from "node:timers/promises";
import { DeviceError } from "../../devices/errno.ts";
import type { SerialSpec } from "../../devices/hardware.ts";
import { driverFor } from "../../devices/serial/detect.ts";
import type { Driver, Protocol } from "../../devices/serial/driver.ts";
import type { Port } from "../../devices/serial/port.ts";
import type { PortOptions } from "../../runtime/setup.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Warn } from "../../support/warnings.ts";
import { openPort } from "./open-port.ts";
import type { WireLogOptions } from "./wire-log.ts";

/** With a request's deadline, this keeps a board that falls silent from going unnoticed for 3 s. */
const HEARTBEAT_MILLIS = 700;
const RETRY_MILLIS = 200;

export interface SessionHooks {
  readonly warn: Warn;
  /** Called when the board is gone for good. */
  fail(error: AkiraError): void;
  /** Called when the board is back, and has lost all that was set. */
  restore(driver: Driver): Promise<void>;
}

export interface Attachment {
  readonly port: Port;
  readonly protocol: Protocol;
  readonly driver: Driver;
}

/**
 * The connection to one board: it queues requests, detects the board's loss, and waits for its
 * return.
 */
export class Session {
  /** Undefined while the board is away. */
  attachment: Attachment | undefined;
  private opened: Port | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private heartbeat?: NodeJS.Timeout;
  private isClosed = false;
  private losses = 0;

  constructor(
    private options: PortOptions & WireLogOptions,
    private readonly spec: SerialSpec,
    private readonly hooks: SessionHooks,
  ) {}

  async open(): Promise<Attachment> {
    const { options, spec, hooks } = this;
    const port = await openPort(
      options.port,
      { ...spec, baud: options.baud ?? spec.baud },
      options,
    );
    this.opened = port;
    try {
      if (this.isClosed) await port.close();
      const { baud, protocol = spec.protocol } = options;
      const expected = { ...spec, protocol, isBaudKnown: baud !== undefined };
      const attachment = { port, ...(await driverFor(port, expected, hooks.warn)) };
      await hooks.restore(attachment.driver);
      this.options = { ...options, baud: port.baud, protocol: attachment.protocol };
      this.attachment = attachment;
      void port.lost.then((error) => this.onLoss(error));
      this.beatLater();
      return attachment;
    } catch (error) {
      await port.close();
      throw error;
    }
  }

  /**
   * Queues the work, and runs it. `EINTR` means that the board is away, and the request may be
   * repeated.
   */
  use<Result>(work: (driver: Driver) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(async () => {
      const { attachment } = this;
      try {
        if (attachment) return await work(attachment.driver);
      } catch (error) {
        if (!attachment?.port.failure) throw error;
      } finally {
        this.heartbeat?.refresh();
      }
      if (!this.options.reconnect || this.isClosed) throw new DeviceError("EIO");
      await sleep(RETRY_MILLIS);
      throw new DeviceError("EINTR");
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.attachment = undefined;
    clearTimeout(this.heartbeat);
    await this.opened?.close();
  }

  private beatLater(): void {
    const beat = (): unknown => this.use((driver) => driver.ping()).catch(() => undefined);
    this.heartbeat = setTimeout(beat, HEARTBEAT_MILLIS);
  }

  private async onLoss({ message, remedy }: AkiraError): Promise<void> {
    const { hooks } = this;
    this.attachment = undefined;
    clearTimeout(this.heartbeat);
    this.heartbeat = undefined;
    if (!this.options.reconnect) {
      const advice = `${remedy} With --reconnect, a run waits for the board.`;
      return hooks.fail(new AkiraError(message, advice, "device"));
    }
    // A warning is shown once, so each must differ.
    const again = ++this.losses > 1 ? ` (${this.losses} times now)` : "";
    hooks.warn("board-lost", `${message}${again}. Waiting for it`);
    while (!this.isClosed && !this.attachment) {
      await sleep(RETRY_MILLIS);
      if (!this.isClosed) await this.open().catch(() => undefined);
    }
    if (!this.isClosed)
      hooks.warn("board-back", `The board is back${again}, and its pins are as they were`);
  }
}
