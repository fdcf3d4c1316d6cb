/** Identifies a file by its content, and refuses in one sentence what cannot run. */
import type { Dialect } from "../capabilities/catalogue.ts";
import { AkiraError, messageOf } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import { countFunctions, decodeModule } from "../wasm/decode.ts";
import { importsOf } from "../wasm/module.ts";
import { MalformedModule } from "../wasm/reader.ts";
import { HEADER_BYTES, isComponent, readSections, SECTION } from "../wasm/sections.ts";
import { dialectOfImports } from "./dialect.ts";
import { findManifestSections, type ManifestSection } from "./sections.ts";

/** A device takes 1 MiB. Debug builds and components are larger. */
export const MAX_APP_BYTES = 32 * 1024 * 1024;
/** An app that fits a device has a few thousand functions at most. */
const MAX_FUNCTIONS = 200_000;

export type Format = "wasm" | "aot" | "package" | "wat" | "other";

const MAGIC = { wasm: "\0asm", aot: "\0aot", package: "\x1f\x8b" } as const;
const REBUILD = "Build or copy it again.";

export function formatOf(bytes: Uint8Array): Format {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start !== "" && MAGIC.wasm.startsWith(start)) return "wasm";
  if (start === MAGIC.aot) return "aot";
  if (start.startsWith(MAGIC.package)) return "package";
  return /^\s*(\(|;;)/.test(decodeText(bytes.subarray(0, 4096)).text) ? "wat" : "other";
}

export interface ModuleFacts {
  readonly sections: readonly ManifestSection[];
  readonly importDialect?: Dialect;
}

/** Checks that the bytes are a valid module or a well-formed component. */
export function inspectModule(wasm: Uint8Array, file: string): ModuleFacts {
  if (formatOf(wasm) !== "wasm") throw notAModule(wasm, file);
  try {
    if (wasm.length < HEADER_BYTES) throw new MalformedModule("it ends inside its header");
    const sections = findManifestSections(wasm);
    if (isComponent(wasm)) return { sections };
    assertValid(wasm, file);
    if (countFunctions(wasm) > MAX_FUNCTIONS) {
      throw new AkiraError(
        `${file} has more than ${MAX_FUNCTIONS} functions`,
        "Link it with --gc-sections.",
      );
    }
    return { sections, importDialect: dialectOfImports(importsOf(decodeModule(wasm), "function")) };
  } catch (error) {
    if (!(error instanceof MalformedModule)) throw error;
    throw new AkiraError(`${file} is truncated or damaged: ${error.message}`, REBUILD);
  }
}

export function assertValid(wasm: Uint8Array, file: string): void {
  const source = wasm as Uint8Array<ArrayBuffer>;
  if (WebAssembly.validate(source)) return;
  const ids = readSections(wasm).map(({ id }) => id);
  if (ids.includes(SECTION.function) && !ids.includes(SECTION.code)) {
    throw new MalformedModule("it ends before its code");
  }
  try {
    // Only compiling the module reveals why it is invalid.
    new WebAssembly.Module(source);
  } catch (error) {
    const reason = messageOf(error).replace(/^WebAssembly\.Module\(\): /, "");
    throw new AkiraError(`${file} is not valid WebAssembly: ${reason}`, REBUILD);
  }
}

function notAModule(bytes: Uint8Array, file: string): AkiraError {
  if (bytes.length === 0) return new AkiraError(`${file} is empty`, REBUILD);
  const format = formatOf(bytes);
  if (format === "aot") {
    return new AkiraError(
      `${file} is an AOT file, which holds machine code for one chip`,
      "Use the .wasm file that it was compiled from.",
    );
  }
  if (format === "wat") {
    return new AkiraError(
      `${file} is WebAssembly text, but a binary module is needed here`,
      "Compile it first, with `akira embed` or `akira pack`.",
    );
  }
  return new AkiraError(
    `${file} is not a WebAssembly module`,
    "Give a .wasm, .wat or .akpkg file.",
  );
}
