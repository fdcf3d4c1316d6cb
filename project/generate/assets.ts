import { rmSync } from "node:fs";
import { join } from "node:path";
import { readFileLimited } from "../../node/files.ts";
import { isC, outputsOf } from "../match/pipelines.ts";
import { inC } from "../merge/macros.ts";
import { isInside, pathFrom, shownPath, stampOf } from "../paths.ts";
import type { AssetInput } from "../types.ts";
import { type BuildRecord, readReceipt, writeReceipt } from "./record.ts";
import { utf8Source } from "./source-text.ts";

export const MAX_INPUT_BYTES = 64 * 1024 * 1024;

const MUTE = '#pragma clang diagnostic push\n#pragma clang diagnostic ignored "-Weverything"\n';
const UNMUTE = "#pragma clang diagnostic pop\n";

/** Writes each pipeline's outputs, and removes those that an earlier build wrote and this does not. */
export function writeAssets(record: BuildRecord): void {
  const { assets, folder, dist } = record.project;
  const read = ({ path }: AssetInput): Buffer => {
    record.use(path);
    return readFileLimited(shownPath(path), MAX_INPUT_BYTES);
  };
  const readAsC = (input: AssetInput): Buffer => {
    const text = [`#line 1 ${inC(pathFrom(folder, input.path))}\n`, utf8Source(read(input)), "\n"];
    const parts = input.isForeign ? [MUTE, ...text, UNMUTE] : text;
    return Buffer.concat(parts.map((part) => Buffer.from(part)));
  };
  const written = new Map<string, string>();
  for (const asset of assets) {
    for (const [path, inputs] of outputsOf(asset)) {
      record.write(path, Buffer.concat(inputs.map(!asset.isFolder && isC(path) ? readAsC : read)));
      written.set(path, stampOf(path));
    }
  }
  const receipt = join(dist, ".akira", "assets.json");
  for (const [path, stamp] of Object.entries(readReceipt(receipt)?.stamps ?? {})) {
    // A file that has changed since the build wrote it is not removed.
    if (!written.has(path) && isInside(dist, path) && stampOf(path) === stamp) rmSync(path);
  }
  writeReceipt(receipt, "", written);
}
