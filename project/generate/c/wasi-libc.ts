/** Finding wasi-libc, which has the part of C's library that the device lacks. */
import { dirname, join } from "node:path";
import { AkiraError } from "../../../support/errors.ts";
import { isFile, realPath } from "../../paths.ts";
import { installCommand } from "../../programs.ts";
import type { Tools } from "../../types.ts";

export interface WasiLibc {
  /** The folder of its headers. */
  readonly include: string;
  readonly archive: string;
  /** Its name for the target, which has changed between releases. */
  readonly target: string;
}

type Places = Pick<Tools, "wasiSysroot" | "wasiSdk" | "cc">;

const TARGETS = ["wasm32-wasip1", "wasm32-wasi"];
const SYSROOT = join("share", "wasi-sysroot");

/** Homebrew's two, then those of Debian, Arch and Alpine, Fedora, and a WASI SDK's package. */
const SYSTEM_SYSROOTS = [
  join("/opt/homebrew", SYSROOT),
  join("/usr/local", SYSROOT),
  "/usr",
  join("/usr", SYSROOT),
  "/usr/wasm32-wasi",
  join("/opt/wasi-sdk", SYSROOT),
];

/** Returns undefined if it is not installed. `WASI_SYSROOT`, if set, is the only place searched. */
export function wasiLibcOf({ wasiSysroot, wasiSdk, cc }: Places): WasiLibc | undefined {
  const sdks = [wasiSdk, cc && isFile(cc) && dirname(dirname(realPath(cc)))];
  const sysroots = wasiSysroot
    ? [wasiSysroot]
    : [...sdks.flatMap((sdk) => (sdk ? join(sdk, SYSROOT) : [])), ...SYSTEM_SYSROOTS];
  for (const sysroot of sysroots) {
    for (const target of TARGETS) {
      const archive = join(sysroot, "lib", target, "libc.a");
      const include = [join(sysroot, "include", target), join(sysroot, "include")].find((folder) =>
        isFile(join(folder, "wasi", "api.h")),
      );
      if (include && isFile(archive)) return { include, archive, target };
    }
  }
  return undefined;
}

/** As `wasiLibcOf`, but throws an error that says how to install it. */
export function findWasiLibc(places: Places): WasiLibc {
  const found = wasiLibcOf(places);
  if (found) return found;
  throw new AkiraError("wasi-libc is not installed", wasiLibcRemedy(places));
}

export function wasiLibcRemedy({ wasiSysroot }: Places): string {
  if (wasiSysroot)
    return `WASI_SYSROOT (${wasiSysroot}) has no wasi-libc. Correct it, or unset it.`;
  const sdk = "unpack a WASI SDK (github.com/WebAssembly/wasi-sdk) and point WASI_SDK_PATH at it.";
  const command = installCommand({
    linux: "wasi-libc wasi-compiler-rt",
    apt: "wasi-libc libclang-rt-dev-wasm32",
    dnf: "wasi-libc-devel wasi-libc-static",
    darwin: "wasi-libc wasi-runtimes",
  });
  return command ? `Install it with: ${command}\nOr ${sdk}` : `To install it, ${sdk}`;
}

/** For a name that is missing while wasi-libc is, too. */
export function libcAdvice(places: Places): string {
  return `If it is part of C's library, it needs wasi-libc.\n${wasiLibcRemedy(places)}`;
}
