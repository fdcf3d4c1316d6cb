/** What this computer has of the programs and rights that akira's commands need. */
import { accessSync, constants, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { cannotOpen } from "../../devices/serial/faults.ts";
import { packagePath } from "../../node/package.ts";
import { findAssemblyScript } from "../../project/generate/assemblyscript.ts";
import { Clang } from "../../project/generate/c/toolchain.ts";
import { findWasiLibc } from "../../project/generate/c/wasi-libc.ts";
import { findCargo, findWasmTarget } from "../../project/generate/rust/toolchain.ts";
import { loadTools } from "../../project/load.ts";
import { listPorts, type PortEntry } from "../../project/ports.ts";
import { findProgram, foldersIn, installCommand } from "../../project/programs.ts";
import type { Tools } from "../../project/types.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import type { Eventually } from "../../support/eventually.ts";
import { findLldb } from "../debug/lldb.ts";

export interface Check {
  readonly name: string;
  readonly neededFor: string;
  /** `missing` holds back only what it is needed for. `failed` is a fault to mend. */
  readonly status: "ok" | "missing" | "failed";
  /** What was found, or what is wrong. */
  readonly detail: string;
  readonly remedy?: string;
}

type Verdict = Omit<Check, "name" | "neededFor">;

/** Runs a finder, which returns what it found or throws an error with the remedy. */
async function verdictOf(
  find: () => Eventually<string>,
  otherwise: Verdict["status"] = "missing",
): Promise<Verdict> {
  try {
    return { status: "ok", detail: await find() };
  } catch (error) {
    if (!(error instanceof AkiraError)) throw error;
    return { status: otherwise, detail: error.message, remedy: error.remedy };
  }
}

export function checkNode(version: string): string {
  const { engines } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const least = String(engines.node).replace(">=", "");
  if (version.localeCompare(least, "en", { numeric: true }) >= 0) return version;
  throw new AkiraError(`Node ${version} is too old`, `Install Node ${least} or later.`);
}

/** Links an empty module: a clang may lack the WebAssembly target, or its linker. */
async function checkClang(folder: string, tools: Tools): Promise<string> {
  const clang = new Clang({ folder, tools });
  const scratch = mkdtempSync(join(tmpdir(), "akira-doctor-"));
  try {
    const flags = ["--target=wasm32", "-nostdlib", "-Wl,--no-entry", "-x", "c"];
    const { succeeded, said } = await clang.run([...flags, devNull, "-o", join(scratch, "a.wasm")]);
    if (succeeded) return clang.command.join(" ");
    const remedy = "Point CC or WASI_SDK_PATH at another clang.";
    throw new AkiraError(`${clang.command[0]} cannot link an empty module: ${said}`, remedy);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function checkSocat({ searchPath }: Tools): string {
  const found = findProgram("socat", foldersIn(searchPath));
  if (found) return found;
  const command = installCommand({ linux: "socat", darwin: "socat" });
  throw new AkiraError(
    "PATH has no socat",
    command ? `Install it with: ${command}` : "Install your system's socat package, if it has one.",
  );
}

async function checkSerialLibrary(): Promise<void> {
  await import("serialport").catch((error) => {
    const remedy = "Install akira again, with this Node and with install scripts allowed.";
    throw new AkiraError(`node-serialport does not load: ${messageOf(error)}`, remedy);
  });
}

/** Asks the system without opening a port, as that resets many boards. Windows has no such rights. */
export function checkAccess(ports: readonly PortEntry[], access = accessSync): Promise<Verdict> {
  const paths = ports.filter(({ usb }) => usb).map(({ path }) => path);
  const check = (): string => {
    if (paths.length === 0) {
      throw new AkiraError(
        "No USB serial port was found, so the right to open one was not checked",
        "Plug the board in, with a cable that carries data.",
      );
    }
    for (const path of process.platform === "win32" ? [] : paths) {
      try {
        access(path, constants.R_OK | constants.W_OK);
      } catch (error) {
        throw cannotOpen(path, 0, error);
      }
    }
    return paths.join(", ");
  };
  return verdictOf(check, paths.length === 0 ? "missing" : "failed");
}

async function checkPorts(folder: string): Promise<Verdict> {
  let ports: PortEntry[] = [];
  const listing = await verdictOf(async () => {
    await checkSerialLibrary();
    ports = await listPorts(folder);
    return "";
  }, "failed");
  return listing.status === "ok" ? checkAccess(ports) : listing;
}

/** Looks for each program as a build in `folder` would. */
export async function checkComputer(folder: string): Promise<Check[]> {
  const tools = loadTools(folder);
  const rust = async (): Promise<string> =>
    `${findCargo(tools)}, Rust ${await findWasmTarget(tools, folder)}`;
  const checks: [name: string, neededFor: string, verdict: Promise<Verdict>][] = [
    ["node", "everything", verdictOf(() => checkNode(process.versions.node), "failed")],
    ["clang", "C projects", verdictOf(() => checkClang(folder, tools))],
    ["wasi-libc", "C's library in C projects", verdictOf(() => findWasiLibc(tools).archive)],
    ["asc", "AssemblyScript projects", verdictOf(() => findAssemblyScript(tools, "A .ts source"))],
    ["cargo", "Rust projects", verdictOf(rust)],
    ["lldb", "akira debug", verdictOf(findLldb)],
    ["socat", "akira shell --pty", verdictOf(() => checkSocat(tools))],
    ["ports", "a board on --port", checkPorts(folder)],
  ];
  return Promise.all(
    checks.map(async ([name, neededFor, verdict]) => ({ name, neededFor, ...(await verdict) })),
  );
}
