import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export interface Pty {
  readonly path: string;
  /** Its standard input and output are the board's end of the wire. */
  readonly socat: ChildProcessWithoutNullStreams;
  unplug(): Promise<void>;
}

/** A serial port: a new one, or one in the place of another that was unplugged. */
export async function openPty(path = join(tmpdir(), `akira-${randomUUID()}.tty`)): Promise<Pty> {
  const socat = spawn("socat", [`PTY,link=${path},raw,echo=0`, "STDIO"]);
  const ended = once(socat, "exit");
  socat.stdin.on("error", () => undefined);
  while (!existsSync(path)) await sleep(5);
  const unplug = async (): Promise<void> => {
    socat.kill();
    await ended;
  };
  return { path, socat, unplug };
}
