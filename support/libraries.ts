import type { Gifenc } from "gifenc";

export type CompressionFormat = "gzip" | "raw";

export interface Sha256 {
  update(bytes: Uint8Array): void;
  /** Returns the digest of the bytes so far. More can still be added. */
  digest(): Uint8Array;
}

/** Additions to WebAssembly to turn on or off, by the names that wabt gives them. */
export type WatFeatures = Readonly<Record<string, boolean>>;

export type TarFile = readonly [path: string, content: Uint8Array];

/**
 * The parsers and codecs that the core uses, as `#libraries`. Node loads each on first use and prefers its
 * own; a page has them all bundled. Each result depends only on the arguments: I/O is the `Platform`'s job.
 */
export interface Libraries {
  yaml(): typeof import("yaml");
  jsonc(): typeof import("jsonc-parser");
  gifenc(): Gifenc;
  editDistance(a: string, b: string): number;
  /** As `bytes.indexOf(byte, from)`, for long runs. */
  indexOfByte(bytes: Uint8Array, byte: number, from: number): number;
  /** Returns the symbol itself if it cannot. A page never can: the demangler is half a megabyte. */
  demangle(symbol: string): string;
  /** Rejects with wabt's messages, in which the file is called `wat`. A page has no assembler. */
  assembleWat(text: string, features: WatFeatures): Promise<Uint8Array>;
  sha256(): Sha256;
  /** `level` is zlib's, from 0 to 9. */
  compress(format: CompressionFormat, bytes: Uint8Array, level?: number): Uint8Array;
  /** Returns undefined if the result would exceed `maxBytes`. Throws if the data is damaged. */
  decompress(
    format: CompressionFormat,
    bytes: Uint8Array,
    maxBytes: number,
  ): Uint8Array | undefined;
  /** Returns the regular files, in order. Throws if the archive is damaged. */
  readTar(archive: Uint8Array): TarFile[];
  /** Records no time or owner. */
  writeTar(files: readonly TarFile[]): Uint8Array;
  /** `rgb` has three bytes a pixel. */
  encodePng(width: number, height: number, rgb: Uint8Array): Uint8Array;
}
