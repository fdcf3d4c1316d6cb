/**
 * Opens a port with node-serialport, and reads and writes its descriptor. On Unix the library's own calls go
 * through the thread pool, which costs a good part of a short request, and its read spins after a hang-up.
 */

import { readSync, writeSync } from "node:fs";
import type { SerialPort } from "serialport";
import { cannotOpen } from "../../devices/serial/faults.ts";
import { type LineSettings, Port, type PortHandle } from "../../devices/serial/port.ts";
import { codeOf } from "../../support/errors.ts";
import { WireLog, type WireLogOptions } from "./wire-log.ts";

type Handle = Awaited<ReturnType<typeof SerialPort.binding.open>>;

const READ_BYTES = 4096;

/** Main thread only: node-serialport aborts the process in a Worker. */
export async function openPort(
  path: string,
  settings: LineSettings,
  { wireLog, token }: WireLogOptions = {},
): Promise<Port> {
  const { baud, dtr = true, rts = true } = settings;
  // The log comes first: opening the port resets many boards.
  const log =
    wireLog === undefined ? undefined : new WireLog(wireLog, path, { baud, dtr, rts }, token);
  try {
    const { binding } = (await import("serialport")).SerialPort;
    const handle = await binding.open({ path, baudRate: baud });
    // Windows leaves RTS low, where Unix raises both. A pseudo-terminal has no such lines, and refuses.
    await handle.set({ dtr, rts }).catch(() => undefined);
    const plain = portHandleOf(handle);
    return new Port(path, baud, log?.around(plain) ?? plain);
  } catch (error) {
    const failure = cannotOpen(path, baud, error);
    log?.close(failure);
    throw failure;
  }
}

function portHandleOf(handle: Handle): PortHandle {
  const buffer = Buffer.alloc(READ_BYTES);
  return {
    read: async () => new Uint8Array(buffer.subarray(0, await readSome(handle, buffer))),
    writeSome: (bytes) => writeSome(handle, bytes),
    write: (bytes) => handle.write(Buffer.from(bytes)),
    setBaud: (baudRate) => handle.update({ baudRate }),
    close: () => handle.close(),
  };
}

/** Returns undefined if the call would have had to wait. */
function unlessBlocked(call: () => number): number | undefined {
  try {
    return call();
  } catch (error) {
    if (codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR") return undefined;
    throw error;
  }
}

/** Waits for at least one byte, and returns the count. Throws when the port is closed or gone. */
async function readSome(handle: Handle, buffer: Buffer): Promise<number> {
  if (!("poller" in handle)) return (await handle.read(buffer, 0, buffer.length)).bytesRead;
  for (;;) {
    await new Promise<void>((resolve, reject) => {
      handle.poller.once("readable", (error: Error | null) => (error ? reject(error) : resolve()));
    });
    const count = unlessBlocked(() => readSync(handle.fd ?? -1, buffer));
    if (count === 0) throw new Error("The terminal has hung up");
    if (count !== undefined) return count;
  }
}

/** Returns how many of the bytes the system took without waiting. On Windows that is none. */
function writeSome(handle: Handle, bytes: Uint8Array): number {
  if (!("poller" in handle)) return 0;
  return unlessBlocked(() => writeSync(handle.fd ?? -1, bytes)) ?? 0;
}
