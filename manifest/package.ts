/** The `.akpkg` format: a gzip-compressed tar. Entries live in memory and never touch the disk. */
import type { ReadEntry } from "tar";
import { lazyPackage } from "../node/lazy.ts";
import { AkiraError, codeOf, messageOf } from "../support/errors.ts";
import { formatBytes } from "../support/units.ts";

const tar = lazyPackage<typeof import("tar")>("tar");
const zlib = lazyPackage<typeof import("node:zlib")>("node:zlib");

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

const BLOCK_BYTES = 512;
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
  const blocks = [...entries].flatMap(([path, content]) => {
    const header = Buffer.alloc(BLOCK_BYTES);
    const facts = { path, size: content.length, mode: 0o644, uid: 0, gid: 0, mtime: new Date(0) };
    new (tar().Header)({ ...facts, type: "File" }).encode(header);
    return [header, content, Buffer.alloc(-content.length & (BLOCK_BYTES - 1))];
  });
  const archive = Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK_BYTES)]);
  if (archive.length > MAX_UNPACKED_BYTES) {
    throw new AkiraError(
      `The package would unpack to ${formatBytes(archive.length)}, over a device's limit of ${formatBytes(MAX_UNPACKED_BYTES)}`,
      "Strip the module's debug information, or use a smaller model.",
    );
  }
  const packed = zlib().gzipSync(archive, { level: 9 });
  packed[GZIP_OS_OFFSET] = GZIP_OS_UNKNOWN;
  return packed;
}

function inflate(bytes: Uint8Array, file: string): Buffer {
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    if (codeOf(error) !== "ERR_BUFFER_TOO_LARGE") throw damaged(file, messageOf(error));
    throw new AkiraError(
      `${file} unpacks to more than a device's limit of ${formatBytes(MAX_UNPACKED_BYTES)}`,
      "Pack a smaller app.",
    );
  }
}

function untar(archive: Buffer, file: string): Map<string, Uint8Array> {
  // The parser would inflate a second layer of gzip itself, and without our limit.
  if (archive[0] === 0x1f && archive[1] === 0x8b) throw damaged(file, "it is compressed twice");
  const entries = new Map<string, Uint8Array>();
  let failure: unknown;
  const onReadEntry = (entry: ReadEntry): void => {
    const chunks: Buffer[] = [];
    entry.on("data", (chunk) => chunks.push(chunk));
    if (entry.type !== "File" && entry.type !== "OldFile") return;
    const name = entry.path.slice(entry.path.lastIndexOf("/") + 1);
    entry.on("end", () => entries.set(name, new Uint8Array(Buffer.concat(chunks))));
  };
  // Given the whole archive at once, the parser emits everything before `end` returns.
  new (tar().Parser)({ strict: true, brotli: false, zstd: false, onReadEntry })
    .on("error", (error) => {
      failure ??= error;
    })
    .end(archive);
  if (failure === undefined) return entries;
  throw damaged(
    file,
    `its tar archive is unreadable (${messageOf(failure).replace(/^TAR_\w+: /, "")})`,
  );
}

function damaged(file: string, reason: string): AkiraError {
  return new AkiraError(`${file} is not a sound package: ${reason}`, REPACK);
}
