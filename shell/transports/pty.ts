import { spawn } from "node:child_process";
import { lstatSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { fileError } from "../../node/files.ts";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import { Shell } from "../shell.ts";
import type { System } from "../system.ts";
import { Terminal } from "./terminal.ts";

export interface SerialPort {
  readonly path: string;
  /** Rejects if the port is lost. */
  readonly lost: Promise<never>;
  close(): void;
}

/**
 * Serves the shell on a pseudo-terminal, which `socat` creates since Node cannot. Returns undefined
 * if socat is missing. socat holds the port open between clients, and ends when this process does.
 */
export async function offerPty(system: System, link?: string): Promise<SerialPort | undefined> {
  // socat is detached, so that Ctrl-C reaches only akira.
  const socat = spawn("socat", ["-d", "-d", "PTY,raw,echo=0", "STDIO"], { detached: true });
  let said = "";
  const lost = new Promise<never>((_, reject) => {
    socat.on("error", reject).on("close", () => {
      const cause = said.trim().split("\n").at(-1);
      reject(
        new AkiraError(
          `socat ended, and the serial port with it: ${cause}`,
          "Start again, or use --tcp.",
          "device",
        ),
      );
    });
  });
  const named = new Promise<string>((resolve) => {
    socat.stderr.setEncoding("utf8").on("data", (text: string) => {
      said = (said + text).slice(-1024);
      const [, path] = /PTY is (\S+)\s/.exec(said) ?? [];
      if (path) resolve(path);
    });
  });
  // `lost` reports that socat has ended.
  socat.stdin.on("error", () => undefined);
  try {
    const path = await Promise.race([named, lost]);
    const unlink = link === undefined ? undefined : linkTo(path, link);
    // The device's own failure is reported by whoever launched it.
    new Terminal(new Shell(system), socat.stdout, socat.stdin).finished.catch(() => undefined);
    const close = (): void => {
      unlink?.();
      socat.kill();
    };
    return { path: link ?? path, lost, close };
  } catch (error) {
    if (socat.pid !== undefined) socat.kill();
    if (codeOf(error) === "ENOENT") return undefined;
    throw error instanceof AkiraError
      ? error
      : new AkiraError(`Cannot run socat: ${messageOf(error)}`, "Use --tcp.", "device");
  }
}

/**
 * Creates the symbolic link, and returns a function that removes it. It replaces only a link that a
 * killed shell left.
 */
function linkTo(path: string, link: string): () => void {
  const target = (): string =>
    lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() ? readlinkSync(link) : "";
  try {
    if (/^\/dev\/(pts\/|ttys)\d+$/.test(target())) rmSync(link);
    symlinkSync(path, link);
  } catch (error) {
    throw fileError("make the link", link, error);
  }
  return () => void (target() === path && rmSync(link));
}
