/** The `.akpkg` format: a gzip-compressed tar. Entries live in memory and never touch the disk. */
import { libraries } from "#libraries";
import { AkiraError, messageOf } from "../support/errors.ts";
import { formatBytes } from "../support/units.ts";

/** The firmware's limit on the unpacked archive. */
export const MAX_UNPACKED_BYTES = 4 * 1024 * 1024;

export const ENTRY = {
  manifest: "manifest.json",
  wasm: "app.wasm",
  aot: "app.aot",
  model: "model.tflite",
  icon: "icon_32.bmp",
  signature: "sig.ed25519",
} as const;

/** Regular files by base name, in the order they are stored. */
export type PackageEntries = ReadonlyMap<string, Uint8Array>;

const GZIP_OS_OFFSET = 9;
const GZIP_OS_UNKNOWN = 255;
const REPACK = "Download it again, or make it anew with `akira pack`.";

/** As on a device, folders are ignored and the last entry of a name wins. */
export function readPackage(bytes: Uint8Array, file: string): PackageEntries {
  const entries = untar(inflate(bytes, file), file);
  const lacks = (name: string): AkiraError => new AkiraError(`${file} holds no ${name}`, REPACK);
  if (!entries.has(ENTRY.manifest)) throw lacks(ENTRY.manifest);
  if (!entries.has(ENTRY.wasm) && !entries.has(ENTRY.aot)) throw lacks(ENTRY.wasm);
  return entries;
}

export function binaryOf(entries: PackageEntries): Uint8Array {
  return entries.get(ENTRY.wasm) ?? entries.get(ENTRY.aot) ?? new Uint8Array();
}

/** The same entries give the same archive: no time, owner or system is recorded. */
export function writePackage(entries: PackageEntries): Uint8Array {
  const archive = libraries.writeTar([...entries]);
  if (archive.length > MAX_UNPACKED_BYTES) {
    throw new AkiraError(
      `The package would unpack to ${formatBytes(archive.length)}, over a device's limit of ${formatBytes(MAX_UNPACKED_BYTES)}`,
      "Strip the module's debug information, or use a smaller model.",
    );
  }
  const packed = libraries.compress("gzip", archive, 9);
  packed[GZIP_OS_OFFSET] = GZIP_OS_UNKNOWN;
  return packed;
}

function inflate(bytes: Uint8Array, file: string): Uint8Array {
  try {
    const archive = libraries.decompress("gzip", bytes, MAX_UNPACKED_BYTES);
    if (archive) return archive;
  } catch (error) {
    throw damaged(file, messageOf(error));
  }
  throw new AkiraError(
    `${file} unpacks to more than a device's limit of ${formatBytes(MAX_UNPACKED_BYTES)}`,
    "Pack a smaller app.",
  );
}

function untar(archive: Uint8Array, file: string): Map<string, Uint8Array> {
  // The parser would inflate a second layer of gzip itself, and without our limit.
  if (archive[0] === 0x1f && archive[1] === 0x8b) throw damaged(file, "it is compressed twice");
  try {
    const files = libraries.readTar(archive);
    return new Map(
      files.map(([path, content]) => [path.slice(path.lastIndexOf("/") + 1), content]),
    );
  } catch (error) {
    throw damaged(file, `its tar archive is unreadable (${messageOf(error)})`);
  }
}

function damaged(file: string, reason: string): AkiraError {
  return new AkiraError(`${file} is not a sound package: ${reason}`, REPACK);
}
