/** Node buffers what a pipe's reader has not taken, without limit. */
const MAX_BACKLOG_BYTES = 256 * 1024;

/** Settles when a reader such as `less` has caught up. Undefined if none is behind. */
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
