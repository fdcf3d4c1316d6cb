/**
 * Keeps all that crosses a port, as JSON Lines. Each line is written before the bytes are used, with no
 * buffer, so a process that is killed loses none.
 */
import * as fs from "node:fs";
import type { LineSettings, PortHandle } from "../../devices/serial/port.ts";
import { decodeLatin1, encodeUtf8 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import { unicodeEscape } from "../../support/text.ts";
import { fileError } from "../files.ts";
import { LineMask, withoutSecrets } from "./secrets.ts";

export const WIRE_LOG_FORMAT = "akira-wire-log";
export const WIRE_LOG_VERSION = 1;

const FIRST_BYTES = `{"format":"${WIRE_LOG_FORMAT}"`;
/** A log may hold private data, so only its owner can read it. */
const FILE_MODE = 0o600;

export interface WireLogOptions {
  /** The file to add to. */
  readonly wireLog?: string;
  /** A token to mask, besides that of `AKIRA_TOKEN`. */
  readonly token?: string;
}

type Direction = "sent" | "received";

/** A line that has been written, and may yet turn out to hold the start of a secret. */
interface Written {
  readonly ms: number;
  readonly offset: number;
  readonly length: number;
  text: string;
}

/** Returns one line of ASCII, so that no byte of a board's reaches the terminal of whoever reads it. */
function lineOf(entry: object): string {
  return JSON.stringify(entry).replace(/[^ -~]/g, unicodeEscape);
}

function openLog(path: string): number {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const refusal = new AkiraError(`${path} is there, and is not a wire log`, "Name another file.");
  if (existing && !existing.isFile()) throw refusal;
  const file = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT, FILE_MODE);
  const start = Buffer.alloc(FIRST_BYTES.length);
  if (fs.readSync(file, start) === 0 || start.toString() === FIRST_BYTES) return file;
  fs.closeSync(file);
  throw refusal;
}

/** The log of one opening of one port. Several may share a file. */
export class WireLog {
  private file?: number;
  private readonly startedAt = performance.now();
  private readonly secrets: readonly string[];
  private readonly masks = { sent: new LineMask(false), received: new LineMask(true) };
  private readonly recent: Record<Direction, Written[]> = { sent: [], received: [] };

  constructor(
    private readonly path: string,
    private readonly port: string,
    { baud, dtr, rts }: LineSettings,
    token?: string,
  ) {
    this.secrets = [token, process.env.AKIRA_TOKEN].flatMap((secret) =>
      secret ? decodeLatin1(encodeUtf8(secret)) : [],
    );
    try {
      this.file = openLog(path);
    } catch (error) {
      throw fileError("write", path, error);
    }
    const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`;
    const opening = { port, opened: new Date().toISOString(), baud, dtr, rts, system };
    this.write(lineOf({ format: WIRE_LOG_FORMAT, version: WIRE_LOG_VERSION, ...opening }));
  }

  /** Returns a handle that does the same, and logs it. */
  around(handle: PortHandle): PortHandle {
    return {
      read: async () => {
        const chunk = await handle.read();
        this.data("received", chunk);
        return chunk;
      },
      writeSome: (bytes) => {
        const count = handle.writeSome(bytes);
        this.data("sent", bytes.subarray(0, count));
        return count;
      },
      write: async (bytes) => {
        this.data("sent", bytes);
        await handle.write(bytes);
      },
      setBaud: async (baud) => {
        this.write(this.entry(this.now(), { baud }));
        await handle.setBaud(baud);
      },
      close: (failure) => handle.close().finally(() => this.close(failure)),
    };
  }

  close(failure?: AkiraError): void {
    const { file } = this;
    try {
      this.write(this.entry(this.now(), { closed: failure?.message ?? true }));
    } finally {
      this.file = undefined;
      if (file !== undefined) fs.closeSync(file);
    }
  }

  private data(direction: Direction, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const recent = this.recent[direction];
    const pieces = [
      ...recent.map(({ text }) => text),
      this.masks[direction].apply(decodeLatin1(bytes)),
    ];
    const masked = withoutSecrets(pieces, this.secrets);
    for (const [index, line] of recent.entries()) {
      if (masked[index] === line.text) continue;
      line.text = masked[index] ?? "";
      this.write(this.entry(line.ms, { [direction]: line.text }).padEnd(line.length), line.offset);
    }
    const [ms, text = ""] = [this.now(), masked.at(-1)];
    const line = this.entry(ms, { [direction]: text });
    recent.push({ ms, text, offset: this.write(line), length: line.length });
    // Each line holds a byte at least, so this many hold a secret and the line break within its echo.
    recent.splice(0, recent.length - Math.max(0, ...this.secrets.map(({ length }) => length + 2)));
  }

  private now(): number {
    return Number((performance.now() - this.startedAt).toFixed(1));
  }

  private entry(ms: number, event: object): string {
    return lineOf({ ms, port: this.port, ...event });
  }

  /** Writes a line at the end of the file, or over an earlier one. Returns its offset. */
  private write(line: string, offset?: number): number {
    if (this.file === undefined) return 0;
    try {
      const [bytes, start] = [Buffer.from(`${line}\n`), offset ?? fs.fstatSync(this.file).size];
      for (let at = 0; at < bytes.length; ) {
        at += fs.writeSync(this.file, bytes, at, bytes.length - at, start + at);
      }
      return start;
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }
}
