import * as fs from "node:fs";
import { join } from "node:path";
import { AkiraError, codeOf } from "../../support/errors.ts";
import { renamePatiently, uniqueDigits } from "../files.ts";

/**
 * `.lock-PID-START-NAMESPACE-Ldigits`, where L is 1 if its owner holds a `flock` on the file. All is
 * in the name, since an empty file can be made on a full disk. Release 0.1.0 wrote two small
 * counters after START, and reads these names too.
 */
const CLAIM =
  /^\.lock-(?<pid>[1-9]\d*)-(?<start>\d+)-(?:(?<namespace>\d{10,})-(?<flocked>[01])|\d+-)\d+$/;
const UNKNOWN = "0";
/** The fields' positions in /proc/PID/stat, counted from the field after the program's name. */
const STAT_FIELD = { state: 0, startTime: 19 } as const;

type Claim = Partial<Record<"pid" | "start" | "namespace" | "flocked", string>>;

/**
 * Locks a folder against every other user on this machine, until the returned function is called.
 * Each makes a claim of its own and then looks for others, so taking over from a dead process is no
 * race.
 */
export function lockFolder(folder: string): () => void {
  const { path, release } = makeClaim(folder);
  try {
    for (const name of fs.readdirSync(folder)) {
      const claim = CLAIM.exec(name)?.groups;
      const other = join(folder, name);
      if (!claim || other === path) continue;
      refuseIfLive(folder, other, claim);
      fs.rmSync(other, { force: true });
    }
  } catch (error) {
    release();
    throw error;
  }
  return release;
}

function makeClaim(folder: string): { path: string; release(): void } {
  const [unique, namespace] = [uniqueDigits(), pidNamespace()];
  const start = statOf("self")?.[STAT_FIELD.startTime] ?? UNKNOWN;
  // The claim is locked before it gets its name, so that nobody finds it free.
  const draft = join(folder, `.claiming-${unique}`);
  let fd: number | undefined = fs.openSync(draft, "wx");
  const close = (): void => {
    if (fd !== undefined) fs.closeSync(fd);
    fd = undefined;
  };
  const isFlocked = namespace !== UNKNOWN && flock(fd, "-x") === true;
  if (!isFlocked) close();
  const path = join(folder, `.lock-${process.pid}-${start}-${namespace}-${+isFlocked}${unique}`);
  renamePatiently(draft, path);
  return {
    path,
    release() {
      fs.rmSync(path, { force: true });
      close();
    },
  };
}

/** A process id means nothing outside its own container, so there only the `flock` can tell. */
function refuseIfLive(folder: string, path: string, claim: Claim): void {
  const pid = Number(claim.pid);
  const isNear = claim.namespace === undefined || claim.namespace === pidNamespace();
  const near = pid === process.pid ? "another device" : `another process (pid ${pid})`;
  const user = isNear ? near : "a process in another container";
  const isLive =
    (isNear && isRunning(pid, claim.start)) || (claim.flocked === "1" ? isHeld(path) : undefined);
  if (isLive) {
    throw new AkiraError(`${folder} is in use by ${user}`, "Close it, or use another folder.");
  }
  if (isLive === undefined && !isNear) {
    throw new AkiraError(
      `${folder} may be in use by ${user}`,
      `If that has ended, delete ${path}. With the program flock in both, akira can tell by itself.`,
    );
  }
}

/** Whether the claim's file is locked. Undefined where that cannot be found out. */
function isHeld(path: string): boolean | undefined {
  let fd: number;
  try {
    fd = fs.openSync(path, "r");
  } catch (error) {
    return codeOf(error) === "ENOENT" ? false : undefined;
  }
  const isFree = flock(fd, "-s");
  fs.closeSync(fd);
  return isFree === undefined ? undefined : !isFree;
}

/**
 * Node has no flock(2), so util-linux's or BusyBox's program takes the lock on our descriptor. The
 * kernel keeps it until that is closed, or this process dies. Undefined if the program cannot run.
 */
function flock(fd: number, kind: "-x" | "-s"): boolean | undefined {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { status } = spawnSync("flock", [kind, "-n", "0"], { stdio: [fd, "ignore", "ignore"] });
  return status === 0 || status === 1 ? status === 0 : undefined;
}

/**
 * Whether a process is alive. Where the system can tell, a zombie or a newer process with the same
 * id does not count.
 */
function isRunning(pid: number, started: string | undefined): boolean {
  const stat = statOf(pid);
  if (stat) return stat[STAT_FIELD.state] !== "Z" && stat[STAT_FIELD.startTime] === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function pidNamespace(): string {
  try {
    return /\d{10,}/.exec(fs.readlinkSync("/proc/self/ns/pid"))?.[0] ?? UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

function statOf(pid: number | "self"): string[] | undefined {
  try {
    const text = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
