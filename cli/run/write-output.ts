import { closeSync, constants, openSync, type Stats, statSync, writeSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fileError, writeFileAtomic } from "../../node/files.ts";
import { AkiraError, codeOf } from "../../support/errors.ts";
import { streamTo } from "../backlog.ts";
import { waitForReader } from "./interruption.ts";

const RETRY_MILLIS = 5;

/** Saves an output file. A pipe or a terminal in its place is written without blocking the process. */
export async function writeOutput(path: string, data: string | Uint8Array): Promise<void> {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // For a path such as /dev/stdout, the data follows the log, and does not replace the file that the
    // log went to.
    const stream = existing && streamTo(existing);
    if (stream) stream.write(data);
    else if (!existing || !mayBlock(existing)) writeFileAtomic(path, data);
    else if (!(await waitForReader(writeAsItIsRead(path, Buffer.from(data))))) {
      throw new AkiraError(`Cannot write ${path}: nothing is reading it`, undefined, "device");
    }
  } catch (error) {
    throw fileError("write", path, error);
  }
}

function mayBlock(stats: Stats): boolean {
  return stats.isFIFO() || stats.isCharacterDevice();
}

async function writeAsItIsRead(path: string, bytes: Uint8Array): Promise<void> {
  // A named pipe refuses with ENXIO until it has a reader.
  const fd = await retried("ENXIO", () =>
    openSync(path, constants.O_WRONLY | constants.O_NONBLOCK),
  );
  try {
    for (let done = 0; done < bytes.length; ) {
      done += await retried("EAGAIN", () => writeSync(fd, bytes, done));
    }
  } finally {
    closeSync(fd);
  }
}

async function retried<Result>(code: string, attempt: () => Result): Promise<Result> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (codeOf(error) !== code) throw error;
      await setTimeout(RETRY_MILLIS);
    }
  }
}
