/** Standard output and error, kept from blocking the process when their reader falls behind. */
import { fstatSync, type Stats } from "node:fs";

/** Node buffers what a pipe's reader has not taken, without limit. */
const MAX_BACKLOG_BYTES = 256 * 1024;

let sharesOneQueue = false;

/** Returns the stream for akira's own messages. */
export function messageStream(): NodeJS.WriteStream {
  return sharesOneQueue ? process.stdout : process.stderr;
}

/** Returns the standard stream that writes to this file, if one does. */
export function streamTo({ dev, ino }: Stats): NodeJS.WriteStream | undefined {
  // Windows gives every pipe and console the number 0.
  if (ino === 0) return undefined;
  return [process.stdout, process.stderr].find(({ fd }) => {
    const stats = fstatSync(fd);
    return stats.dev === dev && stats.ino === ino;
  });
}

/**
 * Node writes to a terminal synchronously, so one that has stopped (Ctrl-S, a stalled ssh) would
 * hold off every timer and signal. This queues the writes instead, as Node does for a pipe.
 */
export function queueTerminalWrites(): void {
  if (process.platform === "win32") return;
  for (const stream of [process.stdout, process.stderr]) {
    const { _handle: handle } = stream as { _handle?: { setBlocking?(on: boolean): void } };
    if (stream.isTTY) handle?.setBlocking?.(false);
  }
  // Two queues to one reader would cut into each other's lines.
  sharesOneQueue = streamTo(fstatSync(process.stderr.fd)) === process.stdout;
}

/**
 * Returns a promise that settles when a reader such as `less` has caught up, or undefined if none is
 * behind.
 */
export function outputBacklog(): Promise<unknown> | undefined {
  const stream = [process.stdout, process.stderr].find(
    ({ writableLength }) => writableLength > MAX_BACKLOG_BYTES,
  );
  return stream && drained(stream);
}

export function drained(stream: NodeJS.WriteStream): Promise<unknown> | undefined {
  if (stream.writableLength === 0) return undefined;
  return new Promise((resolve) => stream.write("", resolve));
}
