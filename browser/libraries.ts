import { sha256 } from "@noble/hashes/sha2.js";
import { encode } from "fast-png";
import { distance } from "fastest-levenshtein";
import { GIFEncoder } from "gifenc";
import * as jsonc from "jsonc-parser";
import { createTar, parseTar } from "nanotar";
import { deflateRaw, gzip, Inflate } from "pako";
import * as yaml from "yaml";
import { concatBytes } from "../support/bytes.ts";
import type { Libraries } from "../support/libraries.ts";
import { indexOfByte } from "./index-of-byte.ts";

const DEFAULT_LEVEL = 6;
const TAR_BLOCK_BYTES = 512;

/** Thrown to stop the inflater, which has no limit of its own. */
class TooLarge extends Error {}

export const libraries: Libraries = {
  yaml: () => yaml,
  jsonc: () => jsonc,
  gifenc: () => ({ GIFEncoder }),
  editDistance: distance,
  indexOfByte,
  demangle: (symbol) => symbol,
  assembleWat: () => Promise.reject(new Error("a page has no assembler")),

  sha256() {
    const hash = sha256.create();
    return { update: (bytes) => hash.update(bytes), digest: () => hash.clone().digest() };
  },

  compress: (format, bytes, level = DEFAULT_LEVEL) =>
    (format === "gzip" ? gzip : deflateRaw)(bytes, { level }),

  decompress(format, bytes, maxBytes) {
    const inflater = new Inflate({ raw: format === "raw" });
    const chunks: Uint8Array[] = [];
    let size = 0;
    inflater.onData = (chunk) => {
      size += chunk.length;
      if (size > maxBytes) throw new TooLarge();
      chunks.push(chunk);
    };
    try {
      inflater.push(bytes, true);
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
    if (inflater.err || !inflater.ended) throw new Error(inflater.msg || "unexpected end of file");
    return concatBytes(chunks);
  },

  readTar(archive) {
    // nanotar trusts each size, and a negative one would hold it at one header for ever.
    const filter = ({ size }: { size: number }): boolean => {
      if (size >= 0 && size < archive.length) return true;
      throw new Error("an entry has a bad size");
    };
    // It reads the whole buffer behind a view, and skips a last block.
    const padded = concatBytes([archive, new Uint8Array(TAR_BLOCK_BYTES)]);
    return parseTar(padded, { filter })
      .filter(({ type }) => type === "file")
      .map(({ name, size, data = new Uint8Array() }) => {
        if (data.byteOffset + size > archive.length) throw new Error("it ends inside an entry");
        return [name, data.slice()];
      });
  },

  writeTar: (files) =>
    createTar(
      files.map(([name, data]) => ({ name, data })),
      { attrs: { mode: "644", uid: 0, gid: 0, mtime: 0 } },
    ),

  encodePng: (width, height, data) => encode({ width, height, data, channels: 3 }),
};
