import { DeviceError } from "../../devices/errno.ts";
import { DEADLINE_MILLIS, type Port } from "../../devices/serial/port.ts";
import type { Service, ServiceContext } from "../../runtime/outside/services.ts";
import { AkiraError } from "../../support/errors.ts";
import { openPort } from "./open-port.ts";

/**
 * This buffer is larger than the firmware's 256 bytes, because USB delivers in bursts. Bytes past it
 * are lost.
 */
const BUFFER_BYTES = 4096;
/** 8N1: a start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

interface Line {
  readonly port: Port;
  waiting: Buffer;
}

/** The app's UARTs that are tied to serial ports of the host, by path. */
export class UartService implements Service {
  private readonly lines = new Map<string, Line>();
  /** In real time, another app runs while one waits for its port to open. */
  private readonly opening = new Set<string>();
  /** An app that ends does not wait for its port to close, but the next to open it must. */
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: ServiceContext) {}

  async open(path: string, baud: number): Promise<void> {
    if (this.opening.has(path)) throw new DeviceError("EBUSY");
    this.opening.add(path);
    const port = await this.closing
      .then(() => openPort(path, { baud }, this.context.setup))
      .finally(() => this.opening.delete(path));
    const line: Line = { port, waiting: Buffer.alloc(0) };
    line.port.onData = (chunk) => {
      line.waiting = Buffer.concat([line.waiting, chunk]).subarray(0, BUFFER_BYTES);
    };
    void line.port.lost.then(this.context.fail);
    this.lines.set(path, line);
  }

  read(path: string, maxBytes: number): Uint8Array {
    const line = this.lineAt(path);
    const taken = Uint8Array.from(line.waiting.subarray(0, maxBytes));
    line.waiting = line.waiting.subarray(taken.length);
    return taken;
  }

  async write(path: string, data: Uint8Array): Promise<void> {
    const { port } = this.lineAt(path);
    // What the system still holds of earlier writes has to go first.
    const millis =
      DEADLINE_MILLIS + ((data.length + BUFFER_BYTES) * BITS_PER_BYTE * 1000) / port.baud;
    const stuck = new AkiraError(`${path} takes no more bytes`, "Check its far end.", "device");
    const timer = setTimeout(() => port.lose(stuck), Math.min(millis, 2 ** 31 - 1));
    await port.write(data);
    clearTimeout(timer);
  }

  async close(path: string): Promise<void> {
    this.closing = Promise.all([this.closing, this.lines.get(path)?.port.close()]);
    this.lines.delete(path);
    await this.closing;
  }

  async shutDown(): Promise<void> {
    await Promise.all([this.closing, ...[...this.lines.keys()].map((path) => this.close(path))]);
  }

  private lineAt(path: string): Line {
    const line = this.lines.get(path);
    if (!line) throw new DeviceError("EBADF");
    return line;
  }
}
