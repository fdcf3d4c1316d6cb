/** AkiraOS has no upload command, so the app is typed into a file with `fs write`, and installed from that. */

import { DeviceError } from "../devices/errno.ts";
import type { SerialSpec } from "../devices/hardware.ts";
import { detect } from "../devices/serial/detect.ts";
import type { Port } from "../devices/serial/port.ts";
import type { ShellLine } from "../devices/serial/shell/line.ts";
import { type ProbedShell, probeShell } from "../devices/serial/shell/probe.ts";
import { bytesIn } from "../devices/serial/shell/transcript.ts";
import { openPort } from "../node/serial/open-port.ts";
import { AkiraError } from "../support/errors.ts";
import { refusal } from "./explain.ts";
import type { DeployOptions, Payload, Target } from "./types.ts";

const FOLDERS = { lfs: "/lfs/deploy", sd: "/SD:/apps" } as const;
/** The words before the data are `fs write` and the path. Each further word is one byte. */
const WORDS_BEFORE_DATA = 3;
/** Each command's own words. An app's text can come before them on their line, so none is anchored. */
const SAYS = {
  writeFailed: /Failed to (?:open|seek|write) \/.*/,
  installed: /Installed ['\w]/,
  installFailed: /Install failed.*/,
  started: /App started: /,
  startFailed: /Failed to start app.*/,
} as const;
/** The releases that install only from a card cut a file's name to 31 characters, and then at its first `.wasm`. */
const MAX_NAME_FROM_CARD = 26;
const CHECK_BYTES = 512;
/** Text that an app prints can spoil a hex dump, so after each miss half as much is asked for. */
const LEAST_CHECK_BYTES = 16;
const MAX_MISSES = 12;
/** Flash is slow to erase, and the firmware gives an app 15 s to start. */
const SLOW_MILLIS = 20_000;

type Source = keyof typeof FOLDERS;
type Progress = DeployOptions["onProgress"];

/**
 * Finds where the firmware can install from. It asks for a file that is not there, which changes
 * nothing.
 */
async function sourceOf({ line, commands }: ProbedShell): Promise<Source | undefined> {
  if (!commands.has("fs") || !commands.has("app")) return undefined;
  const knows = async (name: string, source: Source): Promise<boolean> =>
    (await line.ask(["app", "install", name, source], SLOW_MILLIS)).some((row) =>
      SAYS.installFailed.test(row),
    );
  if (await knows(`${FOLDERS.lfs}/.absent`, "lfs")) return "lfs";
  const hasCard = (await line.ask(["fs", "statvfs", "/SD:"], SLOW_MILLIS)).some((row) =>
    row.includes("bsize"),
  );
  return hasCard && (await knows(".absent", "sd")) ? "sd" : undefined;
}

async function send(
  line: ShellLine,
  path: string,
  bytes: Uint8Array,
  onProgress: Progress,
): Promise<void> {
  const step = line.limits.words - WORDS_BEFORE_DATA;
  for (let at = 0; at < bytes.length; at += step) {
    const words = [...bytes.subarray(at, at + step)].map((byte) => byte.toString(16));
    await line.tell(["fs", "write", path, ...words], SLOW_MILLIS, SAYS.writeFailed);
    onProgress?.("send", at + words.length, bytes.length);
  }
}

async function readsBack(
  line: ShellLine,
  path: string,
  bytes: Uint8Array,
  onProgress: Progress,
): Promise<boolean> {
  let misses = 0;
  for (let at = 0; at < bytes.length; ) {
    const sent = bytes.subarray(at, at + Math.max(CHECK_BYTES >> misses, LEAST_CHECK_BYTES));
    const reply = await line.ask(["fs", "read", path, sent.length, at], SLOW_MILLIS);
    const stored = bytesIn(reply, sent.length);
    const hasSize = reply.some((row) => row.endsWith(`File size: ${bytes.length}`));
    if (hasSize && stored && Buffer.compare(stored, sent) === 0) {
      at += sent.length;
      misses = Math.max(misses - 1, 0);
      onProgress?.("check", at, bytes.length);
    } else if (++misses > MAX_MISSES) return false;
  }
  return true;
}

function targetOn(port: Port, shell: ProbedShell, source: Source, onProgress: Progress): Target {
  const { line, version, commands } = shell;
  const explained =
    (action: string) =>
    (error: unknown): never => {
      throw error instanceof DeviceError ? refusal(port.path, action, error.message) : error;
    };
  async function install({ name, module, package: packed }: Payload): Promise<number> {
    if (source === "sd" && (name.length > MAX_NAME_FROM_CARD || name.includes(".wasm"))) {
      throw new AkiraError(
        `From its card, ${shell.firmware} would install ${name} under another name`,
        `Give --name, with up to ${MAX_NAME_FROM_CARD} characters and no ".wasm", or use --url.`,
      );
    }
    // From a card the firmware takes only a module.
    const bytes = source === "lfs" ? (packed ?? module) : module;
    const path = `${FOLDERS[source]}/${name}.${bytes === module ? "wasm" : "akpkg"}`;
    const remove = (): Promise<unknown> => line.ask(["fs", "rm", path], SLOW_MILLIS);
    await line.ask(["fs", "mkdir", FOLDERS[source]], SLOW_MILLIS);
    await remove();
    // A file that `akira shell --apps` shows on the card cannot be removed, but can be emptied.
    await line.ask(["fs", "trunc", path], SLOW_MILLIS);
    try {
      await send(line, path, bytes, onProgress);
      if (!(await readsBack(line, path, bytes, onProgress))) {
        throw new AkiraError(
          `${path} on ${port.path} reads back otherwise than it was sent, so it was not installed`,
          "Stop any app that prints a lot, check the cable and the device's storage, and try again.",
          "device",
        );
      }
      await line.expect(
        ["app", "install", source === "lfs" ? path : name, source],
        SAYS.installed,
        SLOW_MILLIS,
        SAYS.installFailed,
      );
    } catch (error) {
      await remove().catch(() => undefined);
      throw error;
    }
    const rows = await line.ask(["app", "list"], SLOW_MILLIS);
    const isListed = rows.some((row) => row.split(/\s+/).includes(name));
    // On an SD card the file stays, as the launcher lists what is there.
    if (source === "lfs") await remove();
    if (!isListed)
      throw refusal(port.path, `install ${name}`, "it said that it had, but does not list it");
    return bytes.length;
  }
  return {
    label: port.path,
    version,
    // The documents' `wasm` command is in no firmware, so this is `akira shell`.
    emulates: commands.has("wasm") ? "latest" : undefined,
    install: (payload) => install(payload).catch(explained(`install ${payload.name}`)),
    async start(name) {
      await line
        .expect(["app", "start", name], SAYS.started, SLOW_MILLIS, SAYS.startFailed)
        .catch(explained(`start ${name}, which is installed`));
    },
    close: () => port.close(),
  };
}

export async function overSerial(
  path: string,
  spec: SerialSpec,
  options: DeployOptions,
): Promise<Target> {
  const { baud, onProgress } = options;
  const port = await openPort(path, { ...spec, baud: baud ?? spec.baud }, options);
  try {
    const prompt = await detect(port, { prompt: spec.prompt, isBaudKnown: baud !== undefined });
    const shell = prompt === null ? undefined : await probeShell(port, prompt);
    if (!shell?.isAkiraOs) {
      throw new AkiraError(
        `The board on ${path} runs ${shell?.firmware ?? "Firmata"}, and only AkiraOS can hold apps`,
        "`akira run --port` runs the app here, with that board's pins.",
        "device",
      );
    }
    const source = await sourceOf(shell);
    if (source) return targetOn(port, shell, source, onProgress);
    throw new AkiraError(
      `${shell.firmware} on ${path} cannot install an app from a file: it has no SD card, and only later releases install from flash`,
      "Insert a card, or use --url.",
      "device",
    );
  } catch (error) {
    await port.close();
    throw error;
  }
}
