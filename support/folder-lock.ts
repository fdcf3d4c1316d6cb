import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { AkiraError, codeOf } from "./errors.ts";

const CLAIM = /^\.lock-([1-9]\d*)-(\d+)-\d+-\d+$/;
const UNKNOWN_START = "0";
/** In /proc/PID/stat, counted from the field after the program's name. */
const STAT_FIELD = { state: 0, startTime: 19 } as const;

let claims = 0;

/**
 * Keeps a folder from every other user on this machine, until the result is called. Each makes a
 * claim of its own and then looks for others, so taking over from a dead process is no race.
 */
export function lockFolder(folder: string): () => void {
  const start = statOf(process.pid)?.[STAT_FIELD.startTime] ?? UNKNOWN_START;
  const own = `.lock-${process.pid}-${start}-${threadId}-${claims++}`;
  const drop = (name: string): void => rmSync(join(folder, name), { force: true });
  writeFileSync(join(folder, own), "");
  for (const name of readdirSync(folder)) {
    const [, pid, started] = CLAIM.exec(name) ?? [];
    if (name === own || pid === undefined) continue;
    if (isAlive(Number(pid), started)) {
      drop(own);
      const user = Number(pid) === process.pid ? "another device" : `another process (pid ${pid})`;
      throw new AkiraError(`${folder} is in use by ${user}`, "Close it, or use another folder.");
    }
    drop(name);
  }
  return () => drop(own);
}

/** Where the system tells, a zombie or a newer process with the same number does not count. */
function isAlive(pid: number, started: string | undefined): boolean {
  const stat = statOf(pid);
  if (stat) return stat[STAT_FIELD.state] !== "Z" && stat[STAT_FIELD.startTime] === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function statOf(pid: number): string[] | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
