/**
 * Reads and writes on what node-serialport has opened. On Unix its own go through the thread pool, which
 * costs a good part of a short request, and its read spins once a terminal has hung up.
 */
import { readSync, writeSync } from "node:fs";
import type { SerialPort } from "serialport";
import { codeOf } from "../../support/errors.ts";

export type Handle = Awaited<ReturnType<typeof SerialPort.binding.open>>;

/** Undefined if the call would have had to wait. */
function unlessBlocked(call: () => number): number | undefined {
  try {
    return call();
  } catch (error) {
    if (codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR") return undefined;
    throw error;
  }
}

/** Waits for at least one byte, and gives the count. It fails when the port is closed or gone. */
export async function readSome(handle: Handle, buffer: Buffer): Promise<number> {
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

/** Gives how many of the bytes the system took without waiting. On Windows that is none. */
export function writeSome(handle: Handle, bytes: Uint8Array): number {
  if (!("poller" in handle)) return 0;
  return unlessBlocked(() => writeSync(handle.fd ?? -1, bytes)) ?? 0;
}
