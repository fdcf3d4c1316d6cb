import type { ReadEntry } from "tar";
import { codeOf, messageOf } from "../support/errors.ts";
import type { Libraries, TarFile } from "../support/libraries.ts";
import { assembleWat } from "./assemble-wat.ts";
import { demangle } from "./demangle.ts";
import { lazyPackage } from "./lazy.ts";

const crypto = lazyPackage<typeof import("node:crypto")>("node:crypto");
const zlib = lazyPackage<typeof import("node:zlib")>("node:zlib");
const levenshtein = lazyPackage<typeof import("fastest-levenshtein")>("fastest-levenshtein");
const pngjs = lazyPackage<typeof import("pngjs")>("pngjs");
const tar = lazyPackage<typeof import("tar")>("tar");

const TAR_BLOCK_BYTES = 512;

export const libraries: Libraries = {
  yaml: lazyPackage("yaml"),
  jsonc: lazyPackage("jsonc-parser"),
  gifenc: lazyPackage("gifenc"),
  editDistance: (a, b) => levenshtein().distance(a, b),
  // A buffer's search is the system's `memchr`.
  indexOfByte: (bytes, byte, from) => Buffer.prototype.indexOf.call(bytes, byte, from),
  demangle,
  assembleWat,

  sha256() {
    const hash = crypto().createHash("sha256");
    return { update: (bytes) => hash.update(bytes), digest: () => hash.copy().digest() };
  },

  compress: (format, bytes, level) =>
    zlib()[format === "gzip" ? "gzipSync" : "deflateRawSync"](bytes, { level }),

  decompress(format, bytes, maxOutputLength) {
    const inflate = zlib()[format === "gzip" ? "gunzipSync" : "inflateRawSync"];
    try {
      return inflate(bytes, { maxOutputLength });
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
      throw error;
    }
  },

  readTar(archive) {
    const files: TarFile[] = [];
    let failure: unknown;
    const onReadEntry = (entry: ReadEntry): void => {
      const chunks: Buffer[] = [];
      entry.on("data", (chunk) => chunks.push(chunk));
      if (entry.type !== "File" && entry.type !== "OldFile") return;
      entry.on("end", () => files.push([entry.path, new Uint8Array(Buffer.concat(chunks))]));
    };
    // Given the whole archive at once, the parser emits everything before `end` returns.
    new (tar().Parser)({ strict: true, brotli: false, zstd: false, onReadEntry })
      .on("error", (error) => {
        failure ??= error;
      })
      .end(Buffer.from(archive));
    if (failure === undefined) return files;
    throw new Error(messageOf(failure).replace(/^TAR_\w+: /, ""));
  },

  writeTar(files) {
    const blocks = files.flatMap(([path, content]) => {
      const header = Buffer.alloc(TAR_BLOCK_BYTES);
      const facts = { path, size: content.length, mode: 0o644, uid: 0, gid: 0, mtime: new Date(0) };
      new (tar().Header)({ ...facts, type: "File" }).encode(header);
      return [header, content, Buffer.alloc(-content.length & (TAR_BLOCK_BYTES - 1))];
    });
    return Buffer.concat([...blocks, Buffer.alloc(2 * TAR_BLOCK_BYTES)]);
  },

  encodePng(width, height, rgb) {
    const { PNG } = pngjs();
    const image = Object.assign(new PNG(), { width, height, data: Buffer.from(rgb) });
    return PNG.sync.write(image, {
      colorType: 2,
      inputColorType: 2,
      inputHasAlpha: false,
      filterType: 0,
      deflateStrategy: 0,
    });
  },
};
